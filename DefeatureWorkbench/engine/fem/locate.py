"""Finds the curved cell that holds a point."""

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask
from ..runtime.lazy import lazy
from ..runtime.store import Key, Store, digest
from ..solvers.blocks import invert
from .element import barycentric
from .mesh import Mesh, Places

CANDIDATES = (3, 16, 96)  # nearest cells to try, in rounds
NEAR_ENOUGH = -0.01  # a barycentric coordinate; points on a curved wall miss the mesh by about this
NEWTON_STEPS = 5
LAST_STEP = 1e-4  # it leaves an error of about its square
CHUNK = 20_000


class Locator:
    """Finds points in a mesh, or among some of its cells. One outside goes to the cell it misses least."""

    def __init__(self, mesh: Mesh, store: Store | None = None, among: Indices | None = None) -> None:
        self.mesh = mesh
        self._store = store or Store()
        self._cells = np.arange(len(mesh.cells)) if among is None else among

    def places(self, points: Floats) -> Places:
        """Where the points are. It is kept, since each load case and each later job asks for the same."""
        key = Key(Places, digest(points))
        found = self._store.get(
            key, lambda: self._search(points), lambda found: found.cells.nbytes + found.local.nbytes
        )
        return replace(found)  # or the stored one would grow by what is read through it

    def _search(self, points: Floats) -> Places:
        found = np.zeros(len(points), dtype=int)
        local = np.zeros(points.shape)
        depth = np.full(len(points), -np.inf)
        for count in CANDIDATES:
            missing = np.flatnonzero(depth < NEAR_ENOUGH)
            for start in range(0, len(missing), CHUNK):
                chunk = missing[start : start + CHUNK]
                cells, coordinates, depths = self._best_of(points[chunk], min(count, len(self._cells)))
                better = depths > depth[chunk]
                chunk = chunk[better]
                found[chunk], local[chunk], depth[chunk] = cells[better], coordinates[better], depths[better]
        return Places(self.mesh, self._cells[found], local)

    def nearest(self, points: Floats) -> Places:
        """As `places`, but a point outside is moved onto its cell, so that nothing is extrapolated."""
        places = self.places(points)
        shares = np.maximum(barycentric(places.local), 0)
        return replace(
            places,
            local=shares / shares.sum(axis=1, keepdims=True) @ self.mesh.element.nodes[: shares.shape[1]],
        )

    def misses(self, points: Floats) -> Floats:
        """(n, d): the way from each point to the mesh's skin, or zero for a point that lies inside."""
        places, ways = self.places(points), np.zeros(points.shape)
        outside = np.flatnonzero(places.depths < -1e-6)
        if len(outside):
            skin = self.mesh.boundary[1]
            nearest = self._skin_tree.query(points[outside])[1]
            normals = skin.normals[nearest]
            heights = ((points[outside] - skin.points[nearest]) * normals).sum(axis=1)
            ways[outside] = -np.maximum(heights, 0)[:, None] * normals
        return ways

    def origins(self, points: Floats) -> Indices:
        """The origin of the boundary facet that each point lies on."""
        places = self._skin.places(points)
        origins, penalty = (table[places.cells] for table in self._sides)
        return origins[np.arange(len(points)), (np.abs(barycentric(places.local)) + penalty).argmin(axis=1)]

    @lazy
    def _tree(self) -> cKDTree:
        return cKDTree(self.mesh.points[self.mesh.corners[self._cells]].mean(axis=1), balanced_tree=False)

    @lazy
    def _first_corners(self) -> Floats:
        return self.mesh.points[self.mesh.corners[self._cells, 0]]

    @lazy
    def _inverses(self) -> Floats:
        """Of the maps that the cells would have if they were straight."""
        others = self.mesh.points[self.mesh.corners[self._cells, 1:]]
        return invert((others - self._first_corners[:, None]).transpose(0, 2, 1))[0]

    @lazy
    def _sides(self) -> tuple[Indices, Floats]:
        """For each side of each cell: its origin, and infinity if it is no facet."""
        mesh = self.mesh
        origins, penalty = np.zeros(mesh.corners.shape, dtype=int), np.full(mesh.corners.shape, np.inf)
        origins[mesh.facet_cells, mesh.facet_sides] = mesh.facet_origins
        penalty[mesh.facet_cells, mesh.facet_sides] = 0
        return origins, penalty

    @lazy
    def _skin_tree(self) -> cKDTree:
        return cKDTree(self.mesh.boundary[1].points)

    @lazy
    def _skin(self) -> "Locator":
        return Locator(self.mesh, self._store.branch(), np.unique(self.mesh.facet_cells))

    def _best_of(self, points: Floats, count: int) -> tuple[Indices, Floats, Floats]:
        near = self._tree.query(points, count)[1].reshape(len(points), count)
        local = np.einsum("nkij,nkj->nki", self._inverses[near], points[:, None] - self._first_corners[near])
        rows = np.arange(len(points))
        best = barycentric(local).min(axis=2).argmax(axis=1)
        cells, local = near[rows, best], local[rows, best]
        if (curved := self._are_curved(cells)).any():
            local[curved] = self._refine(points[curved], self._cells[cells[curved]], local[curved])
        return cells, local, barycentric(local).min(axis=1)

    def _are_curved(self, found: Indices) -> Mask:
        mesh, (cells, inverse) = self.mesh, np.unique(found, return_inverse=True)
        nodes = mesh.points[mesh.cells[self._cells[cells]]]
        sag = nodes[:, mesh.dimension + 1 :] - nodes[:, mesh.element.edges].mean(axis=2)
        largest = np.abs(sag @ self._inverses[cells].transpose(0, 2, 1)).max(axis=(1, 2))
        return largest[inverse] > 1e-6

    def _refine(self, points: Floats, cells: Indices, guess: Floats) -> Floats:
        local, shape, active = guess.copy(), self.mesh.element, np.arange(len(points))
        nodes = self.mesh.points[self.mesh.cells[cells]].transpose(0, 2, 1)
        with np.errstate(all="ignore"):
            for _ in range(NEWTON_STEPS):
                miss = points[active] - np.einsum("ndk,nk->nd", nodes, shape.values(local[active]))
                step = np.einsum("nij,nj->ni", invert(nodes @ shape.gradients(local[active]))[0], miss)
                local[active] += step
                sizes = np.abs(step).max(axis=1)
                goes_on = ~(sizes < LAST_STEP)
                active, nodes, sizes = active[goes_on], nodes[goes_on], sizes[goes_on]
                if not len(active):
                    break
        # Outside a cell its map can fold over, and Newton's method then wanders.
        wandering = active[~(sizes < 0.01)]
        local[wandering] = guess[wandering]
        return local
