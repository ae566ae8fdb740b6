"""What is small enough to be a feature."""

from collections.abc import Collection, Sequence

import numpy as np

from ...arrays import Floats
from ..shapes.brep import point_on
from ..shapes.graph import Graph, Side

NEAR_MISS = 3.0  # times the size limit: up to here, the user is told of a hole that was left in

# How far a limb stands out, as shares of the part's diagonal.
_LIMB = 0.12
_THIN_LIMB = 0.07  # if that is over twice its thickness


def is_limb(graph: Graph, faces: Collection[int]) -> bool:
    """Whether these faces, which enclose material, stand far out from the box around their root."""
    root = [side for side in graph.rim(faces) if graph.turn(side) <= 0 and not graph.is_flush(side)]
    if not root:
        return False
    footprint = np.array([point_on(side.shape, share / 8) for side in root for share in range(9)])
    frame = _tightest(footprint, [graph.across(side)[1] for side in root])
    points, footprint = graph.points(faces) @ frame.T, footprint @ frame.T
    reach = np.linalg.norm(points - points.clip(footprint.min(axis=0), footprint.max(axis=0)), axis=1).max()
    if reach < _THIN_LIMB * graph.size:
        return False
    others = set(faces) - {graph.owner(side) for side in root if not graph.turn(side)}  # without a fillet
    return reach > _LIMB * graph.size or reach > 2 * _box_sides(graph, others or faces).min()


def box_volume(graph: Graph, faces: Collection[int]) -> float:
    return float(np.prod(_box_sides(graph, faces)))


def _box_sides(graph: Graph, faces: Collection[int]) -> Floats:
    points = graph.points(faces)
    largest = max(faces, key=lambda face: graph.faces[face].area)
    return np.ptp(points @ _tightest(points, graph.sides(largest)).T, axis=0)


def _tightest(points: Floats, sides: Sequence[Side]) -> Floats:
    """The axes of a box around the points. They follow the part's own edges, so they turn with it."""
    frames = [np.array([side.tangent, side.inward, side.normal]) for side in sides[:8]] or [np.eye(3)]
    return min(frames, key=lambda frame: np.ptp(points @ frame.T, axis=0).sum())
