"""Tells whether two patches are the same shape."""

import math
from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCC.Core.BRepExtrema import BRepExtrema_DistShapeShape
from OCC.Core.GeomAbs import GeomAbs_Circle, GeomAbs_Torus
from OCC.Core.gp import gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats, Indices
from .brep import OF_DIMENSION, Numbering, boundary_pieces, explore, point_on
from .domain import RIM, Cells, Region
from .face import Face
from .moments import Moments


class Match(NamedTuple):
    turn: Floats  # takes rows of coordinates along the first box's axes to those along the second's
    faces: Indices  # the second's face for each of the first's

    @property
    def inverse(self) -> "Match":
        return Match(self.turn.T, np.argsort(self.faces))


class Likeness:
    """The faces of a patch, as lengths in the coordinates of its box."""

    def __init__(self, cells: Cells, region: Region, dimension: int) -> None:
        pieces = boundary_pieces(cells.domain.shape, dimension)
        sizes, centres, inertias = map(
            np.array, zip(*(Moments.of(p, dimension - 1) for p in pieces), strict=True)
        )
        axes = region.axes[:dimension]
        traces = np.einsum("nii->n", inertias)
        self._halves = region.half_sizes[:dimension]
        self._sizes = np.abs(sizes) ** (1 / (dimension - 1))
        self._centres = (centres - region.centre) @ axes.T
        self._spreads = axes @ inertias @ axes.T / np.sqrt(np.abs(traces * sizes) + 1e-300)[:, None, None]
        self._roles = _roles(cells, dimension)
        self._pieces, self._centre, self._axes = pieces, region.centre, axes
        # Moments miss how a lobed wall is turned, so such walls are also compared by points.
        self._points = {
            number: (_points_on(piece) - region.centre) @ axes.T
            for number, piece in enumerate(pieces)
            if _is_free_form(piece)
        }

    def match(self, other: "Likeness", tolerance: float) -> Match | None:
        """How a turn or mirroring of its box lays each of its faces on one of the other's, if any does."""
        if len(self._sizes) != len(other._sizes):
            return None
        alike = (self._roles[:, None] == other._roles) & (
            abs(self._sizes[:, None] - other._sizes) < tolerance
        )
        if not alike.any(axis=1).all():
            return None
        own, others = np.nonzero(alike)
        for turn in _turns(len(self._halves)):
            if np.abs(self._halves @ np.abs(turn) - other._halves).max() < tolerance:
                shifts = np.abs(self._centres[own] @ turn - other._centres[others]).max(axis=1)
                twists = np.abs(turn.T @ self._spreads[own] @ turn - other._spreads[others]).max(axis=(1, 2))
                same = np.maximum(shifts, twists) < tolerance
                if all(np.array_equal(np.sort(each[same]), range(len(alike))) for each in (own, others)):
                    match = Match(turn, others[same])
                    if self._lies_on(other, match, tolerance) and other._lies_on(
                        self, match.inverse, tolerance
                    ):
                        return match
        return None

    def _lies_on(self, other: "Likeness", match: Match, tolerance: float) -> bool:
        return all(
            _distance(point, other._pieces[match.faces[number]]) < tolerance
            for number, points in self._points.items()
            for point in other._centre + points @ match.turn @ other._axes
        )


def _is_free_form(piece: TopoDS_Shape) -> bool:
    if piece.ShapeType() == TopAbs_EDGE:
        return bool(BRepAdaptor_Curve(piece).GetType() > GeomAbs_Circle)
    return bool(Face(piece).surface.GetType() > GeomAbs_Torus)


def _points_on(piece: TopoDS_Shape) -> Floats:
    edges = [edge for edge in explore(piece, TopAbs_EDGE) if not BRep_Tool.Degenerated(edge)]
    inner = [] if piece.ShapeType() == TopAbs_EDGE else list(Face(piece).inner_points)
    return np.array([*inner, *(point_on(edge, share) for edge in edges for share in (0.13, 0.47, 0.71))])


def _distance(point: Floats, piece: TopoDS_Shape) -> float:
    nearest = BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(gp_Pnt(*point.tolist())).Vertex(), piece)
    return nearest.Value() if nearest.IsDone() else math.inf


def _roles(cells: Cells, dimension: int) -> Indices:
    """For each face, a bit for the rim, and one for each kind of material that it bounds."""
    pieces = Numbering(cells.domain.shape, OF_DIMENSION[dimension - 1])
    roles = (np.array(cells.domain.origins) == RIM).astype(int)
    for solid, owner in zip(
        Numbering(cells.domain.shape, OF_DIMENSION[dimension]), cells.owners, strict=True
    ):
        numbers = [pieces.number(piece) - 1 for piece in explore(solid, OF_DIMENSION[dimension - 1])]
        roles[numbers] |= 4 if owner > 0 else 8 if owner else 2
    return roles


def _turns(dimension: int) -> Iterator[Floats]:
    """All that take a cube to itself. The first does nothing."""
    for order, signs in product(permutations(range(dimension)), product((1, -1), repeat=dimension)):
        yield np.eye(dimension)[list(order)] * signs
