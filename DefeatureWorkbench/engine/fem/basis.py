"""Our meshes as scikit-fem's bases, on which its forms are assembled.

Its own bases would find the mesh's edges and facets again, which takes longer than a patch's solve.
"""

from types import SimpleNamespace
from typing import Any

import numpy as np
import skfem
from skfem.assembly.basis import AbstractBasis

from ..arrays import Floats, Indices, Mask
from .element import EXACT_FOR_STIFFNESS, FINE, barycentric, rule
from .mesh import Mesh


class Basis(AbstractBasis):
    """Scalar shape functions at the quadrature points of some cells or facets, in our numbering of nodes."""

    def __init__(
        self, nodes: Indices, count: int, weights: Floats, values: Floats, gradients: Floats | None = None
    ) -> None:
        """Of e cells with k nodes and n points each, in a mesh of `count` nodes.

        `nodes` is (e, k), `weights` (e, n), `values` (n, k) and `gradients` (e, k, n, d).
        """
        self.dofs = SimpleNamespace(N=count, element_dofs=nodes.T)
        self.nelems, self.Nbfun = nodes.shape
        self.dx = self.X = weights  # of X, a form reads only the number of points
        self.basis = [
            (
                skfem.DiscreteField(
                    np.broadcast_to(values[:, node], weights.shape),
                    grad=None if gradients is None else np.moveaxis(gradients[:, node], -1, 0),
                ),
            )
            for node in range(self.Nbfun)
        ]

    def default_parameters(self) -> dict[str, Any]:
        return {}


def cell_basis(mesh: Mesh, degree: int) -> Basis:
    """The quadratic functions, at the points of `mesh.interior(degree)`."""
    values = mesh.element.values(rule(mesh.dimension, degree)[0])
    weights = mesh.interior(degree)[1].reshape(len(mesh.cells), -1)
    return Basis(mesh.cells, len(mesh.points), weights, values)


def gradient_basis(mesh: Mesh) -> Basis:
    """The quadratic functions with their gradients, at the points of `mesh.weights`."""
    values = mesh.element.values(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    gradients = mesh.shape_gradients(np.ones_like(mesh.weights))
    return Basis(mesh.cells, len(mesh.points), mesh.weights, values, gradients)


def corner_basis(mesh: Mesh) -> Basis:
    """The linear functions, at the points of `mesh.weights`."""
    values = barycentric(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    return Basis(mesh.corners, mesh.corner_count, mesh.weights, values)


def facet_basis(mesh: Mesh, facets: Mask) -> Basis:
    """The quadratic functions on some facets, at their points of `mesh.boundary`."""
    on_last_side = np.pad(rule(mesh.dimension - 1, FINE)[0], ((0, 0), (0, 1)))
    values = mesh.element.values(on_last_side)[:, mesh.element.side_nodes[-1]]
    weights = mesh.boundary[1].weights.reshape(len(facets), -1)
    return Basis(mesh.facet_nodes[facets], len(mesh.points), weights[facets], values)
