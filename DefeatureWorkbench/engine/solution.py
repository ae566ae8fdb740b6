"""The solve on the simplified shape, with data that conserve each removed feature's flux."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..model.errors import InputError
from .arrays import Floats, Mask
from .conditions.loading import Loading
from .fem.samples import Samples
from .geometry.domain import NEW
from .lazy import lazy
from .outline import Addition, Material
from .physics.modes import Modes
from .system import Field, System

TOLERANCE = 1e-5
MIXED = 0.1  # a share of the energy
LEAK = 0.02  # of the flow through the boundary: more than the mesh can account for


@dataclass(frozen=True, eq=False)
class Cover:
    """A feature's lid on the simplified boundary, and the load that it carries for the feature.

    The lid takes the conditions of the face that it lies in. `extra` adds the smoothest traction
    that makes the total force and moment, or the total heat, those of the full part.
    """

    samples: Samples
    extra: Floats

    @classmethod
    def of(cls, material: Material, system: System, loading: Loading) -> "Cover":
        lid = material.lid
        if loading.touches(material.hosts | {NEW}):
            lid = replace(lid, origins=system.locate.origins(lid.points))
        extra = np.zeros((len(lid), system.physics.components))
        free = ~loading.fixed(lid.origins).any(axis=1)
        is_loaded = loading.source or any(map(loading.is_on, (lid, material.wall)))
        if is_loaded and free.any() and not loading.fixed(material.wall.origins).any():
            wall, bearing = material.wall, lid[free]
            modes = Modes.around(system.physics, lid.points)
            missing = modes.resultant(wall.points, wall.forces(loading.traction(wall, ambient=False)))
            missing -= modes.resultant(
                bearing.points, bearing.forces(loading.traction(bearing, ambient=False))
            )
            missing += (1 if isinstance(material, Addition) else -1) * body_resultant(
                material, loading, modes
            )
            extra[free] = modes.spread(bearing.points, bearing.weights, missing)
        return cls(lid, extra)

    @property
    def forces(self) -> Floats:
        return self.samples.forces(self.extra)

    def within(self, holds: Callable[[Floats], Mask]) -> "Cover":
        inside = holds(self.samples.points)
        return Cover(self.samples[inside], self.extra[inside])


@dataclass(frozen=True, eq=False)
class Solution:
    field: Field
    loading: Loading
    load: Floats
    fixed: Mask
    covers: Mapping[Material, Cover] = dataclasses.field(default_factory=dict)

    @lazy
    def energy_norm(self) -> float:
        system = self.field.system
        places, samples = system.mesh.boundary
        inside = system.physics.energy(self.field.cell_gradients, system.mesh.weights.ravel())
        return float(np.sqrt(inside + _film_energy(self.loading, samples, places.values(self.field.values))))

    @lazy
    def level(self) -> float:
        return _level(self.field.system, self.loading, self.fixed, self.field.values)

    def work(self, level: float) -> float:
        """F(u), without the ambient temperature's share."""
        places, samples = self.field.system.mesh.boundary
        load = self.load - places.load(samples.forces(_ambient(self.loading, samples)[:, None]))
        return float(np.vdot(load, self.field.values - level))

    def potential(self, level: float) -> float:
        return self.energy_norm**2 / 2 - self.work(level)

    @lazy
    def driver(self) -> Literal["loads", "prescribed"] | None:
        """What puts the energy in: the loads, or prescribed and ambient values. None if both do."""
        work = self.work(self.level) / self.energy_norm**2
        return "loads" if abs(work - 1) < MIXED else "prescribed" if abs(work) < MIXED else None


def solve(system: System, loading: Loading, removed: Iterable[Material]) -> Solution:
    fixed, values = system.supports(loading)
    if system.loose(loading, fixed):
        raise InputError(in_case(loading, system.physics.if_loose))
    if system.physics.incompressible and is_trapped(system, fixed, values):
        raise InputError(
            in_case(loading, "The prescribed inflow and outflow differ, and the fluid has no other way out. ")
            + "Add an outlet: a face with a pressure or a traction."
        )
    covers = {material: Cover.of(material, system, loading) for material in removed}
    load = system.load(loading) + cover_load(system, covers.values())
    load[np.abs(load) < 1e-12 * np.abs(load).max()] = 0  # what rounding spills from a load on a support
    points, level = system.mesh.points, _level(system, loading, fixed, values)
    rigid = level + Modes.around(system.physics, points).fitted(points, values - level, fixed)
    start = np.where(fixed, values, rigid)
    # With a jump at the supports, the first residual is far above the solution's energy.
    tolerance = TOLERANCE / 100 if np.ptp(start) else TOLERANCE
    field = system.solve(loading, fixed, Field(system, start), load, tolerance)
    return Solution(field, loading, load, fixed, covers)


def cover_load(system: System, covers: Iterable[Cover]) -> Floats:
    load = system.zeros()
    if loaded := [cover for cover in covers if cover.extra.any()]:
        places = system.locate(np.concatenate([cover.samples.points for cover in loaded]))
        load += places.load(np.concatenate([cover.forces for cover in loaded]))
    return load


def is_trapped(system: System, fixed: Mask, values: Floats) -> bool:
    """Whether prescribed velocities push more into a closed flow than they take out."""
    places, samples = system.mesh.boundary
    velocities = samples.forces(places.values(values))
    flows = (velocities * samples.normals).sum(axis=1)
    # A sliding wall moves no fluid, but the mesh lets a little through at its ends.
    slack = LEAK * (np.abs(flows).sum() + 0.1 * np.linalg.norm(velocities, axis=1).sum())
    return system.is_closed(fixed) and abs(flows.sum()) > slack


def body_resultant(material: Material, loading: Loading, modes: Modes) -> Floats:
    if not loading.source:
        return np.zeros(len(modes))
    points, weights = material.interior
    return modes.resultant(points, weights[:, None] * loading.body_force(points))


def _film_energy(loading: Loading, samples: Samples, values: Floats) -> float:
    """∫ h (u - ambient)²"""
    film = loading.film(samples)
    if not film.any():
        return 0.0
    flux = _ambient(loading, samples) - film * values[:, 0]
    return float(samples.weights[film > 0] @ (flux[film > 0] ** 2 / film[film > 0]))


def in_case(loading: Loading, message: str) -> str:
    return f"{loading.name}: {message}" if loading.name else message


def _level(system: System, loading: Loading, fixed: Mask, values: Floats) -> float:
    """The temperature that the part is held at, from which the others count; 0 for a vector."""
    if system.physics.components > 1:
        return 0.0
    if fixed.any():
        return float(values[fixed].mean())
    samples = system.mesh.boundary[1]
    return float(samples.weights @ _ambient(loading, samples) / (samples.weights @ loading.film(samples)))


def _ambient(loading: Loading, samples: Samples) -> Floats:
    return np.asarray(loading.traction(samples) - loading.traction(samples, ambient=False))[:, 0]
