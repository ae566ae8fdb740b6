"""New edges: their course in space, and their course on a face."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.ElCLib import elclib
from OCC.Core.Geom import Geom_Circle, Geom_Curve, Geom_Ellipse, Geom_Line
from OCC.Core.Geom2d import Geom2d_Curve, Geom2d_Line
from OCC.Core.Geom2dAPI import Geom2dAPI_Interpolate
from OCC.Core.GeomAbs import GeomAbs_Circle, GeomAbs_Ellipse, GeomAbs_Line
from OCC.Core.GeomAPI import GeomAPI_Interpolate
from OCC.Core.gp import gp_Ax2, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d, gp_Vec
from OCC.Core.TColgp import TColgp_HArray1OfPnt, TColgp_HArray1OfPnt2d
from OCC.Core.TColStd import TColStd_HArray1OfReal
from OCC.Core.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Vertex

from ...arrays import Floats
from .brep import point_on
from .course import Course
from .face import Face, cross, unit

PRECISION = 1e-7
APART = "The faces around it do not meet when they are extended."
_SAMPLES = 49


class Failure(Exception):
    """A way of changing a shape did not work. The text says why, to the user."""


class Track:
    """A line, a circle or an ellipse. Unlike a spline, it goes on beyond the ends of an edge."""

    def __init__(self, curve: Geom_Curve, parameter: Callable[[gp_Pnt], float]) -> None:
        self.curve = curve
        self.period = 2 * math.pi if curve.IsPeriodic() else 0.0
        self._parameter = parameter

    @classmethod
    def of(cls, edge: TopoDS_Edge, tolerance: float) -> "Track | None":
        """It runs as the edge's own curve does."""
        curve = BRepAdaptor_Curve(edge)
        for kind, conic, geometry in (
            (GeomAbs_Line, curve.Line, Geom_Line),
            (GeomAbs_Circle, curve.Circle, Geom_Circle),
            (GeomAbs_Ellipse, curve.Ellipse, Geom_Ellipse),
        ):
            if curve.GetType() == kind:
                return cls._on(geometry, conic())
        return cls.through(np.array([point_on(edge, share) for share in np.linspace(0, 1, 9)]), tolerance)

    @classmethod
    def through(cls, points: Floats, tolerance: float) -> "Track | None":
        a, b, c = points[0], points[len(points) // 3], points[2 * len(points) // 3]
        normal = cross(b - a, c - a)
        track = None
        if np.linalg.norm(points[-1] - a) > tolerance:
            track = cls._on(Geom_Line, Geom_Line(gp_Pnt(*a), gp_Dir(*(points[-1] - a))).Lin())
        if not (track and track.holds(points, tolerance)) and normal @ normal > 0:
            offset = cross((b - a) @ (b - a) * (c - a) - (c - a) @ (c - a) * (b - a), normal) / (
                2 * normal @ normal
            )
            frame = gp_Ax2(gp_Pnt(*(a + offset)), gp_Dir(*unit(normal)), gp_Dir(*unit(-offset)))
            track = cls._on(Geom_Circle, Geom_Circle(frame, float(np.linalg.norm(offset))).Circ())
        return track if track and track.holds(points, tolerance) else None

    @classmethod
    def _on(cls, geometry: Callable[[object], Geom_Curve], conic: object) -> "Track":
        return cls(geometry(conic), lambda point: elclib.Parameter(conic, point))

    def parameter(self, point: Floats) -> float:
        return self._parameter(gp_Pnt(*point))

    def advance(self, start: Floats, end: Floats) -> float:
        """In its parameter. From a point to itself is once around."""
        step = self.parameter(end) - self.parameter(start)
        return (step - 1e-9) % self.period + 1e-9 if self.period else step

    def nearest(self, point: Floats) -> tuple[Floats, Floats]:
        """The point on it, and its direction there."""
        found, tangent = gp_Pnt(), gp_Vec()
        self.curve.D1(self.parameter(point), found, tangent)
        return np.array(found.Coord()), unit(np.array(tangent.Coord()))

    def holds(self, points: Floats, tolerance: float) -> bool:
        return all(np.linalg.norm(self.nearest(point)[0] - point) <= tolerance for point in points)

    def edge(self, start: TopoDS_Vertex, end: TopoDS_Vertex) -> TopoDS_Edge:
        first = self.parameter(position(start))
        return _edge(self.curve, first, first + self.advance(position(start), position(end)), start, end)


def position(vertex: TopoDS_Vertex) -> Floats:
    return np.array(BRep_Tool.Pnt(vertex).Coord())


def new_vertex(point: Floats) -> TopoDS_Vertex:
    vertex = TopoDS_Vertex()
    BRep_Builder().MakeVertex(vertex, gp_Pnt(*point), PRECISION)
    return vertex


def meeting(point: Floats, faces: Sequence[Face], tracks: Sequence[Track], tolerance: float) -> Floats:
    """The nearest point that lies on all these surfaces and tracks, by Gauss and Newton."""
    for _ in range(30):
        rows, gaps = [], []
        for face in faces:
            foot, normal = face.tangent_plane(point)
            rows.append(normal)
            gaps.append(normal @ (foot - point))
        for track in tracks:
            nearest, tangent = track.nearest(point)
            rows += list(np.eye(3) - np.outer(tangent, tangent))
            gaps += list(nearest - point)
        if max(map(abs, gaps)) < PRECISION / 100:
            break
        step = np.linalg.lstsq(np.array(rows), np.array(gaps), rcond=1e-2)[0]
        if step @ step < (PRECISION / 10) ** 2:
            break
        point = point + step
    if any(face.gap(point) > tolerance for face in faces) or not all(
        t.holds(point[None], tolerance) for t in tracks
    ):
        raise Failure(APART)
    return point


def common_edge(
    faces: Sequence[Face],
    start: TopoDS_Vertex,
    guides: Sequence[Floats],
    end: TopoDS_Vertex,
    tolerance: float,
) -> TopoDS_Edge:
    """Where two surfaces meet. Of their intersection's branches, it takes the one near the guides."""
    points = [position(start), *(meeting(guide, faces, (), tolerance) for guide in guides), position(end)]
    while len(points) < _SAMPLES:
        middles = [
            meeting((a + b) / 2, faces, (), tolerance) for a, b in zip(points, points[1:], strict=False)
        ]
        points = [point for pair in zip(points, middles, strict=False) for point in pair] + points[-1:]
        if 5 <= len(points) <= 9 and (track := Track.through(np.array(points), tolerance / 100)):
            return track.edge(start, end)
    return spline_edge(start, points, end)


def spline_edge(start: TopoDS_Vertex, points: Sequence[Floats], end: TopoDS_Vertex) -> TopoDS_Edge:
    """Through points that begin and end at the vertices."""
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    if lengths.min() < PRECISION or (np.sum(steps[1:] * steps[:-1], axis=1) <= 0).any():
        raise Failure(APART)
    knots = np.append(0, lengths.cumsum())
    places = TColgp_HArray1OfPnt(1, len(points))
    for index, point in enumerate(points, 1):
        places.SetValue(index, gp_Pnt(*point))
    spline = GeomAPI_Interpolate(places, _reals(knots), False, PRECISION / 10)
    spline.Perform()
    return _edge(spline.Curve(), 0.0, float(knots[-1]), start, end)


def shortened(edge: TopoDS_Edge, start: TopoDS_Vertex, end: TopoDS_Vertex) -> TopoDS_Edge:
    """The part of its curve between two vertices that lie on it."""
    course = Course(edge)
    first, last = (course.foot(position(vertex))[0] for vertex in (start, end))
    return _edge(BRep_Tool.Curve(edge)[0], first, last, start, end)


def is_traced(edge: TopoDS_Edge, face: Face) -> bool:
    return len(BRep_Tool.CurveOnSurface(edge, face.shape)) == 3


def trace(edge: TopoDS_Edge, face: Face, share: float, near: Floats) -> tuple[Geom2d_Curve, float]:
    """The edge in the face's parameters, which are close to `near` at this share of it, and the error."""
    curve = BRepAdaptor_Curve(edge)
    knots = np.linspace(curve.FirstParameter(), curve.LastParameter(), _SAMPLES)
    course = np.array([face.project(np.array(curve.Value(knot).Coord())) for knot in knots.tolist()])
    for axis in np.flatnonzero(face.periods):
        course[:, axis] = np.unwrap(course[:, axis], period=face.periods[axis])
    anchor = course[round(share * (_SAMPLES - 1))]
    course += face.nearest_period(anchor, near) - anchor
    slope = (course[-1] - course[0]) / (knots[-1] - knots[0])
    if np.abs(course[0] + np.outer(knots - knots[0], unit(slope)) - course).max() < 1e-9:
        found = Geom2d_Line(gp_Pnt2d(*(course[0] - knots[0] * unit(slope))), gp_Dir2d(*slope))
    else:
        places = TColgp_HArray1OfPnt2d(1, _SAMPLES)
        for index, uv in enumerate(course, 1):
            places.SetValue(index, gp_Pnt2d(*uv))
        spline = Geom2dAPI_Interpolate(places, _reals(knots), False, 1e-12)
        spline.Perform()
        found = spline.Curve()
    checks = np.linspace(knots[0], knots[-1], 3 * _SAMPLES).tolist()
    return found, max(face.surface.Value(*found.Value(t).Coord()).Distance(curve.Value(t)) for t in checks)


def _edge(
    curve: Geom_Curve, first: float, last: float, start: TopoDS_Vertex, end: TopoDS_Vertex
) -> TopoDS_Edge:
    if last - first < PRECISION:
        raise Failure("A face beside it would vanish.")
    builder, edge = BRep_Builder(), TopoDS_Edge()
    builder.MakeEdge(edge, curve, PRECISION)
    for vertex, parameter, orientation in ((start, first, TopAbs_FORWARD), (end, last, TopAbs_REVERSED)):
        builder.Add(edge, vertex.Oriented(orientation))
        builder.UpdateVertex(
            vertex, PRECISION + 1.01 * BRep_Tool.Pnt(vertex).Distance(curve.Value(parameter))
        )
    builder.Range(edge, first, last)
    return edge


def _reals(values: Floats) -> TColStd_HArray1OfReal:
    found = TColStd_HArray1OfReal(1, len(values))
    for index, value in enumerate(values.tolist(), 1):
        found.SetValue(index, value)
    return found
