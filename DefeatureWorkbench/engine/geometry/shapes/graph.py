"""The face-adjacency graph, whose edges know whether they are convex, concave or smooth.

Faces keep their numbers while features are removed, so one graph serves from the first to the last.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.gp import gp_Pnt, gp_Vec
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape

from ...arrays import Floats
from .brep import Numbering, bounding_edges, diagonal, explore, measure, point_on
from .components import components
from .face import Face, cross, unit
from .topology import solid_within

SMOOTH = math.radians(3)  # exporters leave tangent faces a degree or two apart
_TOLERANCE = 1e-6  # of the part's size


@dataclass(frozen=True, eq=False)
class Side:
    """An edge, as one of its faces sees it."""

    edge: int
    shape: TopoDS_Edge  # oriented with the face on its left, seen from outside
    face: Face

    @cached_property
    def uv(self) -> Floats:
        return self.face.uv_on(self.shape)

    def uv_at(self, share: float) -> Floats:
        """At this share of the way along which its face runs."""
        return self.face.uv_on(
            self.shape, 1 - share if self.shape.Orientation() == TopAbs_REVERSED else share
        )

    @cached_property
    def point(self) -> Floats:
        return point_on(self.shape)

    @cached_property
    def normal(self) -> Floats:
        return self.face.normal(self.uv)

    @cached_property
    def tangent(self) -> Floats:
        curve, tangent = BRepAdaptor_Curve(self.shape), gp_Vec()
        curve.D1((curve.FirstParameter() + curve.LastParameter()) / 2, gp_Pnt(), tangent)
        return unit(np.array(tangent.Coord())) * (-1 if self.shape.Orientation() == TopAbs_REVERSED else 1)

    @cached_property
    def inward(self) -> Floats:
        """Across the edge, into the face."""
        return cross(self.normal, self.tangent)

    @cached_property
    def curvature(self) -> float:
        """Of the face, across the edge."""
        return self.face.curvature(self.uv, self.inward)

    @cached_property
    def length(self) -> float:
        return measure(self.shape, 1)


class Graph:
    """A solid's numbered faces, and the edges along which they meet."""

    def __init__(self, solid: TopoDS_Shape) -> None:
        self.size = diagonal(solid)
        self.tolerance = _TOLERANCE * self.size
        self.faces: dict[int, Face] = {}
        self.edges = Numbering(solid, TopAbs_EDGE)
        self.vertices = Numbering(solid, TopAbs_VERTEX)
        self._solid: TopoDS_Shape | None = None
        self._sides: dict[int, list[Side]] = {}
        self._users: dict[int, list[tuple[int, Side]]] = defaultdict(list)
        self._turns: dict[int, float] = {}
        self.replace((), dict(enumerate(Numbering(solid, TopAbs_FACE), 1)))
        self._solid = solid

    @property
    def solid(self) -> TopoDS_Shape:
        if self._solid is None:
            self._solid = solid_within([face.shape for face in self.faces.values()])
        return self._solid

    def replace(self, gone: Iterable[int], new: Mapping[int, TopoDS_Face]) -> None:
        self._solid = None
        for number in {*gone, *new} & self.faces.keys():
            del self.faces[number]
            for side in self._sides.pop(number):
                self._users[side.edge].remove((number, side))
        for number, shape in new.items():
            face = self.faces[number] = Face(shape)
            self._sides[number] = [Side(self.edges.add(edge), edge, face) for edge in bounding_edges(shape)]
            for side in self._sides[number]:
                self._users[side.edge].append((number, side))

    def sides(self, face: int) -> list[Side]:
        """A seam comes twice. An edge without length, such as a cone's tip, is left out."""
        return self._sides[face]

    def users(self, edge: int) -> list[tuple[int, Side]]:
        return self._users[edge]

    def across(self, side: Side) -> tuple[int, Side]:
        """The face beyond the edge, and its side of it."""
        users = self._users[side.edge]
        return users[-1] if users[0][1] is side else users[0]

    def owner(self, side: Side) -> int:
        return next(face for face, each in self._users[side.edge] if each is side)

    def ends(self, side: Side) -> tuple[int, int]:
        """The vertices where it starts and stops, as its face runs along it."""
        found = {
            vertex.Orientation(): self.vertices.add(vertex) for vertex in explore(side.shape, TopAbs_VERTEX)
        }
        return found[min(found)], found[max(found)]

    def turn(self, side: Side) -> float:
        """The angle by which the skin turns at the edge: positive if convex, and 0 if smooth."""
        if side.edge not in self._turns:
            here, there = side.normal, self.across(side)[1].normal
            angle = math.atan2(cross(here, there) @ side.tangent, here @ there)
            self._turns[side.edge] = angle if abs(angle) > SMOOTH else 0.0
        return self._turns[side.edge]

    def is_flush(self, side: Side) -> bool:
        """Whether the edge only splits one surface."""
        other = self.across(side)[1].face
        return other is side.face or (not self.turn(side) and side.face.continues(other, self.tolerance))

    def rim(self, faces: Collection[int]) -> Iterator[Side]:
        """The sides along which these faces meet the others."""
        return (
            side for face in sorted(faces) for side in self._sides[face] if self.across(side)[0] not in faces
        )

    def neighbours(self, faces: Collection[int]) -> set[int]:
        return {self.across(side)[0] for side in self.rim(faces)}

    def groups(self, faces: Iterable[int], joins: Callable[[Side], bool] = bool) -> list[frozenset[int]]:
        """The connected sets among these faces, over the edges that `joins` accepts from both sides."""
        links = {face: [side.edge for side in self._sides[face] if joins(side)] for face in sorted(faces)}
        return [frozenset(group) for group in components(links)]

    def halves(self, faces: frozenset[int]) -> list[frozenset[int]]:
        """Connected faces, cut across about midway, as connected sets. One face has no halves."""
        order = [min(faces)]
        for _ in range(2):  # the second walk starts at an end
            order = order[-1:]
            for face in order:
                order += sorted(self.neighbours({face}).intersection(faces).difference(order))
        middle = len(order) // 2
        return [*self.groups(order[:middle]), *self.groups(order[middle:])] if middle else []

    def points(self, faces: Iterable[int]) -> Floats:
        """Some points that outline these faces."""
        faces = list(faces)
        edges = {side.edge: side.shape for face in faces for side in self._sides[face]}
        on_edges = [point_on(edge, share) for edge in edges.values() for share in (0, 0.25, 0.5, 0.75, 1)]
        return np.array(on_edges + [self.faces[face].inner_point for face in faces])
