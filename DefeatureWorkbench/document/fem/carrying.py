"""Carry a load case over to the simplified part, in terms that FEM's constraints can express.

Such a constraint is uniform over whole faces. So totals are kept, and what cannot be kept is said.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.conditions import PRESCRIBED, condition_of
from ...model.conditions.base import Condition
from ...model.problem import LoadCase, Problem
from ..parts.references import PartBoundary
from .restating import PER_POINT, REST, in_fem_terms

_NOTICEABLE = 1e-3  # a share of a load; tessellation makes smaller differences by itself

Vector = NDArray[np.float64]


class Carrier:
    """`notes` gathers what the user must know about the cases that were carried."""

    def __init__(
        self, problem: Problem, full: PartBoundary, simplified: PartBoundary, origins: Sequence[int]
    ) -> None:
        self.notes: list[str] = []
        self._problem, self._full, self._simplified = problem, full, simplified
        self._origins = {
            f"{full.kind}{number}": f"{full.kind}{origin}" for number, origin in enumerate(origins, 1)
        }
        self._size = simplified.shape.BoundBox.DiagonalLength

    def carry(self, case: LoadCase) -> LoadCase:
        case = in_fem_terms(case, self._problem, self._full)
        named = {name for condition in case.conditions for name in self._continuing(condition.on)}
        held = {name for c in case.conditions if c.kind in PRESCRIBED for name in self._continuing(c.on)}
        carried: list[Condition] = []
        for condition in case.conditions:
            if REST in condition.on:
                rest = tuple(name for name in self._origins if name not in named)
                carried.append(replace(condition, on=self._continuing(condition.on) + rest))
            elif self._problem.physics == "stokes":  # its faces may be ports, which the fluid only opens on
                carried += self._unchanged(condition, () if self._continuing(condition.on) else condition.on)
            elif condition.kind in PER_POINT:
                carried += self._unchanged(condition, tuple(self._strays(condition, set())))
            else:
                carried += self._load(condition, held)
        carried = _one_film_per_face([condition for condition in carried if condition.on])
        return LoadCase(case.name, tuple(carried), self._source(case))

    def _continuing(self, names: Sequence[str]) -> tuple[str, ...]:
        wanted = set(names)
        return tuple(name for name, origin in self._origins.items() if origin in wanted)

    def _strays(self, condition: Condition, held: set[str]) -> dict[str, tuple[str, ...]]:
        """Removed faces that lie apart from what is left of the condition, each with the faces over it."""
        left, continued = self._continuing(condition.on), set(self._origins.values())
        strays = {}
        for name in condition.on:
            if name not in continued and set(nearest := self._nearest(name)).isdisjoint(left):
                strays[name] = tuple(host for host in nearest if host not in held) or nearest
        return strays

    def _nearest(self, name: str) -> tuple[str, ...]:
        piece, slack = self._full.piece(name), 1e-6 * self._size
        box = piece.BoundBox
        box.enlarge(slack)
        touching = [host for host in self._origins if box.intersect(self._simplified.piece(host).BoundBox)]
        for hosts in (touching, list(self._origins)):
            distances = {host: piece.distToShape(self._simplified.piece(host))[0] for host in hosts}
            if (least := min(distances.values(), default=np.inf)) <= slack:
                break
        return tuple(host for host, distance in distances.items() if distance <= least + slack)

    def _unchanged(self, condition: Condition, gone: Sequence[str]) -> Iterator[Condition]:
        left = self._continuing(condition.on)
        if gone:
            fate = "no longer acts there" if left else "is left out"
            self.notes.append(f"'{condition.label}' is on removed features ({_listed(gone)}), and {fate}.")
        yield replace(condition, on=left)

    def _load(self, condition: Condition, held: set[str]) -> Iterator[Condition]:
        if not any(condition.value):
            self.notes.append(f"'{condition.label}' is zero, and is left out.")
            return
        strays = self._strays(condition, held)
        if left := self._continuing(condition.on):
            yield from self._spread(condition, [name for name in condition.on if name not in strays], left)
        by_hosts = defaultdict(list)
        for name, hosts in strays.items():
            by_hosts[hosts].append(name)
        for hosts, names in by_hosts.items():
            moved = self._spread(replace(condition, label=f"{condition.label}, moved"), names, hosts)
            fate = f"is spread over {_listed(hosts)} of the simplified part"
            if not moved:
                area = self._full.area(names) * self._problem.thickness
                fate = (
                    f"is left out: it has no resultant there, but its {condition.value[0]:.4g} MPa "
                    f"on {area:.4g} mm² no longer stress the material nearby"
                )
            self.notes.append(
                f"'{condition.label}' is on a removed feature ({_listed(names)}), and {fate}. "
                "Put the feature back if that matters."
            )
            yield from moved

    def _spread(self, condition: Condition, old: Sequence[str], new: tuple[str, ...]) -> list[Condition]:
        """What the condition puts on the old faces, as conditions on the new ones."""
        value = np.array(condition.value, dtype=float)
        if condition.kind == "pressure":
            return self._spread_pressure(condition, old, new)
        if condition.kind == "force":
            value *= self._full.area(old) / self._full.area(condition.on)
            shift = _centroid(self._simplified, new) - _centroid(self._full, old)
            self._check_moment(condition.label, np.cross(shift, value), float(np.linalg.norm(value)))
        else:
            value[0] *= self._ratio(condition.label, self._full.area(old), self._simplified.area(new), "area")
        return [condition.of(condition.label, new, value.tolist())]

    def _spread_pressure(
        self, condition: Condition, old: Sequence[str], new: tuple[str, ...]
    ) -> list[Condition]:
        """Pressure where the old faces continue, and a force for what that lacks of the resultant."""
        load = float(condition.value[0] or 0) * self._problem.thickness
        magnitude = abs(load) * self._full.area(old)
        centre = _centroid(self._simplified, new)
        lacking = _unit_pressure(self._full, old, centre)
        spread = []
        if new == self._continuing(condition.on):
            unit, area, ratio = _unit_pressure(self._simplified, new, centre), self._simplified.area(new), 1.0
            if np.linalg.norm(unit[0]) > (1 - _NOTICEABLE) * area:  # flat, so scaling keeps the resultant
                ratio = self._ratio(condition.label, lacking[0] @ unit[0] / area, area, "area")
            lacking -= ratio * unit
            spread.append(condition.of(condition.label, new, (ratio * load / self._problem.thickness,)))
        force, moment = load * lacking
        if (strength := np.linalg.norm(force)) > _NOTICEABLE * magnitude:
            label = f"{condition.label}, resultant"
            self.notes.append(f"'{label}' is a force of {strength:.4g} N that keeps the pressure's total.")
            spread.append(condition_of(label, "force", new, tuple(force.tolist())))
        self._check_moment(condition.label, moment, magnitude)
        return spread

    def _check_moment(self, label: str, difference: Vector, magnitude: float) -> None:
        if (moment := np.linalg.norm(difference)) > _NOTICEABLE * magnitude * self._size:
            self.notes.append(
                f"FEM spreads '{label}' evenly, so its moment differs from the full part's by "
                f"{moment:.4g} N mm, as if the load had moved by {moment / magnitude:.2g} mm."
            )

    def _source(self, case: LoadCase) -> tuple[float, ...]:
        if not any(case.source):
            return ()
        label = "Body heat" if self._problem.physics == "heat" else "Self weight"
        ratio = self._ratio(label, self._full.size, self._simplified.size, "volume")
        return tuple(float(component) * ratio for component in case.source)

    def _ratio(self, label: str, old: float, new: float, noun: str) -> float:
        ratio = float(old / new)
        if abs(ratio - 1) > _NOTICEABLE:
            self.notes.append(
                f"'{label}' acts on a {'larger' if ratio < 1 else 'smaller'} {noun}, "
                f"so it is multiplied by {ratio:.4g} to keep its total."
            )
        return ratio


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")


def _one_film_per_face(conditions: list[Condition]) -> list[Condition]:
    """CalculiX keeps only a face's last convection, so those that share a face are added up."""
    films = defaultdict(list)
    for condition in conditions:
        if condition.kind == "convection" and condition.value[0]:
            for name in condition.on:
                films[name].append(condition)
    groups = defaultdict(list)
    for name, together in films.items():
        groups[tuple(together)].append(name)
    merged = [condition for condition in conditions if condition.kind != "convection"]
    for group, names in groups.items():
        film, ambient = np.array([condition.value for condition in group], dtype=float).T
        value = (float(film.sum()), float(film @ ambient / film.sum()))
        merged.append(
            condition_of(" + ".join(each.label for each in group), "convection", tuple(names), value)
        )
    return merged


