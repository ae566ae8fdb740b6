"""A mesh of curved quadratic cells, and places in it."""

import weakref
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Mask
from ..runtime.lazy import lazy
from ..solvers.blocks import determinant, invert
from .element import EXACT_FOR_STIFFNESS, FINE, Element, barycentric, element, rule
from .samples import Samples

CHUNK = 10_000  # points at a time


@dataclass(frozen=True, eq=False)
class Mesh:
    """Quadratic cells with their boundary facets. Corner nodes come first, and a facet is a cell's side."""

    points: Floats
    cells: Indices
    regions: Indices  # of each cell, as in Domain.regions
    facet_cells: Indices
    facet_sides: Indices
    facet_origins: Indices  # as in Domain.origins

    @property
    def dimension(self) -> int:
        return int(self.points.shape[1])

    @property
    def element(self) -> Element:
        return element(self.dimension)

    @property
    def corners(self) -> Indices:
        return self.cells[:, : self.dimension + 1]

    @lazy
    def corner_count(self) -> int:
        return int(self.corners.max()) + 1

    @lazy
    def facet_nodes(self) -> Indices:
        """(facets, nodes), corners first."""
        return self.cells[self.facet_cells[:, None], self.element.side_nodes[self.facet_sides]]

    @lazy
    def facet_centres(self) -> Floats:
        return self.points[self.facet_nodes].mean(axis=1)

    @lazy
    def from_corners(self) -> sparse.csr_matrix:
        """(nodes, corners): the nodal values of a piecewise linear function."""
        ends = np.empty((len(self.points), 2), dtype=int)
        ends[: self.corner_count] = np.arange(self.corner_count)[:, None]
        ends[self.cells[:, self.dimension + 1 :]] = self.cells[:, self.element.edges]
        rows = np.arange(len(ends)).repeat(2)
        return sparse.csr_matrix((np.full(ends.size, 0.5), (rows, ends.ravel())))

    @lazy
    def region_nodes(self) -> Indices:
        """`cells`, with a node between regions numbered once for each: for fields that jump there."""
        if not np.ptp(self.regions):
            return self.cells
        pairs = self.regions[:, None] * len(self.points) + self.cells
        return np.unique(pairs, return_inverse=True)[1].reshape(pairs.shape)

    @lazy
    def mean_edges(self) -> Floats:
        """For each cell, the mean distance between its corners."""
        ends = self.points[self.cells[:, self.element.edges]]
        return np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).mean(axis=1)

    @lazy
    def aspects(self) -> Floats:
        """For each cell, about its mean edge over its least height. It is 2 for a regular one."""
        inverses = self._metric[0]
        return self.mean_edges * np.sqrt(np.einsum("eqij,eqij->eq", inverses, inverses).max(axis=1))

    def nodes_on(self, facets: Mask) -> Indices:
        return np.unique(self.facet_nodes[facets])

    @property
    def weights(self) -> Floats:
        """(cells, n) of the quadrature that is exact for the stiffness."""
        return self._metric[1]

    def shape_gradients(self, scale: Floats, linear: bool = False) -> Floats:
        """(cells, nodes, n, d) at that quadrature's points, times a scale (cells, n)."""
        local, d = rule(self.dimension, EXACT_FOR_STIFFNESS)[0], self.dimension
        reference = _corner_slopes(d)[None] if linear else self.element.gradients(local)
        # Mostly zeros, but one large product is far faster than many small ones.
        chain = np.einsum("pai,pq,jk->pijaqk", reference, np.eye(len(local)), np.eye(d))
        inverses = (scale[:, :, None, None] * self._metric[0]).reshape(len(self.cells), -1)
        return (inverses @ chain.reshape(inverses.shape[1], -1)).reshape(-1, *chain.shape[3:])

    @property
    def point_regions(self) -> Indices:
        """The region of each of that quadrature's points."""
        return self.regions.repeat(self.weights.shape[1])

    def gradients(self, field: Floats) -> Floats:
        """(cells · n, c, d) at that quadrature's points."""
        reference = self.element.slopes(field, self.cells, rule(self.dimension, EXACT_FOR_STIFFNESS)[0])
        found = np.einsum("eqci,eqid->eqcd", reference, self._metric[0])
        return np.asarray(found).reshape(-1, field.shape[1], self.dimension)

    @lazy
    def _metric(self) -> tuple[Floats, Floats]:
        local, weights = rule(self.dimension, EXACT_FOR_STIFFNESS)
        inverses, determinants = invert(self.element.slopes(self.points, self.cells, local))
        return inverses, np.ascontiguousarray(np.abs(determinants) * weights)

    def interior(self, degree: int) -> tuple["Places", Floats]:
        """A quadrature of the volume: its places and weights."""
        local, weights = rule(self.dimension, degree)
        count = len(self.cells)
        places = Places(self, np.arange(count).repeat(len(weights)), np.tile(local, (count, 1)))
        sizes = determinant(self.element.slopes(self.points, self.cells, local))
        return places, (np.abs(sizes) * weights).ravel()

    def area_vectors(self, local: Floats) -> Floats:
        """(facets, n, d): outward normals at n points of each facet, as long as true over reference area."""
        tangents = self.element.tangents(self.points, self.facet_nodes, local)
        return self.outward[:, None, None] * _normal_to(tangents)

    @lazy
    def outward(self) -> Floats:
        """For each facet, 1 if the order of its corners makes its normal point out, and else -1."""
        first, *others = self.points[self.facet_nodes[:, : self.dimension].T]
        inner = self.points[self.cells[self.facet_cells, self.facet_sides]]
        normals = _normal_to(np.stack([other - first for other in others], axis=-1))
        return np.sign((normals * (first - inner)).sum(axis=1))

    @lazy
    def boundary(self) -> tuple["Places", Samples]:
        """A quadrature of the boundary, with outward normals."""
        on_facet, weights = rule(self.dimension - 1, FINE)
        on_sides = barycentric(on_facet) @ self.element.nodes[self.element.side_corners]
        facets = np.arange(len(self.facet_cells)).repeat(len(weights))
        # The mesh keeps these places, and a cycle would keep both until a rare collection.
        places = Places(
            weakref.proxy(self),
            self.facet_cells[facets],
            on_sides[self.facet_sides].reshape(-1, self.dimension),
        )
        areas = self.area_vectors(on_facet)
        lengths = np.sqrt(np.einsum("fnd,fnd->fn", areas, areas))
        normals = (areas / lengths[:, :, None]).reshape(-1, self.dimension)
        return places, Samples(
            places.points, (lengths * weights).ravel(), normals, self.facet_origins[facets]
        )


