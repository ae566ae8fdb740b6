"""Which shape is solved in a round of the adaptive loop, and on what mesh."""

from dataclasses import dataclass


@dataclass(frozen=True)
class State:
    """One simplified shape with one mesh."""

    present: frozenset[int]  # the ids of the features that the shape has
    mesh_size: float  # of its largest cells; so far the plan's in every round
