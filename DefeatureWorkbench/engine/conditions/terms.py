"""What a condition adds to the equations. The solver and the estimators know these terms, and no kinds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ...model.conditions.base import Vector
from ...model.errors import InputError
from ...model.formula import evaluate
from ..arrays import Floats, Indices, Mask
from ..fem.samples import Samples
from ..meshing.frame import Frame

Profile = Callable[[Floats], Floats]  # from points in space to a factor on the value there
Axes = Callable[[Floats], Floats]  # from points in space to (n, 3, 3), with a unit vector in each row


@dataclass(frozen=True)
class Datum:
    """A term's value: a scalar or a vector in space, of numbers or of formulas in x, y and z."""

    label: str  # of the condition that gives it
    frame: Frame
    entries: Vector  # one or three; None counts as zero
    scale: float = 1.0
    along_normal: bool = False  # the one entry is the length of a vector that points into the part

    @classmethod
    def checked(cls, label: str, frame: Frame, entries: Vector, count: int) -> Self:
        """One that must have so many entries. A planar part that has no z may leave that out."""
        if (len(entries), count) == (2, 3) and not frame.axes[:, 2].any():
            entries = (*entries, None)
        if len(entries) != count:
            raise InputError(f"{label} has {len(entries)} values. Give it {count}.")
        return cls(label, frame, entries)

    @property
    def is_zero(self) -> bool:
        return not any(self.entries)

    @property
    def varies(self) -> bool:
        return any(isinstance(entry, str) for entry in self.entries)

    def at(self, points: Floats, normals: Floats | None = None) -> Floats:
        """(n, c), along the frame's axes. The outward normals are needed if it is `along_normal`."""
        in_space = self.frame.to_space(points)
        values = np.stack([evaluate(entry or 0.0, in_space) for entry in self.entries], axis=1)
        if self.along_normal:
            assert normals is not None
            return -self.scale * values * normals
        return self.scale * (values if len(self.entries) == 1 else self._in_frame(values))

    def _in_frame(self, vectors: Floats) -> Floats:
        inside = vectors @ self.frame.axes.T
        if np.abs(inside @ self.frame.axes - vectors).max(initial=0) > 1e-6 * np.abs(vectors).max(initial=0):
            raise InputError(
                f"{self.label} points out of the part's plane. Give it a direction in that plane."
            )
        return inside


@dataclass(frozen=True)
class Distribution(Datum):
    """A vector that follows the part's geometry. Its entries are the totals that it is made from."""

    # From points and outward normals in space, of which supports have none, to vectors in space.
    vectors: Callable[[Floats, Floats], Floats] = field(kw_only=True)

    @property
    def varies(self) -> bool:
        return not self.is_zero

    def at(self, points: Floats, normals: Floats | None = None) -> Floats:
        outward = (np.zeros_like(points) if normals is None else normals) @ self.frame.axes
        return self.scale * self._in_frame(self.vectors(self.frame.to_space(points), outward))


@dataclass(frozen=True)
class FaceTerm:
    """A datum on some numbered faces of the full part."""

    faces: frozenset[int]
    datum: Datum
    condition: int = field(default=0, kw_only=True)  # the index, in its load case, of the one that gives it

    @property
    def label(self) -> str:
        return self.datum.label

    @property
    def is_zero(self) -> bool:
        return self.datum.is_zero

    def covers(self, origins: Indices) -> Mask:
        """Which of these origins are its faces."""
        return origins == min(self.faces) if len(self.faces) == 1 else np.isin(origins, list(self.faces))


