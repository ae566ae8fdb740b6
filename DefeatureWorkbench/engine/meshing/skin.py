"""Quadrature points on a solid's faces, from OCCT's quick tessellation. They need no mesh."""

from functools import cache

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.BRepMesh import BRepMesh_IncrementalMesh
from OCC.Core.TopAbs import TopAbs_REVERSED
from OCC.Core.TopLoc import TopLoc_Location
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import ComputationError
from ..arrays import Floats, Indices
from ..fem.samples import Samples
from ..geometry.domain import Domain
from ..geometry.shapes.brep import boundary_pieces, diagonal
from ..geometry.shapes.topology import inner_faces

ANGLE = 0.35  # OCCT's angular deflection: it gives a facet for each 10 degrees


class Skin:
    """Flat triangles that enclose some solids, with outward normals."""

    def __init__(self, domain: Domain) -> None:
        faces = tessellated(domain.shape)
        corners = np.concatenate(faces)
        origins = np.repeat(domain.origins, [len(face) for face in faces])
        areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
        real = np.linalg.norm(areas, axis=1) > 0
        self._areas, self._origins = areas[real], origins[real]
        self._corners = _apex_first(corners[real])

    @property
    def points(self) -> Floats:
        return self._corners.reshape(-1, 3)

    def samples(self, spacing: float) -> Samples:
        """Points no farther apart than `spacing`. A long thin triangle gets a single row."""
        apex, left, right = self._corners.transpose(1, 0, 2)
        lengths = np.linalg.norm([(left + right) / 2 - apex, right - left], axis=2)
        counts = np.maximum(np.ceil(lengths.T / spacing), [2, 1]).astype(int)
        points, shares, triangles = [], [], []
        for along, across in np.unique(counts, axis=0):
            chosen = np.flatnonzero((counts == (along, across)).all(axis=1))
            weights, fractions = _collapsed_rule(along, across)
            points.append((weights @ self._corners[chosen]).reshape(-1, 3))
            shares.append(np.tile(fractions, len(chosen)))
            triangles.append(chosen.repeat(len(fractions)))
        owner: Indices = np.concatenate(triangles)
        sizes = np.linalg.norm(self._areas, axis=1)
        normals = self._areas / sizes[:, None]
        return Samples(
            np.concatenate(points),
            np.concatenate(shares) * sizes[owner],
            normals[owner],
            self._origins[owner],
        )


def tessellated(shape: TopoDS_Shape) -> list[Floats]:
    """The corners (n, 3, 3) of each face's triangles. A face between two solids has none."""
    shape = BRepBuilderAPI_Copy(shape, False).Shape()  # OCCT stores them in the faces, which others share
    BRepMesh_IncrementalMesh(shape, diagonal(shape) / 200, False, ANGLE, False)
    inner = inner_faces(shape)
    return [
        np.empty((0, 3, 3)) if any(map(face.IsSame, inner)) else _triangles(face)
        for face in boundary_pieces(shape, 3)
    ]


def _triangles(face: TopoDS_Shape) -> Floats:
    location = TopLoc_Location()
    found = BRep_Tool.Triangulation(face, location)
    if found is None:
        raise ComputationError("One of its faces cannot be divided into triangles.")
    placement = location.Transformation()
    matrix = np.array([[placement.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)])
    nodes = np.array([found.Node(number).Coord() for number in range(1, found.NbNodes() + 1)])
    corners = np.array([found.Triangle(number).Get() for number in range(1, found.NbTriangles() + 1)]) - 1
    if face.Orientation() == TopAbs_REVERSED:
        corners = corners[:, ::-1]
    return (nodes @ matrix[:, :3].T + matrix[:, 3])[corners]


def _apex_first(corners: Floats) -> Floats:
    """The apex is the corner opposite the shortest side."""
    sides = np.linalg.norm(np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1), axis=2)
    order = (sides.argmin(axis=1)[:, None] + np.arange(3)) % 3
    return np.take_along_axis(corners, order[:, :, None], axis=1)


@cache
def _collapsed_rule(along: int, across: int) -> tuple[Floats, Floats]:
    """A rule on a square with one side shrunk to the apex: barycentric points, and shares of the area."""
    (s, s_weights), (t, t_weights) = _line_rule(along), _line_rule(across)
    s, t = (grid.ravel() for grid in np.meshgrid(s, t, indexing="ij"))
    return np.stack([1 - s, s * (1 - t), s * t], axis=1), 2 * s * np.outer(s_weights, t_weights).ravel()


def _line_rule(count: int) -> tuple[Floats, Floats]:
    """Pairs of Gauss points, evenly spread over (0, 1)."""
    pairs = (count + 1) // 2
    points, weights = np.polynomial.legendre.leggauss(min(count, 2))
    return (np.arange(pairs)[:, None] + (points + 1) / 2).ravel() / pairs, np.tile(weights / 2 / pairs, pairs)
