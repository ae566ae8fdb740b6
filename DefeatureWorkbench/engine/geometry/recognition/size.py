"""What is small enough to be a feature."""

from collections.abc import Collection

import numpy as np

from ..graph import Graph

_LIMB = 0.12  # of the part's diagonal


def is_limb(graph: Graph, faces: Collection[int]) -> bool:
    """Whether these faces, which enclose material, stand far out from those that they grow on."""
    roots = {
        graph.across(side)[0]
        for side in graph.rim(faces)
        if graph.turn(side) <= 0 and not graph.is_flush(side)
    }
    longest = _LIMB * graph.size
    return bool(roots) and any(
        all(graph.faces[root].gap(point) > longest for root in roots) for point in graph.points(faces)
    )


def box_volume(graph: Graph, faces: Collection[int]) -> float:
    """Of a tight box around these faces. It lies along their own edges, so it turns with the part."""
    points = graph.points(faces)
    largest = max(faces, key=lambda face: graph.faces[face].area)
    frames = [np.array([side.tangent, side.inward, side.normal]) for side in graph.sides(largest)[:8]]
    return float(min(np.prod(np.ptp(points @ frame.T, axis=0)) for frame in frames or [np.eye(3)]))
