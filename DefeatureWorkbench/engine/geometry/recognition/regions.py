"""Slots, notches, grooves and ribs: what is bounded by convex edges alone, or by concave ones alone."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..shapes.graph import Graph, Side
from .candidate import Candidate
from .loops import inner_loops, kind_of
from .size import box_volume, is_limb

_MOST_OF_THE_SKIN = 0.15


def regions(graph: Graph) -> Iterator[Candidate]:
    largest = _MOST_OF_THE_SKIN * sum(face.area for face in graph.faces.values())
    for sign in (-1, 1):
        for faces in graph.groups(graph.faces, partial(_stays_within, graph, sign)):
            if sum(graph.faces[face].area for face in faces) > largest or not _bends(graph, faces, sign):
                continue
            if sign < 0 or _is_rib(graph, faces):
                yield Candidate(
                    kind_of(graph, faces, sign), faces, box_volume(graph, faces), sign, guess=True
                )


def _stays_within(graph: Graph, sign: int, side: Side) -> bool:
    return sign * graph.turn(side) >= 0


def _bends(graph: Graph, faces: frozenset[int], sign: int) -> bool:
    sides = [side for face in faces for side in graph.sides(face)]
    return any(sign * graph.turn(side) > 0 or sign * side.curvature * graph.size > 1 for side in sides)


def _is_rib(graph: Graph, faces: frozenset[int]) -> bool:
    """Its walls face away from each other, and nothing stands on it."""
    normals = np.concatenate([graph.faces[face].samples[1] for face in faces])
    carries = any(True for face in faces for _ in inner_loops(graph, face))
    return (normals @ normals.T).min() < -0.1 and not carries and not is_limb(graph, faces)