@dataclass(frozen=True, eq=False)
class Places:
    """Points given by a cell and reference coordinates, where nodal fields (nodes, c) can be read."""

    mesh: Mesh
    cells: Indices
    local: Floats

    def __getitem__(self, chosen: Mask | Indices | slice) -> Self:
        return type(self)(self.mesh, self.cells[chosen], self.local[chosen])

    @property
    def regions(self) -> Indices:
        return self.mesh.regions[self.cells]

    @lazy
    def points(self) -> Floats:
        return self.values(self.mesh.points)

    def values(self, field: Floats) -> Floats:
        return self.interpolation @ field

    @property
    def depths(self) -> Floats:
        """The least barycentric coordinate of each, which is negative outside its cell."""
        return barycentric(self.local).min(axis=1)

    def linear_values(self, sampled: Floats) -> Floats:
        """Of a function that is linear in each cell, from (cells, n) at the points of `mesh.weights`."""
        known = barycentric(rule(self.mesh.dimension, EXACT_FOR_STIFFNESS)[0])
        return (barycentric(self.local) @ np.linalg.inv(known) * sampled[self.cells]).sum(axis=1)

    def values_by_region(self, field: Floats) -> Floats:
        """As `values`, for a field that is given at `mesh.region_nodes`."""
        shapes, nodes = self.interpolation, self.mesh.region_nodes[self.cells].ravel()
        return sparse.csr_matrix((shapes.data, nodes, shapes.indptr), (len(self.cells), len(field))) @ field

    def gradients(self, field: Floats) -> Floats:
        """(n, c, d)"""
        if len(self.cells) > CHUNK:
            starts = range(0, len(self.cells), CHUNK)
            return np.concatenate([self[start : start + CHUNK].gradients(field) for start in starts])
        slopes = self.mesh.element.gradients(self.local)
        both = np.concatenate([self.mesh.points[self._nodes], field[self._nodes]], axis=2)
        reference = both.transpose(0, 2, 1) @ slopes
        return reference[:, self.mesh.dimension :] @ invert(reference[:, : self.mesh.dimension])[0]

    def load(self, forces: Floats) -> Floats:
        """The nodal load of v ↦ Σ forces · v."""
        return self.interpolation.T @ forces

    @lazy
    def interpolation(self) -> sparse.csr_matrix:
        """(n, nodes)"""
        values = self.mesh.element.values(self.local)
        starts = np.arange(0, values.size + 1, values.shape[1])
        shape = (len(self.cells), len(self.mesh.points))
        return sparse.csr_matrix((values.ravel(), self._nodes.ravel(), starts), shape=shape)

    @property
    def _nodes(self) -> Indices:
        return self.mesh.cells[self.cells]


def _normal_to(tangents: Floats) -> Floats:
    """From (..., d, d - 1)."""
    if tangents.shape[-1] == 2:
        return np.cross(tangents[..., 0], tangents[..., 1])
    return tangents[..., ::-1, 0] * (1, -1)


def _corner_slopes(dimension: int) -> Floats:
    return np.vstack([-np.ones(dimension), np.eye(dimension)])
