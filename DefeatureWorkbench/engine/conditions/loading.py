"""One load case, ready to be read at any point of any shape whose faces know their origins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..fem.field import Field
from ..fem.samples import Samples
from ..geometry.domain import Classes
from ..geometry.origins import NEW
from ..meshing.frame import Frame
from ..physics.medium import Medium
from .terms import BodyLoad, Expansion, Film, Load, Pad, Support


@dataclass(frozen=True, eq=False)
class Loading:
    """The terms of one load case. Loads on one face add up, and of two supports the later one wins."""

    name: str
    medium: Medium
    frame: Frame
    supports: tuple[Support, ...]
    loads: tuple[Load, ...]  # films too
    body_loads: tuple[BodyLoad, ...] = ()
    ambient_pressure: float = 0.0  # that a flow's pressure counts from
    pads: tuple[Pad, ...] = ()
    expansions: tuple[Expansion, ...] = ()
    heat: "Loading | None" = None  # the thermal case that they follow
    temperature: Field | None = None  # its solution, once it has one
    floats: bool = False  # the supports leave a motion free, which the loads do not drive
    densities: tuple[float, ...] = ()  # of each region, if the part vibrates

    @property
    def at_rest(self) -> "Loading":
        """With the same supports and films at zero, and no load."""
        supports = tuple(replace(each, datum=replace(each.datum, scale=0)) for each in self.supports)
        films = tuple(replace(each, datum=replace(each.datum, scale=0)) for each in self.films)
        pads = tuple(replace(each, datum=replace(each.datum, scale=0)) for each in self.pads if each.held)
        return Loading(self.name, self.medium, self.frame, supports, films, pads=pads)

    @property
    def films(self) -> tuple[Film, ...]:
        return tuple(load for load in self.loads if isinstance(load, Film))

    def about(self, message: str) -> str:
        """The message, with the case's name in front if it has one."""
        return f"{self.name}: {message}" if self.name else message

    def touches(self, faces: frozenset[int]) -> bool:
        """Whether a support or a load is on one of these faces."""
        return any(term.faces & faces for term in (*self.supports, *self.loads))

    def is_on(self, samples: Samples) -> bool:
        """Whether a load acts on any of these samples."""
        return any(load.covers(samples.origins).any() for load in self.loads)

    def fixed(self, origins: Indices) -> Mask:
        """(n, c): the components that are prescribed on these faces. Of a slanted support, only as many."""
        fixed = np.zeros((len(origins), self.medium.components), dtype=bool)
        for support in self.supports:
            fixed[support.covers(origins)] |= support.held
        return fixed

    def traction(self, samples: Samples, ambient: bool = True) -> Floats:
        """(n, c): g in the natural condition flux = g - h u, with or without the films' share."""
        total = np.zeros((len(samples), self.medium.components))
        for load in self.loads:
            if (ambient or not isinstance(load, Film)) and (on := load.covers(samples.origins)).any():
                total[on] += load.density(samples[on])
        return total

    def film(self, samples: Samples) -> Floats:
        """(n, c, c): h in that condition."""
        total = np.zeros((len(samples), self.medium.components, self.medium.components))
        for film in self.films:
            if (on := film.covers(samples.origins)).any():
                total[on] += film.coefficients(samples[on])
        return total

    def natural_flux(self, samples: Samples, values: Floats) -> Floats:
        """(n, c): the flux that the natural condition asks of a field with these values."""
        return self.traction(samples) - np.einsum("nij,nj->ni", self.film(samples), values)

    def body_force(self, points: Floats, regions: Indices | int = 0) -> Floats:
        """(n, c): the force or heat per volume."""
        total = np.zeros((len(points), self.medium.components))
        for load in self.body_loads:
            total += load.density(points, regions)
        return total

    @property
    def expansion(self) -> tuple[Floats, Floats]:
        """The offset and the slope of each region's free strain. Of two that have slopes, the later wins."""
        offsets, slopes = np.zeros((2, len(self.medium.laws)))
        for each in self.expansions:
            for region, offset in each.offsets.items():
                offsets[region] = offset if each.slopes else offsets[region] + offset
                slopes[region] = each.slopes.get(region, 0)
        return offsets, slopes


def face_classes(loadings: Sequence[Loading]) -> Classes:
    """Faces have the same class if the same supports and loads are on them."""
    groups = [term.faces for loading in loadings for term in (*loading.supports, *loading.loads)]
    # An edge that carries something must stay an edge.
    groups += [
        frozenset([face]) for loading in loadings for pad in loading.pads for face in pad.stations.faces
    ]
    numbers: dict[tuple[bool, ...], int] = {}

    def class_of(face: int) -> int:
        return numbers.setdefault(tuple(face in faces for faces in groups), len(numbers))

    class_of(NEW)
    named = frozenset[int]().union(*groups)
    every = range(1, max(named, default=0) + 1)
    return {face: number for face in every if (number := class_of(face))}
