"""Cuts the skins of a part and of its simplified shape into pieces, which they share where they coincide.

No boolean is used: OCCT's may take minutes beside tangent splines, and fails for the whole part at once.
An edge that lies in a face is known by a few of its points.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from OCC.Core.BOPTools import BOPTools_AlgoTools
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_FORWARD, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape
from OCC.Core.TopTools import TopTools_IndexedMapOfShape

from ..shapes.brep import Numbering, bounding_edges, compound, diagonal, explore
from ..shapes.curves import Failure
from ..shapes.deadline import Deadline
from ..shapes.face import Face
from ..shapes.heights import heights
from ..shapes.pcurves import lay
from ..shapes.topology import faces_within
from .stitching import Stitching

_LOOSEST = 1e-3  # of the part's size: the largest tolerance that may be needed


class Skins:
    """Each piece has a number, and faces out of the shape whose skin it is in."""

    def __init__(
        self,
        full: TopoDS_Shape,
        simplified: TopoDS_Shape,
        crossings: Sequence[TopoDS_Edge],
        fuzz: float,
        deadline: Deadline,
    ) -> None:
        """Within `fuzz` of the part's size, and their own tolerances, things coincide."""
        # On a copy, since tolerances will grow.
        copy = BRepBuilderAPI_Copy(compound([full, simplified, *crossings]), False).Shape()
        self.full, self.simplified = explore(copy, TopAbs_SOLID)
        self.tolerance = fuzz * diagonal(full)
        self._loosest = _LOOSEST * diagonal(full)
        old, new = (Numbering(shape, TopAbs_FACE) for shape in (self.full, self.simplified))
        loose = explore(copy, TopAbs_EDGE, TopAbs_SOLID)
        stitching = Stitching(self.full, self.simplified, loose, self.tolerance)
        if missing := stitching.missing_vertices():
            stitching = Stitching(self.full, self.simplified, loose + missing, self.tolerance)
        self._stitching = stitching
        self.edges, self.crossings = stitching.edges, stitching.loose
        self._numbers = list(stitching.courses)
        self._points = np.array([course.points[2::3] for course in stitching.courses.values()])
        self._reaches = [self.tolerance + 2 * course.tolerance for course in stitching.courses.values()]
        self.pieces = Numbering(compound([]), TopAbs_FACE)
        self.rims: dict[int, list[int]] = {}
        self._by_rim: dict[frozenset[int], list[int]] = defaultdict(list)
        # The simplified shape comes first, so that shared pieces take its surface.
        faces = Numbering(compound([self.simplified, self.full]), TopAbs_FACE)
        cut = [self._cut(face.Oriented(TopAbs_FORWARD)) for face in deadline.watch(faces)]
        inner, outer = (
            [
                (n, piece.Composed(face.Orientation()))
                for n, face in enumerate(skin, 1)
                for piece in cut[faces.number(face) - 1]
            ]
            for skin in (new, old)
        )
        self.inner, self.outer = ({self.pieces.number(p): p for _, p in skin} for skin in (inner, outer))
        self.hosts, self.origins = ({self.pieces.number(p): n for n, p in skin} for skin in (inner, outer))
        self.doubled = {n for n, uses in Counter(self.pieces.number(p) for _, p in inner).items() if uses > 1}

    def _cut(self, face: TopoDS_Face) -> list[TopoDS_Face]:
        """A face on which the kernel fails has no pieces. The tear in its skin then tells the place."""
        try:
            return [self._shared(piece) for piece in self._pieces(face)]
        except (RuntimeError, Failure):
            return []

    def _pieces(self, face: TopoDS_Face) -> list[TopoDS_Face]:
        own = self._stitching.restitched(face)
        inside = [use for edge in self._edges_in(Face(face), own) for use in (edge, edge.Reversed())]
        pieces = faces_within(own, explore(own, TopAbs_EDGE) + inside) if inside else [own]
        if inside or own is not face:  # a part of an edge may show a gap that the whole did not
            BOPTools_AlgoTools.CorrectTolerances(
                compound(pieces), TopTools_IndexedMapOfShape(), self._loosest
            )
        return pieces

    def _edges_in(self, face: Face, restitched: TopoDS_Face) -> Iterator[TopoDS_Edge]:
        low, high = face.box + [[-self.tolerance], [self.tolerance]]
        own = set(map(self.edges.number, explore(restitched, TopAbs_EDGE)))
        is_boxed = ((low <= self._points) & (self._points <= high)).all(axis=(1, 2))
        near = [index for index in np.flatnonzero(is_boxed) if self._numbers[index] not in own]
        for index, height in zip(near, heights(face, self._points[near, 2]) if near else (), strict=True):
            reach, points = self._reaches[index], self._points[index]
            is_on = abs(height) <= reach and all(face.gap(point) <= reach for point in points)
            # An edge that leaves the face's own at a tangent may stray over it at first.
            if is_on and 2 * sum(face.holds(point, np.inf) for point in points) > len(points):
                lay(edge := self.edges[self._numbers[index]], face)
                yield edge

    def _shared(self, piece: TopoDS_Face) -> TopoDS_Face:
        """The first piece that is in its place."""
        rim = [self.edges.number(edge) for edge in bounding_edges(piece)]
        for number in self._by_rim[frozenset(rim)]:
            ours, twin = Face(piece), Face(self.pieces[number])
            reach = self.tolerance + 2 * max(BRep_Tool.Tolerance(self.edges[edge]) for edge in rim)
            if twin.holds(ours.inner_point, reach):
                agree = ours.normal(ours.inner_uv) @ twin.normal(twin.project(ours.inner_point)) > 0
                return twin.shape if agree else twin.shape.Reversed()
        self.rims[number := self.pieces.add(piece)] = rim
        self._by_rim[frozenset(rim)].append(number)
        return piece
