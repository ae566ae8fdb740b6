"""Gives two skins the same vertices and edges where theirs coincide, splitting edges as need be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FORWARD, TopAbs_REVERSED, TopAbs_VERTEX, TopAbs_WIRE
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape
from scipy.spatial import KDTree

from ..shapes.brep import Numbering, compound, explore, filled, overlap
from ..shapes.course import Course
from ..shapes.curves import new_vertex, position
from ..shapes.face import Face
from ..shapes.pcurves import hand_over

_FULL, _SIMPLIFIED, _LOOSE = 1, 2, 4  # the bits of what a vertex or an edge belongs to


class Stitching:
    """Nothing of one skin is joined to more of the same skin. Loose edges and vertices may join either."""

    def __init__(
        self, full: TopoDS_Shape, simplified: TopoDS_Shape, loose: Sequence[TopoDS_Shape], tolerance: float
    ) -> None:
        self._tolerance = tolerance
        shapes = {_SIMPLIFIED: simplified, _FULL: full, _LOOSE: compound(loose)}
        self._vertices, self._vertex_bits = _numbered(shapes, TopAbs_VERTEX)
        self._old, bits = _numbered(shapes, TopAbs_EDGE)
        self._points = np.array([position(vertex) for vertex in self._vertices])
        self._reaches = np.array([BRep_Tool.Tolerance(vertex) for vertex in self._vertices])
        self._kept = self._merged()
        self._is_kept = self._kept == np.arange(len(self._kept))
        self.edges = Numbering(compound([]), TopAbs_EDGE)
        self.courses: dict[int, Course] = {}  # by the edges' numbers. An edge without length has none
        self._bits: dict[int, int] = defaultdict(int)
        self._between: dict[frozenset[int], list[int]] = defaultdict(list)
        # For each old edge: its parts, each with the edge that stands for it and runs the same way.
        self._parts = [
            list(self._split(edge.Oriented(TopAbs_FORWARD), b))
            for edge, b in zip(self._old, bits, strict=True)
        ]

    @property
    def loose(self) -> set[int]:
        """The edges that came from loose ones, and from neither skin."""
        return {number for number, bits in self._bits.items() if bits == _LOOSE}

    def missing_vertices(self) -> list[TopoDS_Shape]:
        """Where an edge of one skin crosses one of the other, as a seam that has moved may cross a hole."""
        old, new = (
            [self.courses[n] for n in self.courses if self._bits[n] == bit] for bit in (_FULL, _SIMPLIFIED)
        )
        boxes = np.reshape([course.box for course in old], (-1, 2, 3))
        return [
            new_vertex(point)
            for course in new
            for index in np.flatnonzero(overlap(boxes, course.box))
            for point in course.crossings(old[index], self._tolerance)
        ]

    def restitched(self, face: TopoDS_Face) -> TopoDS_Face:
        """A forward face with the common edges in place of its own."""
        parts = {
            number: self._parts[number - 1] for number in map(self._old.number, explore(face, TopAbs_EDGE))
        }
        if all(found[0][1].IsSame(self._old[number]) for number, found in parts.items()):
            return face
        surface = Face(face)
        for part, common in (pair for found in parts.values() for pair in found):
            if not part.IsSame(common):
                hand_over(part, common, surface)
        wires = []
        for wire in explore(face, TopAbs_WIRE):
            uses = (
                common.Composed(use.Orientation())
                for use in explore(wire, TopAbs_EDGE)
                for _, common in parts[self._old.number(use)]
            )
            wires.append(filled(wire.Oriented(TopAbs_FORWARD).EmptyCopied(), uses))
            wires[-1].Closed(True)
        return filled(face.EmptyCopied(), wires)

    def _merged(self) -> np.ndarray:
        """For each vertex, the one that stands for it. The closest are merged first."""
        points, reaches, bits = self._points, self._reaches, self._vertex_bits
        pairs = KDTree(points).query_pairs(2 * reaches.max() + self._tolerance, output_type="ndarray")
        gaps = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
        kept = np.arange(len(points))
        for index in np.argsort(gaps, kind="stable"):
            first, second = kept[pairs[index, 0]], pairs[index, 1]
            gap = float(np.linalg.norm(points[first] - points[second]))
            is_free = kept[second] == second and not bits[first] & bits[second] & ~_LOOSE
            if is_free and first != second and gap <= reaches[first] + reaches[second] + self._tolerance:
                kept[kept == second] = first
                bits[first] |= bits[second]
                self._widen(first, gap + reaches[second])
        return kept

    def _widen(self, vertex: int, reach: float) -> None:
        """Only in the shape. Later matches go by the old reach, so that none feeds on another."""
        BRep_Builder().UpdateVertex(self._vertices[int(vertex) + 1], 1.001 * reach)

    def _split(self, edge: TopoDS_Edge, bits: int) -> Iterator[tuple[TopoDS_Edge, TopoDS_Edge]]:
        ends = {each.Orientation(): self._vertices.number(each) - 1 for each in explore(edge, TopAbs_VERTEX)}
        old = [ends[TopAbs_FORWARD], ends[TopAbs_REVERSED]]
        course = None if BRep_Tool.Degenerated(edge) else Course(edge)
        first, last = zip(BRep_Tool.Range(edge), self._kept[old].tolist(), strict=True)
        stops = [first, *sorted(self._stops(course, bits, (first[1], last[1])) if course else ()), last]
        for (low, start), (high, end) in pairwise(stops):
            part = edge
            if len(stops) > 2 or [start, end] != old:
                vertices = self._vertices[start + 1], self._vertices[end + 1]
                part = filled(
                    edge.EmptyCopied(),
                    map(TopoDS_Shape.Oriented, vertices, (TopAbs_FORWARD, TopAbs_REVERSED)),
                )
                if len(stops) > 2:
                    BRep_Builder().Range(part, low, high)
            if course:
                yield (
                    part,
                    self._common(part, course if len(stops) == 2 else Course(part), {start, end}, bits),
                )
            else:
                self.edges.add(part)
                yield part, part

    def _stops(self, course: Course, bits: int, ends: tuple[int, int]) -> Iterator[tuple[float, int]]:
        """The vertices of others that lie on it, with their parameters."""
        reaches = self._reaches + course.tolerance + self._tolerance
        low, high = course.box
        is_near = ((low - reaches[:, None] <= self._points) & (self._points <= high + reaches[:, None])).all(
            axis=1
        )
        is_foreign = (self._vertex_bits & bits != bits) | (bits == _LOOSE)
        for vertex in np.flatnonzero(is_near & is_foreign & self._is_kept).tolist():
            gaps = np.linalg.norm(course.points - self._points[vertex], axis=1)
            if vertex not in ends and gaps.min() < course.spacing + reaches[vertex] < np.inf:
                knot, gap = course.foot(self._points[vertex])
                if gap <= reaches[vertex] < gaps[[0, -1]].min():
                    self._widen(vertex, gap + course.tolerance)
                    yield knot, vertex

    def _common(self, edge: TopoDS_Edge, course: Course, ends: set[int], bits: int) -> TopoDS_Edge:
        """The first edge that is in its place."""
        for number in self._between[frozenset(ends)]:
            twin = self.courses[number]
            reach = self._tolerance + course.tolerance + twin.tolerance + self._reaches[list(ends)].max()
            feet = [twin.foot(course.points[index]) for index in (5, 11)]
            if not self._bits[number] & bits & ~_LOOSE and (gap := max(gap for _, gap in feet)) <= reach:
                self._bits[number] |= bits
                common = self.edges[number]
                BRep_Builder().UpdateEdge(common, tolerance := 1.5 * gap + course.tolerance)
                for vertex in ends:
                    self._widen(vertex, tolerance)
                return common if feet[0][0] < feet[1][0] else common.Reversed()
        number = self.edges.add(edge)
        self.courses[number], self._bits[number] = course, bits
        self._between[frozenset(ends)].append(number)
        return edge


def _numbered(shapes: dict[int, TopoDS_Shape], kind: int) -> tuple[Numbering, np.ndarray]:
    found = Numbering(compound(shapes.values()), kind)
    bits = np.zeros(len(found), int)
    for bit, shape in shapes.items():
        bits[[found.number(each) - 1 for each in Numbering(shape, kind)]] |= bit
    return found, bits
