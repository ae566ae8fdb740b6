"""Points on an edge's curve."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.gp import gp_Pnt, gp_Vec
from OCC.Core.TopoDS import TopoDS_Edge

from ...arrays import Floats
from .brep import points_on

_SAMPLES = 17
_ACROSS = 0.99  # the largest cosine between edges that cross


class Course:
    """An edge's curve, for finding points on it."""

    def __init__(self, edge: TopoDS_Edge) -> None:
        self.curve = BRepAdaptor_Curve(edge)
        self.knots = np.linspace(self.curve.FirstParameter(), self.curve.LastParameter(), _SAMPLES)
        self.points = points_on(edge, _SAMPLES)
        self.spacing = float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).max())
        self.tolerance = BRep_Tool.Tolerance(edge)

    @cached_property
    def box(self) -> Floats:
        margin = self.spacing / 4 + self.tolerance
        return np.array([self.points.min(axis=0) - margin, self.points.max(axis=0) + margin])

    def at(self, knot: float) -> tuple[Floats, Floats]:
        point, tangent = gp_Pnt(), gp_Vec()
        self.curve.D1(knot, point, tangent)
        return np.array(point.Coord()), np.array(tangent.Coord())

    def foot(self, point: Floats) -> tuple[float, float]:
        """The parameter of the nearest point, and the distance."""
        knot = self.knots[1 + np.linalg.norm(self.points[1:-1] - point, axis=1).argmin()]
        for _ in range(12):
            near, tangent = self.at(knot)
            before, knot = knot, self._within(knot + (point - near) @ tangent / (tangent @ tangent or 1.0))
            if abs(knot - before) < 1e-12 * (self.knots[-1] - self.knots[0]):
                break
        return knot, float(np.linalg.norm(point - self.at(knot)[0]))

    def crossings(self, other: "Course", tolerance: float) -> Iterator[Floats]:
        """Away from the ends of both."""
        gaps = np.linalg.norm(self.points[:, None] - other.points, axis=2)
        least = np.pad(gaps.min(axis=1), 1, constant_values=np.inf)
        is_dip = (least[1:-1] < (self.spacing + other.spacing) / 2) & (
            least[1:-1] <= np.minimum(least[:-2], least[2:])
        )
        reach = tolerance + self.tolerance + other.tolerance
        for index in np.flatnonzero(is_dip):
            ours, theirs = self.knots[index], other.knots[gaps[index].argmin()]
            for _ in range(6):
                (here, u), (there, v) = self.at(ours), other.at(theirs)
                uu, uv, vv, gap = u @ u, u @ v, v @ v, there - here
                if uv**2 >= _ACROSS**2 * uu * vv:
                    break
                ours = self._within(ours + (vv * (u @ gap) - uv * (v @ gap)) / (uu * vv - uv**2))
                theirs = other._within(theirs + (uv * (u @ gap) - uu * (v @ gap)) / (uu * vv - uv**2))
                if np.linalg.norm(gap) < reach:
                    ends = np.vstack([self.points[[0, -1]], other.points[[0, -1]]])
                    if np.linalg.norm(ends - here, axis=1).min() > 2 * reach:
                        yield self.at(ours)[0]
                    break

    def _within(self, knot: float) -> float:
        return float(min(max(knot, self.knots[0]), self.knots[-1]))
