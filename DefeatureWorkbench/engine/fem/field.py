"""A solution's values at the nodes of a mesh, and what can be read off them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Floats
from ..runtime.lazy import lazy
from .mesh import Places
from .recovery import recovered
from .samples import Samples
from .system import System


@dataclass(frozen=True, eq=False)
class Reading:
    """A field at n points."""

    values: Floats  # (n, c)
    gradients: Floats  # (n, c, d)
    stresses: Floats  # (n, c, d): the flux, pressure included

    def through(self, samples: Samples) -> Floats:
        """(n, c): the traction on the samples at which it was read."""
        return np.einsum("ncd,nd->nc", self.stresses, samples.normals)


@dataclass(frozen=True, eq=False)
class Field:
    """A displacement, a temperature, or a velocity with its pressure, on a system's mesh.

    Its gradients are those that cause a stress: the thermal strain is taken off them.
    """

    system: System
    values: Floats  # (nodes, c)
    pressure: Floats | None = None  # (nodes,)
    strain: Floats | None = None  # (cells, n): the free thermal strain, at the points of `mesh.weights`

    def plus(self, change: Floats) -> Self:
        return replace(self, values=self.values + change)

    def minus(self, other: "Field") -> Self:
        """The difference from another field of the same kind on the same mesh."""
        pairs = ((self.pressure, other.pressure), (self.strain, other.strain))
        rest = (None if own is None or theirs is None else own - theirs for own, theirs in pairs)
        return type(self)(self.system, self.values - other.values, *rest)

    def gradients(self, places: Places) -> Floats:
        """(n, c, d)"""
        found = places.gradients(self.values)
        if self.strain is None:
            return found
        return found - dilatations(places.linear_values(self.strain), found.shape[1])

    def equivalent_stress(self, places: Places) -> Floats:
        return self.system.medium.equivalent_stress(self.gradients(places), places.regions)

    def read(self, places: Places) -> Reading:
        return self._reading(places, self.gradients(places))

    def at(self, points: Floats) -> Reading:
        return self.read(self.system.locator.places(points))

    def smoothly_at(self, points: Floats) -> Reading:
        """With the recovered gradients, which depend far less on how the cells happen to lie."""
        places, nodal = self.system.locator.places(points), self.recovered_gradients
        gradients = places.values_by_region(nodal.reshape(len(nodal), -1))
        return self._reading(places, gradients.reshape(-1, *nodal.shape[1:]))

    def sampled(self, points: Floats) -> tuple[Floats, Floats | None]:
        """The values and the pressure at some points."""
        places = self.system.locator.places(points)
        return places.values(self.values), None if self.pressure is None else places.values(self.pressure)

    @property
    def largest(self) -> float:
        """The largest temperature, or the length of the longest vector."""
        return float(magnitudes(self.values).max())

    @lazy
    def cell_gradients(self) -> Floats:
        """(cells · n, c, d), at the points of `mesh.weights`."""
        found = self.system.mesh.gradients(self.values)
        return found if self.strain is None else found - dilatations(self.strain.ravel(), found.shape[1])

    @lazy
    def recovered_gradients(self) -> Floats:
        """The gradients, smoothed within each region, at `mesh.region_nodes`."""
        return recovered(self.system.mesh, self.cell_gradients)

    def _reading(self, places: Places, gradients: Floats) -> Reading:
        stresses = self.system.medium.flux(gradients, places.regions)
        if self.pressure is not None:
            stresses -= places.values(self.pressure)[:, None, None] * np.eye(self.system.mesh.dimension)
        return Reading(places.values(self.values), gradients, stresses)


def dilatations(strains: Floats, dimension: int) -> Floats:
    """(n, d, d): the gradients that stretch every direction by so much."""
    return strains[:, None, None] * np.eye(dimension)


def magnitudes(values: Floats) -> Floats:
    """(n,): temperatures, or the lengths of vectors."""
    return values[:, 0] if values.shape[1] == 1 else np.linalg.norm(values, axis=1)
