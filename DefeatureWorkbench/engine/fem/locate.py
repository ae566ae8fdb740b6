"""Finds the curved cell that holds a point."""

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices
from ..lazy import lazy
from .element import barycentric, invert
from .mesh import Mesh, Places

CANDIDATES = (3, 16, 96)  # nearest cells to try, in rounds
NEAR_ENOUGH = -0.01  # a barycentric coordinate; points on a curved wall miss the mesh by about this
NEWTON_STEPS = 5
CHUNK = 20_000


class Locator:
    """A point outside the mesh goes to the cell that it misses least."""

    def __init__(self, mesh: Mesh, among: Indices | None = None) -> None:
        self.mesh = mesh
        self._cells = np.arange(len(mesh.cells)) if among is None else among
        corners = mesh.points[mesh.corners[self._cells]]
        self._first_corners = corners[:, 0]
        self._inverses = invert((corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1))[0]
        self._tree = cKDTree(corners.mean(axis=1))
        middles = mesh.points[mesh.cells[self._cells, mesh.dimension + 1 :]]
        sag = middles - corners[:, mesh.element.edges].mean(axis=2)
        self._curved = np.abs(sag @ self._inverses.transpose(0, 2, 1)).max(axis=(1, 2)) > 1e-6

    def __call__(self, points: Floats) -> Places:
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

    def origins(self, points: Floats) -> Indices:
        """The origin of the boundary facet that each point lies on."""
        places = self._skin(points)
        origins = np.zeros(self.mesh.corners.shape, dtype=int)
        penalty = np.full(self.mesh.corners.shape, np.inf)
        origins[self.mesh.facet_cells, self.mesh.facet_sides] = self.mesh.facet_origins
        penalty[self.mesh.facet_cells, self.mesh.facet_sides] = 0
        sides = (np.abs(barycentric(places.local)) + penalty[places.cells]).argmin(axis=1)
        return origins[places.cells, sides]

    @lazy
    def _skin(self) -> "Locator":
        return Locator(self.mesh, np.unique(self.mesh.facet_cells))

    def _best_of(self, points: Floats, count: int) -> tuple[Indices, Floats, Floats]:
        near = self._tree.query(points, count)[1].reshape(len(points), count)
        local = np.einsum("nkij,nkj->nki", self._inverses[near], points[:, None] - self._first_corners[near])
        rows = np.arange(len(points))
        best = barycentric(local).min(axis=2).argmax(axis=1)
        cells, local = near[rows, best], local[rows, best]
        if (curved := self._curved[cells]).any():
            local[curved] = self._refine(points[curved], self._cells[cells[curved]], local[curved])
        return cells, local, barycentric(local).min(axis=1)

    def _refine(self, points: Floats, cells: Indices, guess: Floats) -> Floats:
        local, shape = guess, self.mesh.element
        nodes = self.mesh.points[self.mesh.cells[cells]].transpose(0, 2, 1)
        with np.errstate(all="ignore"):
            for _ in range(NEWTON_STEPS):
                miss = points - np.einsum("ndk,nk->nd", nodes, shape.values(local))
                step = np.einsum("nij,nj->ni", invert(nodes @ shape.gradients(local))[0], miss)
                local = local + step
            # Outside a cell its map can fold over, and Newton's method then wanders.
            settled = np.abs(step).max(axis=1) < 0.01
        return np.where(settled[:, None], local, guess)
