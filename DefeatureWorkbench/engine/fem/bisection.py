"""Refines a curved mesh in place of meshing again: Rivara's bisection of the longest edge.

The finer mesh has the coarser one's shape and holds its fields exactly, and it takes a fraction of gmsh's
time. scikit-fem's own refinement knows neither curved cells nor the faces that facets lie on.
"""

from functools import cache

import numpy as np

from ..arrays import Floats, Indices, Mask
from .element import element
from .mesh import Mesh
from .topology import INNER, mesh_of, side_origins


def bisected(mesh: Mesh, cuts: Indices, values: Floats) -> tuple[Mesh, Floats]:
    """The mesh with each cell cut so many times, and some nodal values (nodes, c) at its nodes.

    As many cuts as there are dimensions halve a cell's size. Neighbours are cut as far as they must be.
    """
    dimension, nodes = mesh.dimension, _Nodes(np.hstack([mesh.points, values]))
    cells: Indices = mesh.cells.astype(np.int64)
    sides, regions = side_origins(mesh), mesh.regions
    while (chosen := (cuts > 0) | nodes.is_cut[cells[:, dimension + 1 :]].any(axis=1)).any():
        halves, their_sides = _halves(cells[chosen], sides[chosen], nodes, dimension)
        # Halves take their cell's place, so that neighbours stay together in memory.
        counts, renewed = 1 + chosen, chosen.repeat(1 + chosen)
        cells, sides, regions, cuts = (
            each.repeat(counts, axis=0) for each in (cells, sides, regions, cuts - chosen)
        )
        cells[renewed], sides[renewed] = halves, their_sides
    finer, order = mesh_of(nodes.data[:, :dimension], cells, regions, sides)
    return finer, nodes.data[order, dimension:]


class _Nodes:
    """The coordinates and values of all nodes so far. Cells that share a new edge get one middle for it."""

    def __init__(self, data: Floats) -> None:
        self.data = data
        self.is_cut: Mask = np.zeros(len(data), dtype=bool)  # a middle that has become a corner
        self._middles: dict[int, int] = {}

    def middles(self, ends: Indices, data: Floats) -> Indices:
        """The nodes in the middle of these new edges (n, 2). Those not yet known get this data."""
        keys, first, inverse = np.unique(
            ends.min(axis=1) << 32 | ends.max(axis=1), return_index=True, return_inverse=True
        )
        numbers = np.array([self._middles.get(key, -1) for key in keys.tolist()])
        fresh = numbers < 0
        numbers[fresh] = len(self.data) + np.arange(fresh.sum())
        self._middles.update(zip(keys[fresh].tolist(), numbers[fresh].tolist(), strict=True))
        self.data = np.vstack([self.data, data[first[fresh]]])
        self.is_cut = np.pad(self.is_cut, (0, fresh.sum()))
        return numbers[inverse]


def _halves(cells: Indices, sides: Indices, nodes: _Nodes, dimension: int) -> tuple[Indices, Indices]:
    """Two cells for each of these, with the origins of their sides."""
    edges, corners = element(dimension).edges, dimension + 1
    ends = nodes.data[cells[:, edges], :dimension]
    lengths = ((ends[:, :, 0] - ends[:, :, 1]) ** 2).sum(axis=2).astype(np.float32)
    # Both cells at a side must cut it alike, so equal lengths go by the middles' numbers.
    longest = np.where(lengths == lengths.max(axis=1, keepdims=True), cells[:, corners:], -1).argmax(axis=1)
    nodes.is_cut[cells[np.arange(len(cells)), corners + longest]] = True

    sources, weights = (table[longest] for table in _halving(dimension))
    halves = np.take_along_axis(cells[:, None], np.maximum(sources, 0), axis=2)
    parent, half, node = np.nonzero(sources < 0)
    halves[parent, half, node] = nodes.middles(
        np.take_along_axis(halves[parent, half], edges[node - corners], axis=1),
        np.einsum("nk,nkc->nc", weights[parent, half, node], nodes.data[cells[parent]]),
    )
    their_sides = sides.repeat(2, axis=0)
    their_sides[np.arange(len(their_sides)), edges[longest].ravel()] = INNER
    return halves.reshape(-1, cells.shape[1]), their_sides


@cache
def _halving(dimension: int) -> tuple[Indices, Floats]:
    """For each edge, each of its ends, and each node of the half that keeps this end: the cell's own node
    that it is, or -1; and the cell's shape functions there."""
    shape, weights = element(dimension), []
    for middle, ends in enumerate(shape.edges, dimension + 1):
        for dropped in ends[::-1]:
            corners = shape.nodes[: dimension + 1].copy()
            corners[dropped] = shape.nodes[middle]
            weights.append(shape.values(np.vstack([corners, corners[shape.edges].mean(axis=1)])))
    found = np.reshape(weights, (len(shape.edges), 2, len(shape.nodes), -1))
    return np.where(found.max(axis=3) == 1, found.argmax(axis=3), -1), found
