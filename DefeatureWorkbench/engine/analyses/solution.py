"""A solved load case, and its energies."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..conditions.loading import Loading
from ..fem.assembly import surface_load
from ..fem.field import Field
from ..fem.system import System
from ..meshing.quadrature import FeatureMaterial
from ..runtime.lazy import lazy
from .cover import Cover
from .equations import Equations

MIXED = 0.1  # a share of the energy


@dataclass(frozen=True, eq=False)
class Solution:
    """A field with the equations and the nodal load that it solves."""

    equations: Equations
    field: Field
    load: Floats
    covers: Mapping[FeatureMaterial, Cover] = dataclasses.field(default_factory=dict)  # of removed material

    @property
    def system(self) -> System:
        return self.equations.system

    @property
    def loading(self) -> Loading:
        return self.equations.loading

    @lazy
    def energy_norm(self) -> float:
        """The root of a(u, u) + ∫ h (u - ambient)²."""
        mesh = self.system.mesh
        regions = mesh.regions.repeat(mesh.weights.shape[1])
        inside = self.system.medium.energy(self.field.cell_gradients, regions, mesh.weights.ravel())
        return math.sqrt(inside + self._film_energy())

    @lazy
    def level(self) -> float:
        return level_of(self.equations)

    @property
    def applied_load(self) -> Floats:
        """The nodal load without the ambient temperature's share."""
        return self.load - surface_load(self.system.mesh, _ambient_flux(self.equations)[:, None])

    def work(self, level: float) -> float:
        """F(u - level), of that load."""
        return float(np.vdot(self.applied_load, self.field.values - level))

    def potential(self, level: float) -> float:
        """J = ½ a(u, u) - F(u)."""
        return self.energy_norm**2 / 2 - self.work(level)

    @lazy
    def driver(self) -> Literal["loads", "prescribed"] | None:
        """What puts the energy in: the loads, or prescribed and ambient values. None if both do."""
        work = self.work(self.level) / self.energy_norm**2
        return "loads" if abs(work - 1) < MIXED else "prescribed" if abs(work) < MIXED else None

    def _film_energy(self) -> float:
        film, (places, samples) = self.equations.film, self.system.mesh.boundary
        if not film.any():
            return 0.0
        flux = _ambient_flux(self.equations) - film * places.values(self.field.values)[:, 0]
        return float(samples.weights[film > 0] @ (flux[film > 0] ** 2 / film[film > 0]))


def level_of(equations: Equations) -> float:
    """The temperature that the part is held at, from which the others count; 0 for a vector."""
    constraints, weights = equations.constraints, equations.system.mesh.boundary[1].weights
    if not equations.system.medium.law_type.is_scalar:
        return 0.0
    if constraints.fixed.any():
        return float(constraints.values[constraints.fixed].mean())
    return float(weights @ _ambient_flux(equations) / (weights @ equations.film))


def _ambient_flux(equations: Equations) -> Floats:
    """h · ambient, at the points of `mesh.boundary`."""
    films_alone = dataclasses.replace(equations.loading, loads=equations.loading.films)
    return films_alone.traction(equations.system.mesh.boundary[1])[:, 0]
