"""The curves along which faces of one skin pass through faces of another.

That happens where a round ran over a fillet, and there the faces are also tangent in a point. OCCT's own
intersection may fail or never end on such faces. So each curve is followed from where an edge pierces a face.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_FORWARD
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Shape

from ...arrays import Floats
from ..shapes.brep import Numbering, bounding_edges, overlap
from ..shapes.curves import Failure, common_edge, meeting, new_vertex
from ..shapes.deadline import Deadline
from ..shapes.face import Face, cross, unit
from ..shapes.heights import Courses, heights, passages

_TRANSVERSE = 0.03  # the least sine between the normals of faces that cross
_STEPS = 12  # across the box that both faces are in
_MOST_STEPS = 100


def crossings(
    full: TopoDS_Shape, simplified: TopoDS_Shape, tolerance: float, deadline: Deadline
) -> Iterator[TopoDS_Edge]:
    old, new = (Numbering(shape, TopAbs_FACE) for shape in (full, simplified))
    others = [_Outlined(lid) for lid in new if lid not in old]
    boxes = np.reshape([lid.box for lid in others], (-1, 2, 3))
    for wall in map(_Outlined, old):
        for index in deadline.watch(np.flatnonzero(overlap(boxes, wall.box))):
            if wall.edges.isdisjoint(others[index].edges):  # neighbours meet in their edge alone
                yield from _Pair(wall, others[index], tolerance).curves()


class _Outlined(Face):
    @cached_property
    def outline(self) -> Courses:
        return Courses(bounding_edges(self.shape))

    @cached_property
    def edges(self) -> set[TopoDS_Edge]:
        return {edge.Oriented(TopAbs_FORWARD) for edge in self.outline.edges}

    @cached_property
    def slack(self) -> float:
        return max(map(BRep_Tool.Tolerance, self.outline.edges), default=0.0)


class _Pair:
    def __init__(self, wall: _Outlined, lid: _Outlined, tolerance: float) -> None:
        self._faces = sorted((wall, lid), key=lambda face: np.ptp(face.box, axis=0).max())
        self._fuzz = tolerance
        self._tolerance = tolerance + wall.slack + lid.slack
        self._box = np.array([np.maximum(wall.box[0], lid.box[0]), np.minimum(wall.box[1], lid.box[1])])
        self._box += [[-self._tolerance], [self._tolerance]]

    def curves(self) -> Iterator[TopoDS_Edge]:
        ends = self._ends()
        regular = [i for i, end in enumerate(ends) if np.linalg.norm(self._course(end)) > _TRANSVERSE]
        tangent = [end for i, end in enumerate(ends) if i not in regular]
        paths = [self._follow(ends, i, way) for i in regular for way in (1, -1)]
        paths += [self._between(*pair) for pair in combinations(tangent, 2)]
        done: set[tuple[bytes, ...]] = set()
        for path in paths:
            if path is not None and (key := (path[0].tobytes(), path[-1].tobytes())) not in done:
                done.add(key)
                start = new_vertex(path[0])
                end = start if key[0] == key[1] else new_vertex(path[-1])
                try:
                    yield common_edge(self._faces, start, list(path[1:-1]), end, self._tolerance)
                except Failure:
                    continue  # the lumps there will not close, and say so

    def _ends(self) -> list[Floats]:
        """Where an edge of one face meets the other's surface. None if the smaller stays on one side."""
        small, large = self._faces
        found = heights(large, small.samples[0])
        if np.abs(found).max() < self._tolerance:  # they are of one surface
            return []
        if near := [points for _, _, points in small.outline.within(self._box)]:
            found = np.append(found, heights(large, np.vstack(near)))
        if found.min() > -self._tolerance or found.max() < self._tolerance:
            return []
        vertices: list[Floats] = []
        roots: list[Floats] = []
        for face, other in ((small, large), (large, small)):
            corners = other.outline.points[:, [0, -1]].reshape(-1, 3)
            corners = corners[((self._box[0] <= corners) & (corners <= self._box[1])).all(axis=1)]
            vertices += [point for point in corners if face.gap(point) <= self._tolerance]
            roots += filter(self._is_in_box, passages(face, other.outline, self._box, self._fuzz))
        ends: list[Floats] = []
        for point in vertices + roots:
            if all(np.linalg.norm(point - end) > 3 * self._tolerance for end in ends):
                ends.append(point)
        return ends

    def _follow(self, ends: list[Floats], first: int, way: int) -> Floats | None:
        """Five points of the curve from one end to the next, in the direction of its course."""
        nearest = min(
            (np.linalg.norm(end - ends[first]) for end in ends if end is not ends[first]), default=np.inf
        )
        longest = float(np.linalg.norm(np.ptp(self._box, axis=0))) / _STEPS
        path, step = [ends[first]], min(longest, float(nearest) / 4)
        heading = way * unit(self._course(path[0]))
        for _ in range(_MOST_STEPS):
            offsets = np.array(ends) - path[-1]
            gaps = np.linalg.norm(offsets, axis=1)
            if len(ahead := np.flatnonzero((gaps < 1.5 * step) & (offsets @ heading > 0.8 * gaps))):
                return self._checked([*path, ends[ahead[gaps[ahead].argmin()]]][::way])
            if (point := self._nearest(path[-1] + step * heading)) is None or not self._is_in_box(point):
                return None
            if (onward := unit(point - path[-1])) @ heading < 0.95:
                step /= 2
                continue
            aside = max(3 * self._fuzz, step / 100)
            if len(path) == 1 and not all(
                any(self._beside(face, point, onward, aside)) for face in self._faces
            ):
                return None
            path.append(point)
            heading, step = unit(2 * onward - heading) if len(path) == 2 else onward, min(longest, 1.3 * step)
        return None

    def _between(self, start: Floats, end: Floats) -> Floats | None:
        middle = self._nearest((start + end) / 2)
        return None if middle is None else self._checked([start, middle, end])

    def _checked(self, path: list[Floats]) -> Floats | None:
        """Spread evenly, if it runs inside both faces, and not along an edge."""
        knots = np.append(0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum())
        even = np.transpose(
            [np.interp(np.linspace(0, knots[-1], 5), knots, each) for each in np.transpose(path)]
        )
        middle = self._nearest(even[2])
        if middle is None or np.linalg.norm(course := self._course(middle)) < _TRANSVERSE:
            return None
        aside = 3 * self._fuzz / float(np.linalg.norm(course))  # a flat crossing's place is less certain
        is_inside = all(all(self._beside(face, middle, unit(course), aside)) for face in self._faces)
        return np.array([path[0], *even[1:-1], path[-1]]) if is_inside else None

    def _beside(self, face: Face, point: Floats, heading: Floats, distance: float) -> list[bool]:
        """Whether the face is on the left and on the right of a curve."""
        aside = distance * cross(face.tangent_plane(point)[1], heading)
        return [face.holds(point + way * aside, np.inf) for way in (1, -1)]

    def _nearest(self, point: Floats) -> Floats | None:
        try:
            return meeting(point, self._faces, (), self._tolerance)
        except Failure:
            return None

    def _course(self, point: Floats) -> Floats:
        return cross(*(face.tangent_plane(point)[1] for face in self._faces))

    def _is_in_box(self, point: Floats) -> bool:
        return bool((self._box[0] <= point).all() and (point <= self._box[1]).all())
