"""Which shape is solved in a round of the adaptive loop, and on what mesh."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from ..meshing.sizing import Refinement


@dataclass(frozen=True)
class State:
    """One simplified shape with one mesh."""

    present: frozenset[int]  # the ids of the features that the shape has
    mesh_size: float  # of its largest cells; so far the plan's in every round
    refinements: tuple[Refinement, ...] = ()  # where an earlier solve showed the cells to be too large

    def refined(self, more: Iterable[Refinement]) -> Self:
        return replace(self, refinements=tuple(dict.fromkeys([*self.refinements, *more])))
