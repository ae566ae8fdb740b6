"""One load case, ready to be read at any point of any shape whose faces know their origins."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.conditions.base import Condition, Value
from ...model.errors import InputError
from ...model.formula import evaluate
from ...model.problem import Goal, LoadCase
from ...model.selector import Rest, parse_selector
from ..arrays import Floats, Indices, Mask
from ..fem.samples import Samples
from ..geometry.domain import NEW, Classes
from ..meshing.frame import Frame
from ..physics.base import Physics
from .inflow import Profile, developed_profile
from .selection import Boundary

VECTORS = ("displacement", "velocity", "force", "traction")


@dataclass(frozen=True)
class Applied:
    """A condition on numbered faces. A force has become a traction, by its `scale`."""

    label: str
    kind: str
    faces: frozenset[int]
    value: tuple[Value | None, ...]  # a vector has three components
    scale: float = 1.0
    profiles: tuple[tuple[int, Profile], ...] = ()  # of an inflow, on each of its flat faces

    def covers(self, origins: Indices) -> Mask:
        return origins == min(self.faces) if len(self.faces) == 1 else np.isin(origins, list(self.faces))

    @property
    def is_zero(self) -> bool:
        return not any(self.value)


@dataclass(frozen=True)
class Loading:
    name: str
    physics: Physics
    frame: Frame
    supports: tuple[Applied, ...]  # in order: the later one wins
    loads: tuple[Applied, ...]
    source: tuple[Value | None, ...]
    ambient_pressure: float = 0.0  # that a flow's pressure counts from

    @classmethod
    def of(cls, case: LoadCase, physics: Physics, frame: Frame, boundary: Boundary) -> "Loading":
        named = [boundary.select(condition.on, condition.label) for condition in case.conditions]
        rest = boundary.numbers.difference(*named)
        supports, loads = list[Applied](), list[Applied]()
        for condition, faces in zip(case.conditions, named, strict=True):
            has_rest = any(isinstance(parse_selector(text), Rest) for text in condition.on)
            applied = _applied(condition, faces | rest if has_rest else faces, physics, frame, boundary)
            if has_rest and condition.kind != "force":
                applied = replace(applied, faces=applied.faces | {NEW})
            (supports if condition.kind in physics.prescribed else loads).append(applied)
        count = 3 if physics.components > 1 else 1
        source = _padded(case.source, count, "The source", frame) if any(case.source) else ()
        loading = cls(case.name, physics, frame, tuple(supports), tuple(loads), source)
        return loading._gauged(boundary.numbers)._developed(boundary) if physics.incompressible else loading

    def _developed(self, boundary: Boundary) -> "Loading":
        """Gives a profile to an even inflow through a face that has no-slip walls all round."""
        resting = (
            support.faces for support in self.supports if support.is_zero and self.held_by(support).all()
        )
        walls = frozenset[int]().union(*resting)

        def developed(inflow: Applied) -> Applied:
            inlets = (face for face in inflow.faces - {NEW} if boundary.beside(face) <= walls)
            found = ((face, developed_profile(boundary.piece(face), self.frame.dimension)) for face in inlets)
            return replace(inflow, profiles=tuple((face, profile) for face, profile in found if profile))

        is_even = [each.kind == "inflow" and not isinstance(each.value[0], str) for each in self.supports]
        pairs = zip(self.supports, is_even, strict=True)
        return replace(self, supports=tuple(developed(each) if even else each for each, even in pairs))

    def _gauged(self, faces: frozenset[int]) -> "Loading":
        """A pressure on all openings moves no fluid, but one bar would drown the drop in rounding."""
        pressed = {
            load: p
            for load in self.loads
            if load.kind == "pressure" and isinstance(p := load.value[0], float | int)
        }
        covered = [face for load in pressed for face in load.faces]
        others = np.array(sorted(faces.difference(covered)), dtype=int)
        if not pressed or len(covered) > len(set(covered)) or not self.fixed(others).all():
            return self
        ambient = min(pressed.values())
        loads = (
            replace(load, value=(pressed[load] - ambient,)) if load in pressed else load
            for load in self.loads
        )
        return replace(self, loads=tuple(loads), ambient_pressure=ambient)

    def adjoint(self, goal: Goal, boundary: Boundary) -> "Loading":
        """The case whose load, applied to a solution, reads the goal off it."""
        if self.physics.incompressible:
            raise InputError("A flow has no goal to choose: the change in its pressure drop is always given.")
        faces = boundary.select(goal.on, "The goal")
        if not faces:
            raise InputError("The goal is on the rest of the part. Name its faces.")
        if self.physics.components == 1:
            reading = Applied("The goal", "flux", faces, (1.0,), 1 / boundary.area(faces))
        elif goal.direction is not None and any(goal.direction):
            scale = 1 / boundary.area(faces) / float(np.linalg.norm(goal.direction))
            reading = Applied("The goal", "traction", faces, goal.direction, scale)
        else:
            raise InputError("The goal is a displacement, and has no direction. Give one, such as 0,0,1.")
        supports = [replace(held, scale=0) for held in self.supports]
        films = [replace(load, scale=0) for load in self.loads if load.kind == "convection"]
        return replace(self, supports=tuple(supports), loads=(*films, reading), source=())

    def fixed(self, origins: Indices) -> Mask:
        """(n, c): the components that are prescribed on these faces."""
        fixed = np.zeros((len(origins), self.physics.components), dtype=bool)
        for support in self.supports:
            fixed[support.covers(origins)] |= self.held_by(support)
        return fixed

    def held_by(self, support: Applied) -> Mask:
        if support.kind not in VECTORS:
            return np.ones(self.physics.components, dtype=bool)
        given = np.array([value is not None for value in support.value])
        along = np.abs(self.frame.axes) > 1e-9
        held = (along & given).any(axis=1)
        if (held & (along & ~given).any(axis=1)).any():
            raise InputError(
                f"{support.label} leaves a direction free on a face that is tilted to the axes. "
                "Give all components, or lay the face in a coordinate plane."
            )
        return np.asarray(held)

    def density(self, applied: Applied, points: Floats, normals: Floats) -> Floats:
        """(n, c): the condition's value. For convection, the heat that a part at 0 K would take up."""
        values = applied.scale * self._evaluate(applied.value, points, applied.label)
        if applied.kind in ("pressure", "inflow"):
            return np.asarray(-values * normals)
        return values.prod(axis=1, keepdims=True) if applied.kind == "convection" else values

    def traction(self, samples: Samples, ambient: bool = True) -> Floats:
        """g in the natural condition flux = g - film u, with or without the film's share."""
        total = np.zeros((len(samples), self.physics.components))
        for load, on in self._loads_on(samples):
            if ambient or load.kind != "convection":
                total[on] += self.density(load, samples.points[on], samples.normals[on])
        return total

    def film(self, samples: Samples) -> Floats:
        total = np.zeros(len(samples))
        for load, on in self._loads_on(samples):
            if load.kind == "convection":
                coefficients = self._evaluate(load.value[:1], samples.points[on], load.label)[:, 0]
                if (coefficients < 0).any():
                    raise InputError(f"{load.label} has a negative film coefficient. Give a positive one.")
                total[on] += coefficients
        return total

    def natural_flux(self, samples: Samples, values: Floats) -> Floats:
        """The flux that the natural condition asks of a field with these values."""
        return np.asarray(self.traction(samples) - self.film(samples)[:, None] * values)

    def touches(self, faces: frozenset[int]) -> bool:
        """Whether any condition is on one of them."""
        return any(applied.faces & faces for applied in (*self.supports, *self.loads))

    def is_on(self, samples: Samples) -> bool:
        """Whether a load acts on any of them."""
        return any(self._loads_on(samples))

    def body_force(self, points: Floats) -> Floats:
        if not self.source:
            return np.zeros((len(points), self.physics.components))
        return self._evaluate(self.source, points, "The source")

    def _loads_on(self, samples: Samples) -> Iterator[tuple[Applied, Mask]]:
        covered = ((load, load.covers(samples.origins)) for load in self.loads)
        return ((load, on) for load, on in covered if on.any())

    def _evaluate(self, value: tuple[Value | None, ...], points: Floats, label: str) -> Floats:
        in_space = self.frame.to_space(points)
        values = np.stack([evaluate(entry or 0.0, in_space) for entry in value], axis=1)
        if len(value) < 3:
            return values
        inside = values @ self.frame.axes.T
        if np.abs(inside @ self.frame.axes - values).max(initial=0) > 1e-6 * np.abs(values).max(initial=0):
            raise InputError(f"{label} points out of the part's plane. Give it a direction in that plane.")
        return np.asarray(inside)


