"""The planes and cylinders that supports and loads follow. In a planar part they are lines and circles."""

from typing import NamedTuple

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.gp import gp_Pnt, gp_Vec
from OCC.Core.TopAbs import TopAbs_REVERSED
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats
from ..fem.samples import Samples
from ..geometry.differences.overlay import plane_normal
from ..geometry.domain import Domain
from ..geometry.shapes.face import Face
from ..meshing.skin import Skin

TRUE = 2e-3  # what a face that is stored as a spline may deviate by, in its normals and over its radius
STRETCHES = 200  # of an edge's quadrature


class Line(NamedTuple):
    """An axis in space."""

    point: Floats
    direction: Floats  # a unit vector

    def arms(self, points: Floats) -> Floats:
        """The ways from it to these points."""
        offsets = points - self.point
        return offsets - np.outer(offsets @ self.direction, self.direction)

    def axes(self, points: Floats) -> Floats:
        """(n, 3, 3): the radial, the tangential and the axial direction. On the line it has only the last."""
        arms = self.arms(points)
        lengths = np.linalg.norm(arms, axis=1, keepdims=True)
        radial = np.divide(arms, lengths, out=np.zeros_like(arms), where=lengths > 1e-9)
        axial = np.broadcast_to(self.direction, radial.shape)
        return np.stack([radial, np.cross(axial, radial), axial], axis=1)


class FaceGeometry:
    """One face of a solid, or one edge of a planar part."""

    def __init__(self, piece: TopoDS_Shape, planar_part: TopoDS_Shape | None = None) -> None:
        self._piece, self._planar_part = piece, planar_part

    def quadrature(self) -> Samples:
        """In space, with outward normals."""
        if self._planar_part is None:
            return Skin(Domain(self._piece, (1,))).samples(np.inf)
        curve, point, slope = BRepAdaptor_Curve(self._piece), gp_Pnt(), gp_Vec()
        ends, rows = np.linspace(curve.FirstParameter(), curve.LastParameter(), STRETCHES + 1), []
        for middle in (ends[1:] + ends[:-1]) / 2:
            curve.D1(middle, point, slope)
            rows.append((point.Coord(), slope.Coord()))
        points, slopes = np.transpose(rows, (1, 0, 2))
        speeds = np.linalg.norm(slopes, axis=1)
        way = -1 if self._piece.Orientation() == TopAbs_REVERSED else 1
        normals = way * np.cross(slopes / speeds[:, None], plane_normal(self._planar_part).Coord())
        return Samples(points, speeds * np.diff(ends), normals, np.ones(STRETCHES, dtype=int))

    def normal(self) -> Floats | None:
        """None unless it is flat."""
        normals = self._exact()[1]
        return normals[0] if np.ptp(normals, axis=0).max() < TRUE else None

    def axis(self) -> Line | None:
        """None unless it is a cylinder."""
        points, normals = self._exact()
        if self.normal() is not None:
            return None
        direction = np.linalg.svd(normals)[2][2]
        # Each normal passes through the axis, so none is off the centre along the tangent.
        tangents = np.cross(normals, direction)
        centre = np.linalg.lstsq(tangents, (tangents * points).sum(axis=1), rcond=1e-6)[0]
        radii = np.linalg.norm((line := Line(centre, direction)).arms(points), axis=1)
        is_round = np.abs(normals @ direction).max() < TRUE and np.ptp(radii) < TRUE * radii.max()
        return line if is_round else None

    def _exact(self) -> tuple[Floats, Floats]:
        """Some points with their true normals."""
        if self._planar_part is None:
            return Face(self._piece).samples
        samples = self.quadrature()
        return samples.points, samples.normals
