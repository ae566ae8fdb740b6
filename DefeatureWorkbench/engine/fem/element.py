"""scikit-fem's quadratic simplices, with all their shape functions evaluated at once."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
import skfem
from skfem.quadrature import get_quadrature
from skfem.refdom import RefLine, RefTet, RefTri

from ..arrays import Floats, Indices
from ..lazy import lazy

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
    """Its nodes are the corners, then the middle of each edge. Side k is opposite corner k."""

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
        return np.asarray(barycentric(local) @ self._corner_gradients).reshape(-1, *self.nodes.shape)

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


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Inverses and determinants of 2×2 or 3×3 matrices; by cofactors, which beats LAPACK tenfold."""
    size = matrices.shape[-1]
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    adjugate = np.empty_like(m)
    if size == 2:
        adjugate[0, 0], adjugate[0, 1], adjugate[1, 0], adjugate[1, 1] = m[1, 1], -m[0, 1], -m[1, 0], m[0, 0]
    else:
        for i, j in np.ndindex(3, 3):
            adjugate[j, i] = m[i - 2, j - 2] * m[i - 1, j - 1] - m[i - 2, j - 1] * m[i - 1, j - 2]
    determinants = (m[0] * adjugate[:, 0]).sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.moveaxis(adjugate / determinants, (0, 1), (-2, -1)), determinants
