"""Removes rounds and chamfers by shrinking each strip to an edge, and each end or corner to a vertex.

The new topology follows from the old one, so no boolean is needed, and a whole network goes at once.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from OCC.Core.TopoDS import TopoDS_Vertex

from ...arrays import Floats
from ..recognition.blends import banks_of
from ..shapes.brep import point_on
from ..shapes.components import components
from ..shapes.graph import Graph, Side
from .change import Change, Failure
from .curves import APART, Track, common_edge, meeting, new_vertex, position
from .surgery import Surgery


@dataclass(frozen=True)
class _Stretch:
    """One edge of a strip's bank, from the lower to the higher coordinate along the strip."""

    side: Side
    shares: tuple[float, float]
    coordinates: tuple[float, float]
    vertices: tuple[int, int]

    def share(self, coordinate: float) -> float:
        return float(np.interp(coordinate, self.coordinates, self.shares))


_Banks = tuple[list[_Stretch], list[_Stretch]]  # the strip's own sides run up the first, and down the second


def collapse(graph: Graph, faces: frozenset[int], strips: Mapping[int, Floats]) -> Change:
    return _Collapse(graph, faces, strips).change()


class _Collapse:
    def __init__(self, graph: Graph, faces: frozenset[int], strips: Mapping[int, Floats]) -> None:
        self._graph = graph
        self._surgery = Surgery(graph, faces)
        self._stumps = self._surgery.stumps()
        # A strip that rolls on another one has nothing left to follow, and shrinks to a vertex too.
        banks = (self._banks(face, along) for face, along in strips.items())
        self._strips = [pair for pair in banks if all(pair)]
        lasting = {stretch.side.edge for pair in self._strips for bank in pair for stretch in bank}
        links: dict[int, list[int]] = defaultdict(list)
        for side in (side for face in sorted(faces) for side in graph.sides(face)):
            for vertex in graph.ends(side):
                links[vertex] += [] if side.edge in lasting else [side.edge]
        self._clusters = components(links)
        self._cluster = {vertex: index for index, group in enumerate(self._clusters) for vertex in group}

    def change(self) -> Change:
        if not self._strips:
            raise Failure(APART)
        courses = [self._course(banks) for banks in self._strips]
        vertices = self._vertices(courses)
        for banks, course in zip(self._strips, courses, strict=True):
            for (low, first), (high, second) in pairwise(course):
                if vertices[first] is not vertices[second] or len(course) == 2 and first == second:
                    self._add_edge(banks, (low, high), vertices[first], vertices[second])
        stumps = {side.edge: side for ends in self._stumps.values() for side, _ in ends}
        for side in stumps.values():
            old = self._graph.ends(side)
            self._extend(
                side,
                [vertices[self._cluster[v]] if v in self._cluster else self._graph.vertices[v] for v in old],
            )
        return self._surgery.finish()

    def _banks(self, face: int, along: Floats) -> _Banks:
        graph = self._graph
        found: _Banks = ([], [])
        for bank, sides, step in zip(found, banks_of(graph, face, along), (1, -1), strict=True):
            for side in sides:
                if graph.across(side)[0] not in self._surgery.gone:
                    (low, first), (high, second) = sorted(
                        (float(side.face.uv_on(side.shape, s) @ along), s) for s in (0, 1)
                    )
                    start, end = graph.ends(side)[::step]
                    bank.append(_Stretch(side, (first, second), (low, high), (start, end)))
            bank.sort(key=lambda stretch: stretch.coordinates)
        return found

    def _course(self, banks: _Banks) -> list[tuple[float, int]]:
        """The clusters that its new edges pass through, each with its coordinate along the strip."""
        starts, ends = ({self._cluster[bank[i].vertices[i]] for bank in banks} for i in (0, -1))
        if len(starts) > 1 or len(ends) > 1:
            raise Failure(APART)
        low = max(bank[0].coordinates[0] for bank in banks)
        high = min(bank[-1].coordinates[1] for bank in banks)
        between = {
            self._cluster[stretch.vertices[0]]: stretch.coordinates[0]
            for bank in banks
            for before, stretch in pairwise(bank)
            if self._stumps[stretch.vertices[0]] or before.vertices[1] != stretch.vertices[0]
        }
        inner = sorted((coordinate, cluster) for cluster, coordinate in between.items())
        return [(low, starts.pop()), *inner, (high, ends.pop())]

    def _vertices(self, courses: list[list[tuple[float, int]]]) -> dict[int, TopoDS_Vertex]:
        """Where the faces around each cluster meet. Clusters that come to one place share a vertex."""
        graph, tolerance = self._graph, self._surgery.tolerance
        around = defaultdict(set)
        for side in self._surgery.rim:
            for vertex in graph.ends(side):
                around[self._cluster[vertex]].add(graph.across(side)[0])
        for banks, course in zip(self._strips, courses, strict=True):
            for coordinate, cluster in course[1:-1]:
                around[cluster] |= {graph.across(_at(bank, coordinate).side)[0] for bank in banks}
        found: dict[int, TopoDS_Vertex] = {}
        places = np.empty((0, 3))
        for cluster in sorted({cluster for course in courses for _, cluster in course}):
            old = [graph.vertices[vertex] for vertex in self._clusters[cluster]]
            sides = [side for vertex in self._clusters[cluster] for side, _ in self._stumps.get(vertex, ())]
            tracks = [track for side in sides if (track := Track.of(side.shape, graph.tolerance))]
            faces = [graph.faces[face] for face in sorted(around[cluster])]
            place = meeting(np.mean([position(vertex) for vertex in old], axis=0), faces, tracks, tolerance)
            twins = np.flatnonzero(np.linalg.norm(places - place, axis=1) < 10 * graph.tolerance)
            # An edge may shrink to its far end, as at the small face that closes a fillet.
            far = [graph.vertices[v] for side in sides for v in graph.ends(side) if v not in self._cluster]
            unmoved = [
                vertex
                for vertex in old + far
                if np.linalg.norm(position(vertex) - place) < 10 * graph.tolerance
            ]
            found[cluster] = (
                list(found.values())[twins[0]] if len(twins) else unmoved[0] if unmoved else new_vertex(place)
            )
            places = np.vstack([places, place])
        if any(self._stumps[vertex] and self._cluster[vertex] not in found for vertex in self._stumps):
            raise Failure(APART)
        return found

    def _add_edge(
        self, banks: _Banks, span: tuple[float, float], start: TopoDS_Vertex, end: TopoDS_Vertex
    ) -> None:
        graph, middle = self._graph, sum(span) / 2
        stretches = [_at(bank, middle) for bank in banks]
        supports = [graph.across(stretch.side) for stretch in stretches]
        guides = np.array(
            [np.mean([_point(bank, at) for bank in banks], axis=0) for at in np.linspace(*span, 5)]
        )
        chord = guides[-1] - guides[0]
        is_bent = np.linalg.norm(chord) < 0.95 * np.linalg.norm(np.diff(guides, axis=0), axis=1).sum()
        if not is_bent and span[1] > span[0] and chord @ (position(end) - position(start)) <= 0:
            raise Failure("The edge in its place would run backwards.")
        faces = [side.face for _, side in supports]
        edge = common_edge(faces, start, list(guides[1:-1]) if is_bent else (), end, self._surgery.tolerance)
        for stretch, (face, side), use in zip(stretches, supports, (edge.Reversed(), edge), strict=True):
            self._surgery.add(face, use, 0.5, side.face.uv_on(side.shape, stretch.share(middle)))

    def _extend(self, side: Side, new: list[TopoDS_Vertex]) -> None:
        """Carry an edge that stays on to its new vertices."""
        graph, surgery = self._graph, self._surgery
        old = [graph.vertices[vertex] for vertex in graph.ends(side)]
        moved = [is_end for is_end in (0, 1) if not old[is_end].IsSame(new[is_end])]
        gap = np.linalg.norm(position(old[0]) - position(old[1]))
        if new[0].IsSame(new[1]) and side.length < 2 * gap:  # a longer one has closed into a ring
            surgery.drop(side)
            return
        if moved and (track := Track.of(side.shape, graph.tolerance)):
            surgery.drop(side)
            surgery.add_beside(side, track.edge(*new), 0.5, 0.5)
            return
        faces = side.face, graph.across(side)[1].face
        for is_end in moved:
            start, end = (old[1], new[1]) if is_end else (new[0], old[0])
            surgery.add_beside(
                side, common_edge(faces, start, (), end, surgery.tolerance), 1 - is_end, is_end
            )


def _at(bank: list[_Stretch], coordinate: float) -> _Stretch:
    return next((stretch for stretch in bank if coordinate <= stretch.coordinates[1]), bank[-1])


def _point(bank: list[_Stretch], coordinate: float) -> Floats:
    stretch = _at(bank, coordinate)
    return point_on(stretch.side.shape, stretch.share(coordinate))