def _centroid(boundary: PartBoundary, names: Sequence[str]) -> Vector:
    pieces = [boundary.piece(name) for name in names]
    weights = [boundary.measure(piece) for piece in pieces]
    return np.asarray(np.average([tuple(piece.CenterOfMass) for piece in pieces], axis=0, weights=weights))


def _unit_pressure(boundary: PartBoundary, names: Sequence[str], pivot: Vector) -> Vector:
    """The force and the moment about the pivot of a pressure of 1, in two rows."""
    total = np.zeros((2, 3))
    for piece in map(boundary.piece, names):
        centres, outward = _segments(piece, boundary.shape.Faces[0]) if boundary.planar else _facets(piece)
        total -= (outward.sum(axis=0), np.cross(centres - pivot, outward).sum(axis=0))
    return total


def _facets(face: Any) -> tuple[Vector, Vector]:
    """Centres, and outward normals as long as their facets are large."""
    if face.Surface.TypeId == "Part::GeomPlane":
        return np.array([face.CenterOfMass]), np.array([face.normalAt(0, 0)]) * face.Area
    points, triangles = face.copy().tessellate(2e-4 * face.BoundBox.DiagonalLength)
    corners = np.array([tuple(point) for point in points])[np.array(triangles)]
    return corners.mean(axis=1), np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _segments(edge: Any, face: Any) -> tuple[Vector, Vector]:
    points = np.array([tuple(point) for point in edge.discretize(Number=101)])
    normal = face.normalAt(0, 0)
    middle = (edge.FirstParameter + edge.LastParameter) / 2
    beside = edge.valueAt(middle) + edge.tangentAt(middle).cross(normal) * (1e-4 * edge.Length)
    side = -1 if face.isInside(beside, 1e-7, True) else 1
    return (points[1:] + points[:-1]) / 2, side * np.cross(np.diff(points, axis=0), np.array(normal))
