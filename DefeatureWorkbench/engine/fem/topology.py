"""Builds a Mesh from loose cells, and answers what is connected to what."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats, Indices, Mask
from ..geometry.origins import RIM
from .element import element
from .mesh import Mesh

SHARP = np.radians(20)  # flatter kinks than this are taken for the mesh's, not the part's
INNER = RIM - 1  # in place of an origin, for a side between two cells


@dataclass(frozen=True, eq=False)
class Complex:
    """The cells of several solids, and the facets on all their faces, inner ones too."""

    points: Floats
    cells: Indices
    solids: Indices  # of each cell
    regions: Indices  # of each solid
    facets: Indices  # corners only
    faces: Indices  # of each facet
    origins: Indices  # of each face

    def mesh(self, chosen: Mask | slice = slice(None)) -> tuple[Mesh, Indices, Indices]:
        """The mesh of some cells, the number that each of its nodes has here, and its facets' faces."""
        dimension = self.points.shape[1]
        cells = self.cells[chosen]
        sides = cells[:, element(dimension).side_corners].reshape(-1, dimension)
        on_faces = np.zeros(len(self.points), dtype=bool)
        on_faces[self.facets] = True
        candidates = np.flatnonzero(on_faces[sides].all(axis=1))
        rank = np.cumsum(on_faces) - 1
        keys, known = (_keys(rank[corners], rank[-1] + 1) for corners in (sides[candidates], self.facets))
        keys, first, counts = np.unique(keys, return_index=True, return_counts=True)
        _, outer, facets = np.intersect1d(keys[counts == 1], known, return_indices=True)
        facet_cells, facet_sides = np.divmod(candidates[first[counts == 1][outer]], dimension + 1)

        cells, nodes = _renumbered(cells, dimension)
        faces, regions = self.faces[facets], self.regions[self.solids[chosen]]
        return (
            Mesh(self.points[nodes], cells, regions, facet_cells, facet_sides, self.origins[faces]),
            nodes,
            faces,
        )


def side_origins(mesh: Mesh) -> Indices:
    """(cells, sides): the origin of each side that is a facet, and INNER for the others."""
    origins = np.full(mesh.corners.shape, INNER)
    origins[mesh.facet_cells, mesh.facet_sides] = mesh.facet_origins
    return origins


def mesh_of(points: Floats, cells: Indices, regions: Indices, sides: Indices) -> tuple[Mesh, Indices]:
    """The mesh of cells whose sides have these origins, and each of its nodes' number among the points."""
    cells, nodes = _renumbered(cells, points.shape[1])
    facet_cells, facet_sides = np.nonzero(sides != INNER)
    return Mesh(points[nodes], cells, regions, facet_cells, facet_sides, sides[sides != INNER]), nodes


def excerpt_of(mesh: Mesh, chosen: Indices) -> tuple[Mesh, Indices]:
    """The same for some of a mesh's cells. Where they are cut from the others, they have a rim."""
    cells, sides = mesh.cells[chosen], side_origins(mesh)[chosen]
    corners = np.unique(cells[:, mesh.element.side_corners], return_inverse=True)[1]
    keys = _keys(corners.reshape(-1, mesh.dimension), corners.max() + 1)
    _, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    sides[(counts[inverse] == 1).reshape(sides.shape) & (sides == INNER)] = RIM
    return mesh_of(mesh.points, cells, mesh.regions[chosen], sides)


def islands(mesh: Mesh) -> Indices:
    """For each node, the number of the connected piece that it is in."""
    edges = mesh.from_corners
    labels = connected_components(edges.T @ edges, directed=False)[1]
    return labels[edges.indices[edges.indptr[:-1]]]


def kinks(mesh: Mesh, among: Mask, concave: bool, sharp: float = SHARP) -> Indices:
    """The nodes at which two of these facets meet in a sharp concave edge, or a convex one."""
    d = mesh.dimension
    # Two facets share one edge's middle node in 3D, and one corner in 2D.
    joints = slice(3, 6) if d == 3 else slice(2)
    facets, nodes = np.flatnonzero(among).repeat(d), mesh.facet_nodes[among, joints].ravel()
    local = mesh.element.nodes[mesh.element.side_nodes[-1, joints], :-1]
    normals = _unit(mesh.area_vectors(local)[among].reshape(-1, d))
    inward = mesh.facet_centres[facets] - mesh.points[nodes]
    inward = _unit(inward - normals * (inward * normals).sum(axis=1, keepdims=True))
    order = np.argsort(nodes, kind="stable")
    paired = np.flatnonzero(np.diff(nodes[order]) == 0)
    one, other = order[paired], order[paired + 1]
    angles = np.arccos((normals[one] * normals[other]).sum(axis=1).clip(-1, 1))
    # Coarse cells crease a curved face, so a whole edge between two faces must be sharp on average.
    faces = np.sort(mesh.facet_origins[facets[np.stack([one, other], axis=1)]], axis=1)
    edges = np.unique(faces @ (1, np.ptp(mesh.facet_origins) + 1), return_inverse=True)[1]
    mean = (np.bincount(edges, angles) / np.bincount(edges))[edges]
    kinked = (angles > sharp) & ((faces[:, 0] <= 0) | (faces[:, 0] != faces[:, 1]) & (mean > sharp))
    inner = (normals[one] * inward[other] + normals[other] * inward[one]).sum(axis=1) > 0
    return nodes[one[kinked & (inner == concave)]]


def seams(mesh: Mesh, among: Mask) -> Indices:
    """The nodes that these facets have in more than one region."""
    regions = mesh.regions[mesh.facet_cells]
    if not np.ptp(regions):
        return np.zeros(0, dtype=int)
    nodes = [mesh.nodes_on(among & (regions == region)) for region in np.unique(regions)]
    return np.flatnonzero(np.bincount(np.concatenate(nodes)) > 1)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _keys(corners: Indices, count: int) -> Indices:
    return np.ravel_multi_index(tuple(np.sort(corners, axis=1).T), (count,) * corners.shape[1])


def _renumbered(cells: Indices, dimension: int) -> tuple[Indices, Indices]:
    """The cells with their nodes counted from 0, corners first; and each of those nodes' old number."""
    corners, middles = cells[:, : dimension + 1], cells[:, dimension + 1 :]
    nodes = np.concatenate([_in_order_of_use(corners), _in_order_of_use(middles)])
    number = np.zeros(nodes.max() + 1, dtype=np.int32)
    number[nodes] = np.arange(len(nodes))
    return number[cells], nodes


def _in_order_of_use(nodes: Indices) -> Indices:
    """Neighbouring cells then read neighbouring memory."""
    unique, first = np.unique(nodes, return_index=True)
    return unique[np.argsort(first)]
