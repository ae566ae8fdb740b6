"""A solved load case, and its energies."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.pads import near_pads
from ..fem.assembly import surface_load
from ..fem.element import EXACT_FOR_STIFFNESS
from ..fem.field import Field, dilatations
from ..fem.system import System
from ..meshing.quadrature import FeatureMaterial
from ..runtime.lazy import lazy
from .cover import Cover
from .equations import Equations
from .expansion import expansion_load

MIXED = 0.1  # a share of the energy
SUNK = 2  # radii around an edge or a vertex, in which the energy is that of its sinking in
UNSTRESSED = 0.01  # the least norm, over the one that the expansion would have if it were held back


@dataclass(frozen=True, eq=False)
class Solution:
    """A field with the equations and the nodal load that it solves."""

    equations: Equations
    field: Field
    load: Floats
    covers: Mapping[FeatureMaterial, Cover] = dataclasses.field(default_factory=dict)  # of removed material
    heat: "Solution | None" = None  # the temperature that strains it
    eigenvalue: float = 0.0  # ω² of a mode, whose load is its own inertia

    @property
    def system(self) -> System:
        return self.equations.system

    @property
    def loading(self) -> Loading:
        return self.equations.loading

    @lazy
    def energy(self) -> float:
        """a(u, u) + ∫ h (u - ambient)², with the anchors' springs. Only strain that has a stress counts."""
        stretches = (each.stretch(self.field.values) for each in self.equations.anchors)
        in_anchors = sum(float(each @ each) for each in stretches)
        return self._energy_in(self.system.mesh.weights.ravel()) + in_anchors

    @lazy
    def energy_norm(self) -> float:
        """What errors are shares of: the root of that energy, less where edges and vertices sink in."""
        mesh, pads, strain = self.system.mesh, self.loading.pads, self.field.strain
        weights, least = mesh.weights.ravel(), 0.0
        if strain is not None:
            least = UNSTRESSED**2 * self.system.medium.energy(
                dilatations(strain.ravel(), mesh.dimension), mesh.point_regions, weights
            )
        if not pads:
            return math.sqrt(max(self.energy, least))
        is_sunk = near_pads(mesh.interior(EXACT_FOR_STIFFNESS)[0].points, pads, SUNK)
        return math.sqrt(max(self._energy_in(weights * ~is_sunk) or self.energy, least))

    @lazy
    def level(self) -> float:
        return level_of(self.equations)

    @lazy
    def applied_load(self) -> Floats:
        """The nodal load without the shares of ambient values and of the thermal strain."""
        system, load = self.system, self.load
        if self.loading.films:
            load = load - surface_load(system.mesh, _ambient_flux(self.equations))
        load = load - sum(each.forces(system.zeros()) for each in self.equations.anchors)
        return load - expansion_load(system, self.field.strain)

    def work(self, level: float) -> float:
        """F(u - level), of that load."""
        return float(np.vdot(self.applied_load, self.field.values - level))

    def potential(self, level: float) -> float:
        """J = ½ a(u, u) - F(u)."""
        return self.energy / 2 - self.work(level)

    @lazy
    def driver(self) -> Literal["loads", "prescribed"] | None:
        """What puts the energy in: the loads, or prescribed and ambient values. None if both do, or heat."""
        if self.loading.expansions or not self.energy:
            return None
        work = self.work(self.level) / self.energy
        return "loads" if abs(work - 1) < MIXED else "prescribed" if abs(work) < MIXED else None

    @property
    def is_strained(self) -> bool:
        """A part that only moves rigidly, or is all at one temperature, has an energy of rounding errors."""
        mesh, medium = self.system.mesh, self.system.medium
        size = np.ptp(mesh.points, axis=0).max()
        scale = np.abs(self.field.values).max() * np.sqrt(medium.coercivity * mesh.weights.sum()) / size
        return bool(self.energy_norm > 1e-7 * scale)

    def _energy_in(self, weights: Floats) -> float:
        """The material's, with these weights at the points of `mesh.weights`, and the films'."""
        mesh, film = self.system.mesh, self.equations.robin.film
        inside = self.system.medium.energy(self.field.cell_gradients, mesh.point_regions, weights)
        if film is None:
            return inside
        places, samples = mesh.boundary
        gaps = places.values(self.field.values)
        if self.system.medium.law_type.is_scalar:
            gaps -= np.divide(
                _ambient_flux(self.equations), film[:, 0], out=np.zeros_like(gaps), where=film[:, 0] > 0
            )
        return inside + float(np.einsum("n,ni,nij,nj->", samples.weights, gaps, film, gaps))


def level_of(equations: Equations) -> float:
    """The temperature that the part is held at, from which the others count; 0 for a vector."""
    constraints, film = equations.constraints, equations.robin.film
    if not equations.system.medium.law_type.is_scalar:
        return 0.0
    if constraints.fixed.any():
        return float(constraints.values[constraints.fixed].mean())
    if film is None:
        pads = [each.pad for each in equations.anchors]
        return float(np.concatenate([pad.datum.at(pad.stations.points) for pad in pads]).mean())
    weights = equations.system.mesh.boundary[1].weights
    return float(weights @ _ambient_flux(equations)[:, 0] / (weights @ film[:, 0, 0]))


def _ambient_flux(equations: Equations) -> Floats:
    """h · ambient, at the points of `mesh.boundary`."""
    films_alone = dataclasses.replace(equations.loading, loads=equations.loading.films)
    return films_alone.traction(equations.system.mesh.boundary[1])
