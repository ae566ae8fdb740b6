"""A face that goes right around its surface needs a seam, and may have none once a gap in it has closed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from OCC.Core.TopAbs import TopAbs_REVERSED, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Vertex

from ...arrays import Floats
from ..shapes.brep import Numbering, compound, explore
from ..shapes.components import components
from ..shapes.curves import PRECISION, Track, position, spline_edge
from ..shapes.face import Face

_MOST_SLANT = 0.05  # of a period


@dataclass(frozen=True)
class Seam:
    """An edge across a face, and the parameters of its middle on the face's two sides of it."""

    edge: TopoDS_Edge  # as the face runs along it at `sides[0]`
    sides: Floats


def seams(face: Face, edges: Sequence[TopoDS_Edge]) -> Iterator[Seam]:
    """Each joins a vertex of both loops that go around, if these edges on the face's surface make two.

    The straightest come first.
    """
    vertices = Numbering(compound(edges), TopAbs_VERTEX)
    links = {i: list(map(vertices.number, explore(edge, TopAbs_VERTEX))) for i, edge in enumerate(edges)}
    loops = [[edges[i] for i in group] for group in components(links)]
    for around in np.flatnonzero(face.periods).tolist():
        period = face.periods[around]
        rings = [_stops(face, loop) for loop in loops if abs(_travel(face, loop)[around]) > period / 2]
        courses = []
        for (start, first), (end, last) in product(*rings) if len(rings) == 2 else ():
            ends = np.array([first, last])
            ends[1, around] = face.nearest_period(last, first)[around]
            courses.append((np.ptp(ends[:, around]) / period, start, ends, end))
        for slant, start, ends, end in sorted(courses, key=lambda course: course[0]):
            if slant < _MOST_SLANT:
                yield _seam(face, around, start, ends, end)


def _travel(face: Face, loop: Sequence[TopoDS_Edge]) -> Floats:
    steps = [face.uv_on(edge, 1) - face.uv_on(edge, 0) for edge in loop]
    return np.array([-1 if edge.Orientation() == TopAbs_REVERSED else 1 for edge in loop]) @ steps


def _stops(face: Face, loop: Sequence[TopoDS_Edge]) -> list[tuple[TopoDS_Vertex, Floats]]:
    return [(vertex, face.project(position(vertex))) for vertex in Numbering(compound(loop), TopAbs_VERTEX)]


def _seam(face: Face, around: int, start: TopoDS_Vertex, ends: Floats, end: TopoDS_Vertex) -> Seam:
    points = [face.point(uv) for uv in np.linspace(ends[0], ends[1], 25)]
    track = Track.through(np.array(points), 10 * PRECISION)
    edge = track.edge(start, end) if track else spline_edge(start, points, end)
    sides = np.array([ends.mean(axis=0)] * 2)
    sides[0, around] += face.periods[around]
    # A forward face runs anticlockwise in its parameters.
    turns = (bool(around), face.shape.Orientation() == TopAbs_REVERSED, np.diff(ends[:, 1 - around])[0] < 0)
    return Seam(edge.Reversed() if sum(turns) % 2 else edge, sides)
