"""What the simplified boundary carries for a removed feature, so that the part's total load stays."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Floats, Mask
from ..conditions.loading import Loading
from ..fem.null_space import NullSpace
from ..fem.samples import Samples
from ..fem.system import System
from ..geometry.origins import NEW
from ..meshing.quadrature import Addition, FeatureMaterial


@dataclass(frozen=True, eq=False)
class Cover:
    """A feature's lid on the simplified boundary, and the load that it carries for the feature.

    The lid takes the conditions of the face that it lies in. `extra` adds the smoothest traction
    that makes the total force and moment, or the total heat, those of the full part.
    """

    samples: Samples
    extra: Floats

    @property
    def forces(self) -> Floats:
        return self.samples.forces(self.extra)

    def within(self, holds: Callable[[Floats], Mask]) -> Self:
        """The share whose points pass a test."""
        inside = holds(self.samples.points)
        return type(self)(self.samples[inside], self.extra[inside])


def cover_of(material: FeatureMaterial, system: System, loading: Loading) -> Cover:
    lid, wall = material.lid, material.wall
    if loading.touches(material.hosts | {NEW}):
        lid = replace(lid, origins=system.locator.origins(lid.points))
    extra = np.zeros((len(lid), system.medium.components))
    free = ~loading.fixed(lid.origins).any(axis=1)
    is_loaded = loading.body_loads or loading.is_on(lid) or loading.is_on(wall)
    if is_loaded and free.any() and not loading.fixed(wall.origins).any():
        bearing, modes = lid[free], NullSpace.around(lid.points, system.medium.components)
        missing = modes.resultant(wall.points, wall.forces(loading.traction(wall, ambient=False)))
        missing -= modes.resultant(bearing.points, bearing.forces(loading.traction(bearing, ambient=False)))
        missing += (1 if isinstance(material, Addition) else -1) * body_resultant(material, loading, modes)
        extra[free] = modes.spread(bearing.points, bearing.weights, missing)
    return Cover(lid, extra)


def cover_load(system: System, covers: Iterable[Cover]) -> Floats:
    """(nodes, c): the nodal forces of what the covers carry."""
    load = system.zeros()
    if loaded := [cover for cover in covers if cover.extra.any()]:
        places = system.locator.places(np.concatenate([cover.samples.points for cover in loaded]))
        load += places.load(np.concatenate([cover.forces for cover in loaded]))
    return load


def body_resultant(material: FeatureMaterial, loading: Loading, modes: NullSpace) -> Floats:
    """The total force and moment, or heat, of the body loads in a feature's material."""
    if not loading.body_loads:
        return np.zeros(len(modes))
    points, weights = material.interior
    return modes.resultant(points, weights[:, None] * loading.body_force(points, material.regions))
