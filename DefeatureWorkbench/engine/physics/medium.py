"""What a shape is made of: a law for each of its regions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...model.discovery import modules_in
from ...model.physics import PHYSICS
from ...model.problem import Material, Problem
from ..arrays import Floats, Indices, Mask
from .law import Law, Shown

modules_in(__name__.rpartition(".")[0])  # each one with a law adds a subclass
_laws: list[type[Law]] = Law.__subclasses__()
LAWS = {law.descriptor.name: law for law in _laws}


@dataclass(frozen=True)
class Medium:
    """The laws of regions 0, 1, …, which are all of one physics.

    Where a method takes `regions`, that has the region of each of its n points.
    """

    laws: tuple[Law, ...]

    @classmethod
    def of(cls, problem: Problem, dimension: int, materials: Sequence[Material] = ()) -> Self:
        """With the materials of the regions, or else the problem's first."""
        law = LAWS[PHYSICS[problem.physics].parts[0].name]
        return cls(tuple(law.of(each, dimension, problem.plane) for each in materials or [problem.material]))

    @property
    def law_type(self) -> type[Law]:
        """What its laws have in common: the traits and the words of their physics."""
        return type(self.laws[0])

    @property
    def components(self) -> int:
        return self.laws[0].components

    @property
    def coercivity(self) -> float:
        return min(law.coercivity for law in self.laws)

    def flux(self, gradients: Floats, regions: Indices) -> Floats:
        return self._by_region(lambda law, some: law.flux(gradients[some]), regions)

    def equivalent_stress(self, gradients: Floats, regions: Indices) -> Floats:
        return self._by_region(lambda law, some: law.equivalent_stress(gradients[some]), regions)

    def energy(self, gradients: Floats, regions: Indices, weights: Floats) -> float:
        """a(u, u), from the gradients at a quadrature's points."""
        return float(np.einsum("n,ncd,ncd->", weights, self.flux(gradients, regions), gradients))

    def fields(
        self, values: Floats, gradients: Floats, pressure: Floats | None, regions: Indices
    ) -> list[Shown]:
        shown, *others = (law.fields(values, gradients, pressure) for law in self.laws)
        for region, theirs in enumerate(others, 1):
            for field, own in zip(shown, theirs, strict=True):
                field.values[regions == region] = own.values[regions == region]
        return shown

    def _by_region(self, find: Callable[[Law, Mask | slice], Floats], regions: Indices) -> Floats:
        found = find(self.laws[0], slice(None))
        for region, law in enumerate(self.laws[1:], 1):
            found[regions == region] = find(law, regions == region)
        return found
