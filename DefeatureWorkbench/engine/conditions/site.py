"""Where a condition acts: all that its kind's module needs to turn it into terms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...model.conditions.base import Value, Vector
from ...model.errors import InputError
from ...model.problem import CONSTANTS, Material
from ...model.spelling import quote
from ..arrays import Floats
from ..geometry.origins import NEW
from ..meshing.frame import Frame
from .selection import FullBoundary
from .surfaces import Line
from .terms import Axes, BodyLoad, Datum, Distribution, Load, Pad, Stations, Support, Term


@dataclass(frozen=True)
class Site:
    """The faces, stations or regions that one condition is on, with helpers that make its terms."""

    label: str
    faces: frozenset[int]  # with NEW, if the condition is on the rest of the part
    boundary: FullBoundary
    frame: Frame
    thickness: float  # of a planar part; 1 for a solid
    materials: tuple[Material, ...] = ()  # of all regions
    regions: frozenset[int] = frozenset()
    stations: Stations | None = None

    def scalar(self, value: Value) -> Datum:
        return Datum(self.label, self.frame, (value,))

    def inward(self, length: Value) -> Datum:
        """A vector along the faces' inward normal."""
        return Datum(self.label, self.frame, (length,), along_normal=True)

    def vector(self, entries: Vector) -> Datum:
        return Datum.checked(self.label, self.frame, entries, 3)

    def distribution(self, totals: Vector, vectors: Callable[[Floats, Floats], Floats]) -> Datum:
        return Distribution(self.label, self.frame, totals, vectors=vectors)

    def numbers(self, entries: Vector) -> Floats:
        """A vector that does not vary. What is free counts as zero."""
        datum = self.vector(entries)
        if datum.varies:
            raise InputError(f"{self.label} takes no formula. Give numbers.")
        return np.array([entry or 0.0 for entry in datum.entries], dtype=float)

    def direction(self, entries: Vector) -> Floats:
        if not (vector := self.numbers(entries)).any():
            raise InputError(f"{self.label} has an axis of no length. Give a direction, such as 0,0,1.")
        return vector / np.linalg.norm(vector)

    def line(self, point: Vector, direction: Vector) -> Line:
        return Line(self.numbers(point), self.direction(direction))

    @property
    def named_faces(self) -> frozenset[int]:
        """Those that the full part has. Any other would add to a total."""
        if not (faces := self.faces - {NEW}):
            raise InputError(f"{self.label} is on the rest of the part, and no face is left. Name its faces.")
        return faces

    @property
    def area(self) -> float:
        return self.boundary.area(self.named_faces) * self.thickness

    def bores(self) -> Iterator[tuple[Self, Line]]:
        """Each of its faces, which must be cylinders, with its axis."""
        for face in sorted(self.named_faces):
            if (axis := self.boundary.surface(face).axis()) is None:
                name = self.boundary.name(face)
                raise InputError(f"{self.label} is on {name}, which is no cylinder. Pick a bore or a pin.")
            yield replace(self, faces=frozenset([face])), axis

    def spreading(self, total: Datum) -> Load | Pad:
        """The even load that adds up to a total over the full part."""
        if self.stations is None:
            return Load(self.named_faces, replace(total, scale=1 / self.area))
        return Pad(self.stations, replace(total, scale=1 / self.thickness))

    def carrying(self, force: Floats, moment: Floats, point: Floats | None = None) -> Load:
        """The smoothest traction that has this force, and this moment about a point or the faces' centre."""
        area, centre, inertia = self.boundary.moments(self.named_faces)
        about_centre = moment + (0 if point is None else np.cross(point - centre, force))
        turn = np.linalg.pinv(inertia, 1e-9, hermitian=True) @ about_centre
        if np.linalg.norm(inertia @ turn - about_centre) > 1e-6 * np.linalg.norm(about_centre):
            raise InputError(f"{self.label} would twist the part out of its plane. Keep it in that plane.")

        def traction(points: Floats, normals: Floats) -> Floats:
            return (force / area + np.cross(turn, points - centre)) / self.thickness

        return Load(self.named_faces, self.distribution((*force.tolist(), *moment.tolist()), traction))

    def prescribing(self, datum: Datum, held: tuple[bool, ...]) -> list[Term]:
        on_faces: list[Term] = [Support(self.faces, datum, held)] if self.faces else []
        return on_faces + ([Pad(self.stations, datum, held)] if self.stations else [])

    def holding(self, entries: Vector) -> list[Term]:
        """The supports that prescribe a vector, but for its entries that are None."""
        datum = self.vector(entries)
        given = np.array([entry is not None for entry in datum.entries])
        along = np.abs(self.frame.axes) > 1e-9
        held = (along & given).any(axis=1)
        if (held & (along & ~given).any(axis=1)).any():
            raise InputError(
                f"{self.label} leaves a direction free on a face that is tilted to the axes. "
                "Give all components, or lay the face in a coordinate plane."
            )
        return self.prescribing(datum, tuple(held.tolist()))

    def holding_along(self, axes: Axes, entries: Vector) -> Support:
        """The same along axes of its own."""
        frame, values = self.frame, self.numbers(entries)
        given = [entry is not None for entry in self.vector(entries).entries]

        def projectors(points: Floats) -> Floats:
            directions = axes(frame.to_space(points))[:, given] @ frame.axes.T
            return directions.swapaxes(1, 2) @ directions

        on_faces = self.boundary.surface(min(self.named_faces)).quadrature().points
        shares = np.linalg.eigvalsh(projectors(frame.from_space(on_faces)))
        if np.abs(shares - shares.round()).max() > 1e-3:
            raise InputError(f"{self.label} has axes that are tilted to the part's plane. Lay them in it.")
        held = tuple((shares.max(axis=0)[::-1] > 0.5).tolist())
        datum = self.distribution(tuple(values.tolist()), lambda points, _: values @ axes(points))
        return Support(self.faces, datum, held, slanted=projectors)

    def constants(self, name: str) -> dict[int, float]:
        """A field of `Material`, in each of its regions."""
        found = {region: getattr(self.materials[region], name) for region in sorted(self.regions)}
        for region in (region for region, value in found.items() if value is None):
            called = f" {quote(own)}" if (own := self.materials[region].name) else ""
            raise InputError(
                f"{self.label} needs the {CONSTANTS[name].words} of the material{called}. Add that."
            )
        return found

    def in_solids(self, datum: Datum, per: str = "") -> BodyLoad:
        """A load per volume in its regions, or per a constant of their materials."""
        factors = self.constants(per) if per else dict.fromkeys(self.regions, 1.0)
        return BodyLoad(datum, tuple(factors.get(region, 0.0) for region in range(len(self.materials))))
