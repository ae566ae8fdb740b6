"""How large the cells are, everywhere and near features."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class Refinement:
    """Cells of this size at these points, growing with the distance from them."""

    points: Floats
    size: float

    def __eq__(self, other: object) -> bool:
        """By value, so that another job which asks for the same finds the mesh in the store."""
        return (
            isinstance(other, Refinement)
            and self.size == other.size
            and np.array_equal(self.points, other.points)
        )

    def __hash__(self) -> int:
        return hash((self.size, self.points.tobytes()))


@dataclass(frozen=True, eq=False)
class Sizing:
    """The largest cell size of a mesh, and the places where it is finer."""

    size: float
    refinements: tuple[Refinement, ...] = ()
    local: bool = False  # only the refinements matter: small faces elsewhere need not be resolved
    stretched: bool = False  # one row of long cells may span a round, whatever its curvature

    @property
    def smallest(self) -> float:
        """No curvature asks for smaller cells than this."""
        sizes = [refinement.size for refinement in self.refinements]
        return min(self.size if self.local else self.size / 8, *sizes, math.inf)


def thinned(points: Floats, spacing: float) -> Floats:
    """One of the points from each cube of this size."""
    cubes = np.floor((points - points.min(axis=0)) / spacing).astype(np.int64)
    keys = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
    return points[np.unique(keys, return_index=True)[1]]
