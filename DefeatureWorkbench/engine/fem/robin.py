"""What draws a solution towards a value without holding it there: films, springs and anchors."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from ..arrays import Floats
from ..runtime.store import digest
from .assembly import boundary_mass, surface_load
from .mesh import Mesh


@dataclass(frozen=True, eq=False)
class Robin:
    """The form ∫ v · h u + (A v) · (A u), which adds to the material's own."""

    film: Floats | None = None  # h as (n, c, c), at the points of `mesh.boundary`
    anchors: sparse.csr_matrix | None = None  # A as (springs, nodes · c): each reads a mean of the solution

    def __bool__(self) -> bool:
        return self.film is not None or self.anchors is not None

    @property
    def digest(self) -> bytes:
        arrays = [] if self.film is None else [self.film]
        arrays += [] if self.anchors is None else [self.anchors.data, self.anchors.indices]
        return digest(*arrays)

    def forces(self, mesh: Mesh, values: Floats) -> Floats:
        """The nodal forces that hold these nodal values against it."""
        forces = np.zeros_like(values)
        if self.film is not None:
            forces += surface_load(mesh, np.einsum("nij,nj->ni", self.film, mesh.boundary[0].values(values)))
        if self.anchors is not None:
            forces += (self.anchors.T @ (self.anchors @ values.ravel())).reshape(values.shape)
        return forces

    def matrix(self, mesh: Mesh) -> sparse.csr_matrix:
        terms = [] if self.anchors is None else [self.anchors.T @ self.anchors]
        if self.film is not None:
            size = self.film.shape[1]
            for i, j in np.argwhere(self.film.any(axis=0)):
                entry = sparse.csr_matrix(([1.0], ([i], [j])), (size, size))
                terms.append(sparse.kron(boundary_mass(mesh, self.film[:, i, j]), entry))
        return sparse.csr_matrix(sum(terms[1:], terms[0]))

    def turned(self, turn: Floats) -> Self:
        """The same on a copy of the mesh that is turned or mirrored, so that a row v becomes v @ turn."""
        film, anchors = self.film, self.anchors
        if anchors is not None:
            anchors = sparse.csr_matrix(
                anchors @ sparse.kron(sparse.eye(anchors.shape[1] // len(turn)), turn)
            )
        return type(self)(None if film is None else turn.T @ film @ turn, anchors)
