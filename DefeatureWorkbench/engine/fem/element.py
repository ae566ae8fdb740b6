"""scikit-fem's quadratic simplices, with all their shape functions evaluated at once."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
import skfem
from skfem.quadrature import get_quadrature
from skfem.refdom import RefLine, RefTet, RefTri

from ..arrays import Floats, Indices
from ..runtime.lazy import lazy

EXACT_FOR_STIFFNESS = 2
FINE = 5


@cache
def rule(dimension: int, degree: int) -> tuple[Floats, Floats]:
    """Quadrature points (n, d) and weights on the reference simplex."""
    points, weights = get_quadrature({1: RefLine, 2: RefTri, 3: RefTet}[dimension], degree)
    return points.T, weights


def barycentric(local: Floats) -> Floats:
    return np.concatenate([1 - local.sum(axis=-1, keepdims=True), local], axis=-1)


@dataclass(frozen=True)
class Element:
    """A quadratic simplex. Its nodes are the corners, then the edges' middles. Side k faces corner k."""

    basis: skfem.Element
    nodes: Floats
    edges: Indices
    side_corners: Indices
    side_nodes: Indices  # in the order of the element one dimension down

    def values(self, local: Floats) -> Floats:
        """(n, nodes)"""
        weights = barycentric(local)
        return np.hstack(
            [weights * (2 * weights - 1), 4 * weights[:, self.edges[:, 0]] * weights[:, self.edges[:, 1]]]
        )

    def gradients(self, local: Floats) -> Floats:
        """(n, nodes, d), on the reference simplex. They are linear, so those at the corners give them all."""
        return (barycentric(local) @ self._corner_gradients).reshape(-1, *self.nodes.shape)

    def slopes(self, field: Floats, cells: Indices, local: Floats) -> Floats:
        """(cells, n, c, d): a nodal field's gradients by the reference coordinates, at n points of each cell.

        The cells run fastest in memory, so that what follows works on long rows.
        """
        return _combined(self.gradients(local), field, cells)

    def tangents(self, points: Floats, facets: Indices, local: Floats) -> Floats:
        """(facets, n, d, d - 1): the same for facets, from their own nodes and coordinates."""
        on_last_side = self.gradients(np.pad(local, ((0, 0), (0, 1))))
        return _combined(on_last_side[:, self.side_nodes[-1], :-1], points, facets)

    @lazy
    def _corner_gradients(self) -> Floats:
        corners = self.nodes[: len(self.side_corners)]
        slopes = [self.basis.lbasis(corners.T, node)[1].T for node in range(len(self.nodes))]
        return np.stack(slopes, axis=1).reshape(len(corners), -1)


@cache
def element(dimension: int) -> Element:
    basis = skfem.ElementTetP2() if dimension == 3 else skfem.ElementTriP2()
    weights = barycentric(basis.doflocs)
    edges = [tuple(np.flatnonzero(node)) for node in weights[dimension + 1 :]]
    sides = list(combinations(range(dimension + 1), dimension))[::-1]
    around = [(0, 1), (1, 2), (0, 2)] if dimension == 3 else [(0, 1)]
    middles = [[dimension + 1 + edges.index((side[i], side[j])) for i, j in around] for side in sides]
    return Element(basis, basis.doflocs, np.array(edges), np.array(sides), np.hstack([sides, middles]))


def _combined(gradients: Floats, field: Floats, cells: Indices) -> Floats:
    count, nodes, dimension = gradients.shape
    found = gradients.transpose(0, 2, 1).reshape(-1, nodes) @ np.take(field.T, cells.T, axis=1)
    return found.reshape(-1, count, dimension, len(cells)).transpose(3, 1, 0, 2)
