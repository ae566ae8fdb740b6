"""Tells whether two patches are the same shape."""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCC.Core.GeomAbs import GeomAbs_Circle, GeomAbs_Torus
from OCC.Core.gp import gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE
from OCC.Core.TopoDS import TopoDS_Shape

from ...arrays import Floats, Indices
from ...runtime.lazy import lazy
from ..domain import ClipBox, Solids
from ..origins import RIM
from ..shapes.brep import OF_DIMENSION, Numbering, boundary_pieces, distance, explore, point_on
from ..shapes.face import Face
from ..shapes.moments import Moments


class Match(NamedTuple):
    """How one excerpt is laid on another."""

    turn: Floats  # takes rows of coordinates along the first box's axes to those along the second's
    faces: Indices  # the second's face for each of the first's

    @property
    def inverse(self) -> "Match":
        return Match(self.turn.T, np.argsort(self.faces))


class _Figures(NamedTuple):
    """Of each face, as lengths in the coordinates of the box."""

    sizes: Floats
    centres: Floats
    spreads: Floats
    roles: NDArray[np.object_]


class Excerpt:
    """What a box holds of the part, ready to be compared with another box's."""

    def __init__(self, solids: Solids, clip_box: ClipBox, dimension: int) -> None:
        self.solids = solids
        self._dimension = dimension
        self._centre = clip_box.centre
        self._axes, self._halves = clip_box.axes[:dimension], clip_box.half_sizes[:dimension]
        self._faces = boundary_pieces(solids.domain.shape, dimension)

    @property
    def nbytes(self) -> int:
        return self.solids.domain.nbytes

    def match(self, other: "Excerpt", tolerance: float) -> Match | None:
        """How a turn or mirroring of its box lays each of its faces on one of the other's, if any does."""
        for match in self._by_moments(other, tolerance):
            if self._lies_on(other, match, tolerance) and other._lies_on(self, match.inverse, tolerance):
                return match
        return None

    def _by_moments(self, other: "Excerpt", tolerance: float) -> Iterator[Match]:
        count = len(self._faces)
        if count != len(other._faces):
            return
        ours, theirs = self._figures, other._figures
        alike = (ours.roles[:, None] == theirs.roles) & (abs(ours.sizes[:, None] - theirs.sizes) < tolerance)
        own, others = np.nonzero(alike)
        for turn in _turns(self._dimension):
            if np.abs(self._halves @ np.abs(turn) - other._halves).max() < tolerance:
                shifts = np.abs(ours.centres[own] @ turn - theirs.centres[others]).max(axis=1)
                twists = np.abs(turn.T @ ours.spreads[own] @ turn - theirs.spreads[others]).max(axis=(1, 2))
                same = np.maximum(shifts, twists) < tolerance
                if all(np.array_equal(np.sort(each[same]), range(count)) for each in (own, others)):
                    yield Match(turn, others[same])

    def _lies_on(self, other: "Excerpt", match: Match, tolerance: float) -> bool:
        """Moments miss how a lobed wall is turned, so such walls are also compared by points."""
        return all(
            _distance(point, other._faces[match.faces[number]]) < tolerance
            for number, points in self._free_form_points.items()
            for point in other._centre + points @ match.turn @ other._axes
        )

    @lazy
    def _figures(self) -> _Figures:
        moments = [Moments.of(face, self._dimension - 1) for face in self._faces]
        sizes, centres, inertias = map(np.array, zip(*moments, strict=True))
        scales = np.sqrt(np.abs(np.einsum("nii->n", inertias) * sizes)) + np.finfo(float).tiny
        return _Figures(
            np.abs(sizes) ** (1 / (self._dimension - 1)),
            (centres - self._centre) @ self._axes.T,
            self._axes @ inertias @ self._axes.T / scales[:, None, None],
            _roles(self.solids, self._dimension),
        )

    @lazy
    def _free_form_points(self) -> dict[int, Floats]:
        faces = ((number, face) for number, face in enumerate(self._faces) if _is_free_form(face))
        return {number: (_points_on(face) - self._centre) @ self._axes.T for number, face in faces}


def _is_free_form(piece: TopoDS_Shape) -> bool:
    if piece.ShapeType() == TopAbs_EDGE:
        return bool(BRepAdaptor_Curve(piece).GetType() > GeomAbs_Circle)
    return bool(Face(piece).surface.GetType() > GeomAbs_Torus)


def _points_on(piece: TopoDS_Shape) -> Floats:
    edges = [edge for edge in explore(piece, TopAbs_EDGE) if not BRep_Tool.Degenerated(edge)]
    inner = [] if piece.ShapeType() == TopAbs_EDGE else list(Face(piece).inner_points)
    return np.array([*inner, *(point_on(edge, share) for edge in edges for share in (0.13, 0.47, 0.71))])


def _distance(point: Floats, piece: TopoDS_Shape) -> float:
    return distance(BRepBuilderAPI_MakeVertex(gp_Pnt(*point.tolist())).Vertex(), piece)


def _roles(solids: Solids, dimension: int) -> NDArray[np.object_]:
    """For each face, a bit for the rim, and one for each kind of material of each region that it bounds."""
    pieces = Numbering(solids.domain.shape, OF_DIMENSION[dimension - 1])
    roles = (np.array(solids.domain.origins) == RIM).astype(int).astype(object)  # 64 bits may be too few
    numbered = Numbering(solids.domain.shape, OF_DIMENSION[dimension])
    for index, (solid, owner) in enumerate(zip(numbered, solids.owners, strict=True)):
        numbers = [pieces.number(piece) - 1 for piece in explore(solid, OF_DIMENSION[dimension - 1])]
        roles[numbers] |= (4 if owner > 0 else 8 if owner else 2) << 3 * solids.domain.region_of(index)
    return roles


def _turns(dimension: int) -> Iterator[Floats]:
    """All that take a cube to itself. The first does nothing."""
    for order, signs in product(permutations(range(dimension)), product((1, -1), repeat=dimension)):
        yield np.eye(dimension)[list(order)] * signs
