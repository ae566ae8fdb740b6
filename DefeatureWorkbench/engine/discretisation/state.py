"""What the adaptive loop changes from one round to the next."""

from dataclasses import dataclass


@dataclass(frozen=True)
class State:
    """One simplified shape with one mesh."""

    present: frozenset[int]  # the ids of the features that the shape has
    mesh_size: float  # of its largest cells
