"""A face, and the questions about its surface that recognition and removal ask."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from OCC.Core.Bnd import Bnd_Box
from OCC.Core.BndLib import BndLib_AddSurface
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCC.Core.BRepLProp import BRepLProp_SLProps
from OCC.Core.BRepTools import breptools
from OCC.Core.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCC.Core.Geom import Geom_RectangularTrimmedSurface
from OCC.Core.GeomAbs import GeomAbs_BSplineSurface, GeomAbs_Plane, GeomAbs_Torus
from OCC.Core.GeomAdaptor import GeomAdaptor_Surface
from OCC.Core.gp import gp_Pnt, gp_Pnt2d, gp_Vec
from OCC.Core.ShapeAnalysis import ShapeAnalysis_Surface
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_IN, TopAbs_OUT, TopAbs_REVERSED
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face

from ...arrays import Floats
from .brep import bounding_edges, bounds, compound, distance, explore, measure, overlap

_PRECISION = 1e-7
_NET = 11
# Off the middle, where symmetric parts put their edges.
_SHARES = (0.47, 0.23, 0.79, 0.09, 0.93, 0.35, 0.63)


@dataclass(frozen=True)
class Net:
    """Points at even steps of a face's parameters."""

    uv: Floats
    points: Floats
    normals: Floats
    spacing: float  # the longest diagonal of a mesh

    @cached_property
    def half_squares(self) -> Floats:
        """With these, one product finds the nearest point."""
        return np.sum(self.points**2, axis=1) / 2

    @cached_property
    def sags(self) -> Floats:
        """For each point, how far the eight around it are from its tangent plane."""
        points, normals = (each.reshape(_NET, _NET, 3) for each in (self.points, self.normals))
        padded = np.pad(points, ((1, 1), (1, 1), (0, 0)), "edge")
        around = np.array([padded[i : i + _NET, j : j + _NET] for i, j in product(range(3), repeat=2)])
        return np.abs(np.sum((around - points) * normals, axis=3)).max(axis=0).ravel()


