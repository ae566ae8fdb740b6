"""The new vertices of a removal, and the old edges that are carried on to them."""

from collections.abc import Iterable, Mapping

import numpy as np
from OCC.Core.TopoDS import TopoDS_Vertex

from ...arrays import Floats
from ..shapes.brep import point_on
from ..shapes.course import Course
from ..shapes.curves import Track, common_edge, new_vertex, position, shortened
from ..shapes.graph import Side
from .junctions import Arm, junction
from .surgery import Surgery

End = tuple[Side, bool]  # of an edge that stays: False at its start


class Corners:
    """Gives each place one vertex."""

    def __init__(self, surgery: Surgery) -> None:
        self._surgery = surgery
        self._graph = surgery.graph
        self._vertices: list[TopoDS_Vertex] = []
        self._places = np.empty((0, 3))

    def at(self, place: Floats, old: Iterable[int]) -> TopoDS_Vertex:
        """One of the old vertices serves if it is there already."""
        graph, near = self._graph, 10 * self._graph.tolerance
        if len(twins := np.flatnonzero(np.linalg.norm(self._places - place, axis=1) < near)):
            return self._vertices[twins[0]]
        unmoved = (
            graph.vertices[n] for n in old if np.linalg.norm(position(graph.vertices[n]) - place) < near
        )
        self._vertices.append(next(unmoved, None) or new_vertex(place))
        self._places = np.vstack([self._places, place])
        return self._vertices[-1]

    def joining(self, arms: list[Arm], old: list[int]) -> list[TopoDS_Vertex]:
        """Where each arm ends in their junction, whose own edges are added to its faces."""
        graph, surgery = self._graph, self._surgery
        found = junction(graph, arms, surgery.tolerance)
        for pair in found.merged:
            surgery.merge(*pair)
        for arm, place in found.ends.items():
            if arm.parents and (start := self.at(arm.tip, old)) is not (end := self.at(place, old)):
                faces = [graph.faces[arm.left], graph.faces[arm.right]]
                edge = common_edge(faces, start, (), end, surgery.tolerance)
                for number, face, use in zip(
                    (arm.left, arm.right), faces, (edge, edge.Reversed()), strict=True
                ):
                    surgery.add(number, use, 0.5, face.project(point_on(edge)))
        return [self.at(found.ends[arm], old) for arm in arms]

    def extend(self, ends: Mapping[End, TopoDS_Vertex]) -> None:
        graph = self._graph
        for side in dict.fromkeys(side for side, _ in ends):
            old = [graph.vertices[vertex] for vertex in graph.ends(side)]
            self._extend(side, old, [ends.get((side, is_end), old[is_end]) for is_end in (False, True)])

    def _extend(self, side: Side, old: list[TopoDS_Vertex], new: list[TopoDS_Vertex]) -> None:
        graph, surgery = self._graph, self._surgery
        moved = [is_end for is_end in (0, 1) if not old[is_end].IsSame(new[is_end])]
        gap = np.linalg.norm(position(old[0]) - position(old[1]))
        if new[0].IsSame(new[1]) and side.length < 2 * gap:  # a longer one has closed into a ring
            surgery.drop(side)
            return
        if moved and (track := Track.of(side.shape, graph.tolerance)):
            surgery.drop(side)
            surgery.add_beside(side, track.edge(*new), 0.5, 0.5)
            return
        course = Course(side.shape)
        cut = [i for i in moved if course.foot(position(new[i]))[1] < course.tolerance + 10 * graph.tolerance]
        if cut:
            surgery.drop(side)
            surgery.add_beside(
                side, shortened(side.shape, *((new if i in cut else old)[i] for i in (0, 1))), 0.5, 0.5
            )
        faces = side.face, graph.across(side)[1].face
        for is_end in sorted(set(moved).difference(cut)):
            start, end = (old[1], new[1]) if is_end else (new[0], old[0])
            surgery.add_beside(
                side, common_edge(faces, start, (), end, surgery.tolerance), 1 - is_end, is_end
            )
