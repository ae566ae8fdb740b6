"""How far points lie above or below a face's surface, and where edges pass through it."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane, GeomAbs_Sphere, GeomAbs_Torus
from OCC.Core.gp import gp_Ax3
from OCC.Core.TopoDS import TopoDS_Edge
from scipy.spatial.distance import cdist

from ...arrays import Floats
from .brep import overlap, point_on, points_on
from .face import Face

_SAMPLES = 17
_SHARES = np.linspace(0, 1, _SAMPLES)
_MOST_ZOOMS = 2


class Courses:
    """Edges, with points at even steps along each."""

    def __init__(self, edges: Iterable[TopoDS_Edge]) -> None:
        self.edges = list(edges)
        self.points = np.reshape([_course(edge) for edge in self.edges], (-1, _SAMPLES, 3))
        self._boxes = _step_boxes(self.points)

    def within(self, box: Floats) -> Iterator[tuple[TopoDS_Edge, Floats, Floats]]:
        """The edges that come near a box, each with close shares of its length there, and their points."""
        meets = overlap(self._boxes, box)
        for index in np.flatnonzero(meets.any(axis=1)):
            edge, shares, points = self.edges[index], _SHARES, self.points[index]
            steps = np.flatnonzero(meets[index])
            for _ in range(_MOST_ZOOMS):
                if not len(steps) or steps[-1] - steps[0] > _SAMPLES // 3:
                    break
                low, high = shares[max(steps[0] - 1, 0)], shares[min(steps[-1] + 2, _SAMPLES - 1)]
                shares, points = low + (high - low) * _SHARES, points_on(edge, _SAMPLES, low, high)
                steps = np.flatnonzero(overlap(_step_boxes(points), box))
            if len(steps):
                yield edge, shares, points


def _step_boxes(points: Floats) -> Floats:
    """Around each step of a course, or of several, with room for its bulge."""
    steps = np.stack([points[..., :-1, :], points[..., 1:, :]], axis=-2)
    bulges = np.abs(np.diff(points, 2, axis=-2)).max(axis=-2, initial=0)[..., None, None, :] / 4
    return np.sort(steps, axis=-2) + bulges * [[-1], [1]]


@lru_cache(4096)
def _course(edge: TopoDS_Edge) -> Floats:
    return points_on(edge, _SAMPLES)


def heights(face: Face, points: Floats) -> Floats:
    """Along the surface's normal, with either sign for the outside."""
    surface, kind = face.surface, face.surface.GetType()
    if kind == GeomAbs_Plane:
        return _about(surface.Plane().Position(), points)[1]
    if kind == GeomAbs_Cylinder:
        return _about(surface.Cylinder().Position(), points)[0] - surface.Cylinder().Radius()
    if kind == GeomAbs_Sphere:
        return np.hypot(*_about(surface.Sphere().Position(), points)) - surface.Sphere().Radius()
    if kind in (GeomAbs_Cone, GeomAbs_Torus):
        # The face may lie on the sheet beyond the axis.
        sheets = [_turned(face, np.vstack([face.samples[0][4], points]), sheet) for sheet in (1, -1)]
        return min(sheets, key=lambda found: abs(found[0]))[1:]
    return _of_free_form(face, points)


def passages(face: Face, edges: Courses, box: Floats, tolerance: float) -> Iterator[Floats]:
    """Where edges pass through its surface, in or near a box."""
    near = list(edges.within(box))
    if not near:
        return
    rows = heights(face, np.vstack([points for _, _, points in near])).reshape(len(near), -1)
    for (edge, shares, _), row in zip(near, rows, strict=True):
        reach = tolerance + BRep_Tool.Tolerance(edge)
        if row.min() < -reach and row.max() > reach:
            for low, high in pairwise(np.flatnonzero(np.abs(row) > reach)):
                if row[low] * row[high] < 0:
                    point = _root(face, edge, shares[low], shares[high])
                    if face.gap(point) <= reach:  # the side may also change by a jump
                        yield point


def _root(face: Face, edge: TopoDS_Edge, low: float, high: float) -> Floats:
    from scipy.optimize import brentq  # slow to import, and few parts come here

    try:
        return point_on(
            edge, brentq(lambda at: heights(face, point_on(edge, at)[None])[0], low, high, xtol=1e-11)
        )
    except (ValueError, RuntimeError):
        return point_on(edge, low)


def _of_free_form(face: Face, points: Floats) -> Floats:
    """Where the side is beyond doubt, the nearest tangent plane will do. A projection is slow there."""
    net = face.net
    nearest = cdist(points, net.points, "sqeuclidean").argmin(axis=1)
    offsets = points - net.points[nearest]
    found = np.sum(offsets * net.normals[nearest], axis=1)
    is_close = np.abs(found) < 2 * net.sags[nearest] + 1e-3 * net.spacing
    for index in np.flatnonzero(is_close & (np.linalg.norm(offsets, axis=1) < net.spacing)):
        foot, normal = face.tangent_plane(points[index])
        found[index] = (points[index] - foot) @ normal
    return found


def _turned(face: Face, points: Floats, sheet: int) -> Floats:
    if face.surface.GetType() == GeomAbs_Cone:
        cone = face.surface.Cone()
        out, up = _about(cone.Position(), points)
        return (sheet * out - cone.RefRadius()) * math.cos(cone.SemiAngle()) - up * math.sin(cone.SemiAngle())
    torus = face.surface.Torus()
    out, up = _about(torus.Position(), points)
    return np.hypot(sheet * out - torus.MajorRadius(), up) - torus.MinorRadius()


def _about(frame: gp_Ax3, points: Floats) -> tuple[Floats, Floats]:
    """The distances from its axis, and along it."""
    offsets, axis = points - frame.Location().Coord(), np.array(frame.Direction().Coord())
    up = offsets @ axis
    return np.linalg.norm(offsets - np.outer(up, axis), axis=1), up
