"""Slots, notches, grooves and ribs: what is bounded by convex edges alone, or by concave ones alone."""

from collections.abc import Iterator

from ..graph import Graph
from .candidate import Candidate
from .loops import kind_of
from .size import box_volume, is_limb

_MOST_OF_THE_SKIN = 0.15


def regions(graph: Graph) -> Iterator[Candidate]:
    largest = _MOST_OF_THE_SKIN * sum(face.area for face in graph.faces.values())
    for sign in (-1, 1):
        for faces in graph.groups(graph.faces, lambda side, sign=sign: sign * graph.turn(side) >= 0):  # type: ignore[misc]
            if sum(graph.faces[face].area for face in faces) > largest or not _encloses(graph, faces, sign):
                continue
            if sign < 0 or not is_limb(graph, faces):
                volume = box_volume(graph, faces)
                yield Candidate(kind_of(graph, faces, sign), faces, volume, sign, guess=True)


def _encloses(graph: Graph, faces: frozenset[int], sign: int) -> bool:
    """Whether it has walls that face each other, or for a boss, that face away. A mere step has none."""
    normals = [normal for face in faces for normal in graph.faces[face].samples[1][::4]]
    bends = any(
        sign * graph.turn(side) > 0 or sign * side.curvature > 0 for f in faces for side in graph.sides(f)
    )
    return bends and any(a @ b < -0.1 for a in normals for b in normals)
