"""The plane through a fluid that shows most of its flow."""

import numpy as np

from ..arrays import Floats, Indices
from ..fem.mesh import Mesh, Places

QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # of a quadratic triangle
SIDES = [[0, 1, 3], [1, 2, 4], [2, 0, 5]]  # each with its ends, then its middle
MOST_SPLIT = 4000  # triangles that are worth quartering
BETTER = 1.05  # what a plane must gain over a plainer one

# By the number of a tetrahedron's corners below a plane, those coming first: the edges that each triangle
# of the cut has its corners on.
_CUTS = {
    1: [[(0, 1), (0, 2), (0, 3)]],
    2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
    3: [[(0, 3), (1, 3), (2, 3)]],
}


def cut_along_flow(mesh: Mesh, velocity: Floats) -> tuple[Places, Indices]:
    """Places on that plane, and triangles of them. A planar flow is its own cut."""
    cells: Indices
    if mesh.dimension == 2:
        cells, local = np.arange(len(mesh.cells)), np.tile(mesh.element.nodes[:3], (len(mesh.cells), 1, 1))
    else:
        cells, local = _best_cut(mesh, velocity)
    for _ in range(2):
        if len(cells) <= MOST_SPLIT:
            nodes = np.concatenate([local, (local + np.roll(local, -1, axis=1)) / 2], axis=1)
            cells, local = cells.repeat(4), nodes[:, QUARTERS].reshape(-1, 3, mesh.dimension)
    return _places(mesh, cells, local), np.arange(3 * len(cells)).reshape(-1, 3)


def _best_cut(mesh: Mesh, velocity: Floats) -> tuple[Indices, Floats]:
    """Of the planes across the global and the flow's own axes, that with the largest integral of speed."""
    places, volumes = mesh.interior(1)
    speeds = np.linalg.norm(places.values(velocity), axis=1)
    weights = speeds * np.abs(volumes)
    centre = weights @ places.points / weights.sum()
    offsets = places.points - centre
    own_axes = np.linalg.eigh((weights * offsets.T) @ offsets)[1].T
    # The centre of a bent passage may lie outside it.
    planes = [
        (point, normal)
        for point in (centre, places.points[speeds.argmax()])
        for normal in (*np.eye(3)[::-1], *own_axes)
    ]
    cuts = [_cut(mesh, (mesh.points - point) @ normal) for point, normal in planes]
    scores = np.array([_speed_integral(mesh, velocity, *cut) for cut in cuts])
    return cuts[int((BETTER * scores >= scores.max()).argmax())]


def _cut(mesh: Mesh, heights: Floats) -> tuple[Indices, Floats]:
    """The triangles where a nodal height is zero: their cells, and their corners' reference coordinates."""
    order = np.argsort(heights[mesh.corners], axis=1)
    heights = np.take_along_axis(heights[mesh.corners], order, axis=1)
    cells, triangles = [], []
    for count, cuts in _CUTS.items():
        crossed = np.flatnonzero((heights < 0).sum(axis=1) == count)
        height, corners = heights[crossed], mesh.element.nodes[order[crossed]]
        for below, above in np.transpose(cuts, (0, 2, 1)):
            share = (height[:, below] / (height[:, below] - height[:, above]))[:, :, None]
            cells.append(crossed)
            triangles.append((1 - share) * corners[:, below] + share * corners[:, above])
    return np.concatenate(cells), np.concatenate(triangles)


def _speed_integral(mesh: Mesh, velocity: Floats, cells: Indices, local: Floats) -> float:
    if not len(cells):
        return 0.0
    first, second, third = _places(mesh, cells, local).points.reshape(-1, 3, 3).transpose(1, 0, 2)
    areas = np.linalg.norm(np.cross(second - first, third - first), axis=1) / 2
    return float(areas @ np.linalg.norm(Places(mesh, cells, local.mean(axis=1)).values(velocity), axis=1))


def _places(mesh: Mesh, cells: Indices, local: Floats) -> Places:
    return Places(mesh, cells.repeat(3), local.reshape(-1, mesh.dimension))
