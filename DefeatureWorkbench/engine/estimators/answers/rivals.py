"""Other places that a finer mesh may raise above the highest: a second limb, or a small source of heat."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ...arrays import Floats
from ...fem.mesh import Mesh

LEVELS = np.arange(0.95, 0.2, -0.05)  # shares of the way from the lowest to the highest


def lesser_summits(mesh: Mesh, heights: Floats) -> Iterator[Floats]:
    """The tops of the hills that a valley parts from all higher ones, the highest first."""
    heights = heights[: mesh.corner_count]
    edges = sparse.csr_matrix(mesh.from_corners.T @ mesh.from_corners)
    known = {int(heights.argmax())}
    for level in heights.min() + LEVELS * np.ptp(heights):
        above = np.flatnonzero(heights >= level)
        above = above[np.argsort(-heights[above], kind="stable")]
        hills = connected_components(edges[above][:, above], directed=False)[1]
        for top in above[np.sort(np.unique(hills, return_index=True)[1])].tolist():
            # A top that only just reaches the level may be a ripple on a slope.
            if top not in known and heights[top] >= level + 0.02 * np.ptp(heights):
                known.add(top)
                yield mesh.points[top]