class Face:
    """A face, with what is worked out about its surface."""

    def __init__(self, shape: TopoDS_Face) -> None:
        self.shape = shape
        self._feet: dict[bytes, tuple[Floats, float]] = {}

    @cached_property
    def surface(self) -> BRepAdaptor_Surface:
        return BRepAdaptor_Surface(self.shape, False)

    @cached_property
    def box(self) -> Floats:
        if self.surface.GetType() != GeomAbs_Torus:
            return bounds(self.shape)
        # OCCT's box can miss a piece of a torus whose parameters lie outside the first turn.
        grid = self.net.points.reshape(_NET, _NET, 3)
        bulge = sum(np.abs(np.diff(grid, 2, axis)).max(axis=(0, 1)) for axis in (0, 1)) / 4
        rim = bounds(compound(bounding_edges(self.shape)) if self.shape.NbChildren() else self.shape)
        low, high = self.net.points.min(axis=0) - bulge, self.net.points.max(axis=0) + bulge
        return np.array([np.minimum(low, rim[0]), np.maximum(high, rim[1])])

    @cached_property
    def area(self) -> float:
        return abs(measure(self.shape, 2))

    @cached_property
    def uv_box(self) -> Floats:
        """The lowest parameters, then the highest."""
        return np.reshape(breptools.UVBounds(self.shape), (2, 2)).T

    @cached_property
    def periods(self) -> Floats:
        """Of u and v, or 0 where the surface does not close."""
        surface = self._unbounded.Surface()
        u_low, u_high, v_low, v_high = surface.Bounds()
        return np.array(
            [surface.IsUClosed() and u_high - u_low, surface.IsVClosed() and v_high - v_low], float
        )

    @cached_property
    def inner_uv(self) -> Floats:
        """The parameters of a point well inside."""
        low, high = self.uv_box
        for shares in product(_SHARES, repeat=2):
            if self._state(uv := low + shares * (high - low)) == TopAbs_IN:
                return uv
        # A thin ring or a sliver: step in from the boundary.
        for step, edge in product((1e-2, 1e-3, 1e-4), explore(self.shape, TopAbs_EDGE)):
            for direction in ((1, 0), (-1, 0), (0, 1), (0, -1)):
                if self._state(uv := self.uv_on(edge) + step * (high - low) * direction) == TopAbs_IN:
                    return uv
        return (low + high) / 2

    @cached_property
    def inner_point(self) -> Floats:
        return self.point(self.inner_uv)

    @property
    def inner_points(self) -> Floats:
        """A few, spread over it."""
        low, high = self.uv_box
        grid = (low + shares * (high - low) for shares in product(_SHARES[:3], repeat=2))
        return np.array([self.inner_point, *(self.point(uv) for uv in grid if self._state(uv) == TopAbs_IN)])

    @cached_property
    def is_flat(self) -> bool:
        """Also for a plane that is stored as a spline."""
        if not self._is_free_form:
            return self.surface.GetType() == GeomAbs_Plane
        return bool(np.ptp(self.samples[1], axis=0).max() < 1e-6)

    @cached_property
    def samples(self) -> tuple[Floats, Floats]:
        """Points all over its range of parameters, holes included, and its normals there."""
        low, high = self.uv_box
        grid = [low + shares * (high - low) for shares in product((0.08, 0.47, 0.89), repeat=2)]
        return np.array([self.point(uv) for uv in grid]), np.array([self.normal(uv) for uv in grid])

    @cached_property
    def net(self) -> Net:
        low, high = self.uv_box
        uv = np.array(list(product(*np.linspace(low, high, _NET).T)))
        points = np.array([self.surface.Value(*each).Coord() for each in uv.tolist()])
        grid = points.reshape(_NET, _NET, 3)
        diagonals = np.linalg.norm([grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]], axis=-1)
        inward = uv + 1e-3 * (uv.mean(axis=0) - uv)  # a pole has no normal
        return Net(uv, points, self._normals(inward), float(diagonals.max()))

    @cached_property
    def breadth(self) -> float:
        """A strip's width, and about half the width of a square."""
        return 2 * self.area / measure(self.shape, 1)

    def point(self, uv: Floats) -> Floats:
        return np.array(self.surface.Value(*uv.tolist()).Coord())

    def tangents(self, uv: Floats) -> Floats:
        along_u, along_v = gp_Vec(), gp_Vec()
        self.surface.D1(*uv, gp_Pnt(), along_u, along_v)
        return np.array([along_u.Coord(), along_v.Coord()])

    def normal(self, uv: Floats) -> Floats:
        """Out of the material."""
        return self._plane_at(uv)[1]

    def tangent_plane(self, point: Floats) -> tuple[Floats, Floats]:
        """The nearest point of its whole surface, and the normal there."""
        return self._plane_at(self._foot(point)[0])

    def curvature(self, uv: Floats, direction: Floats) -> float:
        """Along a direction in space. It is positive where the material is convex."""
        vectors = [gp_Vec() for _ in range(5)]
        self.surface.D2(*uv, gp_Pnt(), *vectors)
        derivatives = np.array([vector.Coord() for vector in vectors])
        a, b = np.linalg.lstsq(derivatives[:2].T, unit(direction), rcond=None)[0]
        return -float(np.array([a * a, b * b, 2 * a * b]) @ derivatives[2:] @ self.normal(uv))

    @cached_property
    def radius(self) -> float:
        """The smaller radius of curvature at its inner point. It is infinite for a flat face."""
        found = BRepLProp_SLProps(self.surface, *self.inner_uv, 2, 1e-7)
        if self.is_flat or not found.IsCurvatureDefined():
            return math.inf
        return 1 / max(abs(found.MaxCurvature()), abs(found.MinCurvature()), 1e-9)

    def uv_on(self, edge: TopoDS_Edge, share: float = 0.5) -> Floats:
        """The parameters at this share of one of its edges."""
        curve = BRepAdaptor_Curve2d(edge, self.shape)
        return np.array(
            curve.Value((1 - share) * curve.FirstParameter() + share * curve.LastParameter()).Coord()
        )

    def project(self, point: Floats) -> Floats:
        """The parameters of the nearest point of its whole surface, in the period nearest to the face."""
        uv = self._foot(point)[0].copy()
        for axis, period, middle in self._turns:
            uv[axis] += period * round((middle - uv[axis]) / period)
        return uv

    def nearest_period(self, uv: Floats, target: Floats) -> Floats:
        return uv + self.periods * np.round((target - uv) / np.where(self.periods, self.periods, 1))

    def gap(self, point: Floats) -> float:
        """The distance from its whole surface."""
        return self._foot(point)[1]

    def holds(self, point: Floats, tolerance: float) -> bool:
        return self._is_on(point, tolerance) and self._state(self.project(point)) != TopAbs_OUT

    def continues(self, other: "Face", tolerance: float) -> bool:
        """Whether the other face lies on this one's surface, with the material on the same side."""
        return (
            all(self._is_on(point, tolerance) for point in other.samples[0])
            and float(self.normal(self.project(other.inner_point)) @ other.normal(other.inner_uv)) > 0
        )

    def distance(self, point: Floats) -> float:
        """From the face itself, within its edges."""
        return distance(BRepBuilderAPI_MakeVertex(gp_Pnt(*point.tolist())).Vertex(), self.shape)

    def continued_over(self, box: Floats) -> TopoDS_Face:
        """A face on its surface that reaches past a box, as far as the surface goes."""
        surface = self._unbounded.Surface()
        uv = np.array([self.project(np.array(corner)) for corner in product(*box.T)])
        margin = np.ptp(uv, axis=0).max() / 4
        least, most = np.reshape(surface.Bounds(), (2, 2)).T
        low = np.where(self.periods, self.uv_box[0], np.maximum(uv.min(axis=0) - margin, least))
        high = np.where(self.periods, low + self.periods, np.minimum(uv.max(axis=0) + margin, most))
        return BRepBuilderAPI_MakeFace(surface, low[0], high[0], low[1], high[1], _PRECISION).Face()

    def on_own_surface(self) -> "Face":
        """The same, on a copy of its surface."""
        return Face(BRepBuilderAPI_Copy(self.shape, True).Shape())

    @cached_property
    def _turns(self) -> list[tuple[int, float, float]]:
        """Each parameter in which the surface closes, with its period and the face's middle in it."""
        middle = self.uv_box.mean(axis=0).tolist()
        return [(axis, period, middle[axis]) for axis, period in enumerate(self.periods.tolist()) if period]

    def _is_on(self, point: Floats, tolerance: float) -> bool:
        """Of its whole surface. The nearest point of a spline is slow to find from afar."""
        is_spline = self.surface.GetType() == GeomAbs_BSplineSurface
        if is_spline and not overlap(self._whole_box, point + [[-tolerance], [tolerance]]):
            return False
        return self.gap(point) <= tolerance

    @cached_property
    def _whole_box(self) -> Floats:
        """Around all of a spline."""
        box = Bnd_Box()
        BndLib_AddSurface.Add(GeomAdaptor_Surface(self._unbounded.Surface()), 0.0, box)
        return np.reshape(box.Get(), (2, 3))

    def _plane_at(self, uv: Floats) -> tuple[Floats, Floats]:
        point, along_u, along_v = gp_Pnt(), gp_Vec(), gp_Vec()
        self.surface.D1(*uv.tolist(), point, along_u, along_v)
        x, y, z = along_u.Crossed(along_v).Coord()
        length = (math.hypot(x, y, z) or 1.0) * (-1 if self.shape.Orientation() == TopAbs_REVERSED else 1)
        return np.array(point.Coord()), np.array((x / length, y / length, z / length))

    def _normals(self, uv: Floats) -> Floats:
        point, along_u, along_v, found = gp_Pnt(), gp_Vec(), gp_Vec(), []
        for each in uv.tolist():
            self.surface.D1(*each, point, along_u, along_v)
            found.append(along_u.Crossed(along_v).Coord())
        normals = found / np.linalg.norm(found, axis=1, keepdims=True).clip(1e-300)
        return -normals if self.shape.Orientation() == TopAbs_REVERSED else normals

    def _foot(self, point: Floats) -> tuple[Floats, float]:
        """Its parameters, and its distance. The points of an edge are asked for by each of its faces."""
        if (key := point.tobytes()) not in self._feet:
            self._feet[key] = np.array(self._nearest(point).Coord()), self._unbounded.Gap()
        return self._feet[key]

    def _nearest(self, point: Floats) -> gp_Pnt2d:
        """On a spline, Newton's method from close by is a hundred times quicker than a search."""
        place = point.tolist()
        if self._is_free_form:
            net = self.net
            nearest = (net.half_squares - net.points @ point).argmin()
            if (gap := math.dist(net.points[nearest].tolist(), place)) < 3 * net.spacing:
                start = gp_Pnt2d(*net.uv[nearest].tolist())
                return self._unbounded.NextValueOfUV(start, gp_Pnt(*place), _PRECISION, gap + _PRECISION)
        return self._unbounded.ValueOfUV(gp_Pnt(*place), _PRECISION)

    @cached_property
    def _is_free_form(self) -> bool:
        return self.surface.GetType() > GeomAbs_Torus  # the kinds up to it are known by a formula

    @cached_property
    def _unbounded(self) -> ShapeAnalysis_Surface:
        surface = BRep_Tool.Surface(self.shape)
        if surface.DynamicType().Name() == "Geom_RectangularTrimmedSurface":
            surface = Geom_RectangularTrimmedSurface.DownCast(surface).BasisSurface()
        return ShapeAnalysis_Surface(surface)

    @cached_property
    def _classifier(self) -> BRepTopAdaptor_FClass2d:
        return BRepTopAdaptor_FClass2d(self.shape, _PRECISION)

    def _state(self, uv: Floats) -> int:
        return self._classifier.Perform(gp_Pnt2d(*uv))


class FaceFinder:
    """Finds the face that a point lies on."""

    def __init__(self, faces: list[Face], tolerance: float) -> None:
        self._faces = faces
        self._tolerance = tolerance
        self._boxes = np.reshape([face.box for face in faces], (-1, 2, 3)) + [[-tolerance], [tolerance]]

    def number(self, point: Floats) -> int:
        """Counted from 1, or 0 if there is none."""
        near = np.flatnonzero(((self._boxes[:, 0] <= point) & (point <= self._boxes[:, 1])).all(axis=1))
        return next((int(i) + 1 for i in near if self._faces[i].holds(point, self._tolerance)), 0)


def cross(a: Floats, b: Floats) -> Floats:
    """Ten times quicker than numpy's on one pair."""
    (x, y, z), (p, q, r) = a.tolist(), b.tolist()
    return np.array([y * r - z * q, z * p - x * r, x * q - y * p])


def unit(vector: Floats) -> Floats:
    return vector / (float(vector @ vector) ** 0.5 or 1.0)
