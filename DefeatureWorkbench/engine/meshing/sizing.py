"""How large the cells are, everywhere and near features."""

import math
from dataclasses import dataclass

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import InputError
from ...model.limits import MAX_UNKNOWNS
from ..arrays import Floats
from ..geometry.shapes.brep import measure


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


def automatic_size(shape: TopoDS_Shape, dimension: int) -> float:
    """A size that gives a few tens of thousands of unknowns, whether the part is bulky or thin."""
    if dimension == 2:
        return float(np.sqrt(measure(shape, 2) / 1600))
    return float(max(np.cbrt(measure(shape, 3) / 800), np.sqrt(measure(shape, 2) / 1500)))


def expected_unknowns(shape: TopoDS_Shape, dimension: int, components: int, size: float) -> float:
    """About how many a mesh of this size has."""
    volume, skin = measure(shape, dimension), measure(shape, dimension - 1)
    with np.errstate(all="ignore"):
        per_length = 1 / np.float64(size)
        nodes = {2: 4.6, 3: 6.0}[dimension] * volume * per_length**dimension
        return float(components * (nodes + 3 * skin * per_length ** (dimension - 1)))


def check_size(shape: TopoDS_Shape, dimension: int, components: int, size: float) -> None:
    """Refuses a mesh that would be too large, before the mesher spends hours on it."""
    if (unknowns := expected_unknowns(shape, dimension, components, size)) > MAX_UNKNOWNS:
        raise InputError(
            f"A mesh size of {size:g} mm would give about {unknowns:.1e} unknowns, and the limit is "
            f"{MAX_UNKNOWNS:,}. Give a larger size, such as {automatic_size(shape, dimension):.2g} mm."
        )


def thinned(points: Floats, spacing: float) -> Floats:
    """One of the points from each cube of this size."""
    cubes = np.floor((points - points.min(axis=0)) / spacing).astype(np.int64)
    keys = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
    return points[np.unique(keys, return_index=True)[1]]