@dataclass(frozen=True)
class Support(FaceTerm):
    """Dirichlet's condition: u = datum, in the components that are held."""

    held: tuple[bool, ...]  # for each of the solution's components
    profiles: tuple[tuple[int, Profile], ...] = ()  # for some of its faces
    # If it holds other directions than the axes: from points to (n, c, c), which project on those.
    # `held` then only tells how many they are.
    slanted: Callable[[Floats], Floats] | None = None

    @property
    def clamps(self) -> bool:
        """Whether it keeps its faces in place in every way."""
        return all(self.held)

    def projectors(self, points: Floats) -> Floats:
        """(n, c, c): they keep the share of a vector that it holds."""
        if self.slanted:
            return self.slanted(points)
        return np.broadcast_to(
            np.diag(self.held).astype(float), (len(points), len(self.held), len(self.held))
        )


@dataclass(frozen=True)
class RigidFaces(Support):
    """u = datum + a rigid motion that the solution decides, among those that are free."""

    free: tuple[Datum, ...] = ()

    @property
    def clamps(self) -> bool:
        return not self.free

    @property
    def is_support(self) -> bool:
        """Whether any of its motions is prescribed."""
        return len(self.free) < len(self.held) * (len(self.held) + 1) // 2


@dataclass(frozen=True)
class Load(FaceTerm):
    """Neumann's condition: the flux through the faces, a traction or a heat flux, is the datum."""

    def density(self, samples: Samples) -> Floats:
        """(n, c): its share of g in flux = g - h u."""
        return self.datum.at(samples.points, samples.normals)


@dataclass(frozen=True)
class Film(Load):
    """Robin's condition: flux = h (datum - u), which draws the solution towards an ambient value."""

    coefficient: Datum

    @property
    def is_zero(self) -> bool:
        return self.datum.is_zero and self.coefficient.is_zero

    def density(self, samples: Samples) -> Floats:
        return self.coefficient.at(samples.points) * super().density(samples)

    def coefficients(self, samples: Samples) -> Floats:
        """(n, c, c): h."""
        found = self.coefficient.at(samples.points)[:, 0]
        if (found < 0).any():
            raise InputError(f"{self.label} has a negative film coefficient. Give a positive one.")
        return found[:, None, None]


@dataclass(frozen=True)
class Bed(Film):
    """Robin's condition on a solid: springs that draw it towards rest. `coefficient` is for the normal."""

    tangential: float

    @property
    def is_zero(self) -> bool:
        return True

    def coefficients(self, samples: Samples) -> Floats:
        across = samples.normals[:, :, None] * samples.normals[:, None]
        return super().coefficients(samples) * across + self.tangential * (np.eye(across.shape[1]) - across)


@dataclass(frozen=True, eq=False)
class Stations:
    """Points along edges, or vertices. Each stands for the material within the radius."""

    points: Floats  # in the frame
    shares: Floats  # of a total; they add up to 1
    lengths: Floats  # of the edge that each stands for
    radius: float
    faces: frozenset[int]  # those of the full part that they lie on


@dataclass(frozen=True)
class Pad:
    """A total load, or a support, on edges or vertices. Its energy is finite, since it has a radius."""

    stations: Stations
    datum: Datum
    held: tuple[bool, ...] = ()  # as in Support; empty for a load
    condition: int = field(default=0, kw_only=True)

    @property
    def label(self) -> str:
        return self.datum.label


@dataclass(frozen=True)
class BodyLoad:
    """f in -div flux(∇u) = f: a force or a heat per volume."""

    datum: Datum
    factors: tuple[float, ...] = ()  # on the datum in each region, such as its density; 1 if there are none
    condition: int | None = field(default=None, kw_only=True)  # None for the source and the gravity

    def density(self, points: Floats, regions: Indices | int) -> Floats:
        """(n, c)"""
        return self.datum.at(points) * (np.array(self.factors)[regions, None] if self.factors else 1)


@dataclass(frozen=True)
class Expansion:
    """The strain that some regions take when they are free: offset + slope · temperature."""

    offsets: Mapping[int, float]  # by region
    slopes: Mapping[int, float] = field(default_factory=dict)
    condition: int = field(default=0, kw_only=True)


Term = Support | Load | Pad | BodyLoad | Expansion