def face_classes(loadings: Sequence[Loading]) -> Classes:
    """Faces have the same class if the same conditions are on them."""
    conditions = [applied for loading in loadings for applied in (*loading.supports, *loading.loads)]
    numbers: dict[tuple[bool, ...], int] = {}

    def class_of(face: int) -> int:
        return numbers.setdefault(tuple(face in applied.faces for applied in conditions), len(numbers))

    class_of(NEW)
    named = frozenset[int]().union(*(applied.faces for applied in conditions))
    every = range(1, max(named, default=0) + 1)
    return {face: number for face in every if (number := class_of(face))}


def _applied(
    condition: Condition, faces: frozenset[int], physics: Physics, frame: Frame, boundary: Boundary
) -> Applied:
    label, kind = condition.label, condition.kind
    if kind not in physics.prescribed + physics.natural:
        known = ", ".join(physics.prescribed + physics.natural)
        raise InputError(f"{label} is a {kind}, which {physics.problem.physics} does not have. Use: {known}.")
    count = 3 if kind in VECTORS else 2 if kind == "convection" else 1
    value = _padded(condition.value, count, label, frame)
    if kind != "force":
        return Applied(label, kind, faces, value)
    if not faces:
        raise InputError(f"{label} is on the rest of the part, and no face is left. Name its faces.")
    thickness = physics.problem.thickness if physics.dimension == 2 else 1
    return Applied(label, "traction", faces, value, 1 / (boundary.area(faces) * thickness))


def _padded(
    value: tuple[Value | None, ...], count: int, label: str, frame: Frame
) -> tuple[Value | None, ...]:
    if len(value) == count:
        return value
    if (len(value), count) == (2, 3) and not frame.axes[:, 2].any():  # a planar part that has no z
        return (*value, None)
    raise InputError(f"{label} has {len(value)} values. Give it {count}.")
