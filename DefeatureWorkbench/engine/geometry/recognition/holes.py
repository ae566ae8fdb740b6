"""Holes: a bore that closes on itself, with its counterbores, countersinks and bottom."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from OCC.Core.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Sphere, GeomAbs_Torus
from OCC.Core.TopAbs import TopAbs_FORWARD

from ...arrays import Floats
from ..shapes.brep import point_on
from ..shapes.face import Face, cross, unit
from ..shapes.graph import Graph, Side
from .candidate import Candidate
from .size import NEAR_MISS

_ROUND = 2e-3  # how far a spline may be from a cylinder, as a share of the radius
_WIDEST_OPENING = math.radians(65)
_WIDEST_HEAD = 4.0  # of a counterbore or countersink, in radii of the bore


@dataclass(frozen=True, eq=False)
class Bore:
    """A cylinder with the material outside it."""

    centre: Floats
    axis: Floats
    radius: float

    def offsets(self, points: Floats) -> Floats:
        """From the axis to the points."""
        relative = points - self.centre
        return relative - np.multiply.outer(relative @ self.axis, self.axis)


def holes(graph: Graph, limit: float) -> Iterator[Candidate]:
    """Holes that cut one another go together."""
    found: dict[frozenset[int], Candidate] = {}
    for bore, walls in closed_bores(graph, graph.faces):
        faces = _with_ends(graph, bore, walls)
        volume = sum(graph.faces[face].area for face in faces) * bore.radius / 2
        if volume <= NEAR_MISS * limit:
            found[faces] = Candidate("hole", faces, volume, -1)
    for group in graph.groups(frozenset().union(*found)):
        parts = tuple(
            sorted((hole for faces, hole in found.items() if faces <= group), key=lambda h: h.volume)
        )
        whole = Candidate("hole", group, sum(part.volume for part in parts), -1, parts=parts)
        yield parts[0] if len(parts) == 1 else whole


def is_hole(graph: Graph, faces: Collection[int]) -> bool:
    """Whether the walls of this depression are mostly bores and cones."""
    bores = list(closed_bores(graph, faces))
    surfaces = [graph.faces[face] for face in faces]
    if not bores:
        is_tube = len(surfaces) == 1 and 0 < len(list(graph.rim(faces))) < len(graph.sides(min(faces)))
        return is_tube or all(face.surface.GetType() == GeomAbs_Cone for face in surfaces)
    floors = [
        face
        for face in surfaces
        if face.is_flat and any(abs(face.normal(face.inner_uv) @ bore.axis) > 0.999 for bore, _ in bores)
    ]
    cones = [face for face in surfaces if face.surface.GetType() in (GeomAbs_Cone, GeomAbs_Torus)]
    round_area = sum(graph.faces[face].area for _, walls in bores for face in walls) + sum(
        f.area for f in cones
    )
    return round_area > 0.7 * (sum(face.area for face in surfaces) - sum(face.area for face in floors))


def closed_bores(graph: Graph, faces: Collection[int]) -> Iterator[tuple[Bore, frozenset[int]]]:
    """Each with its faces: one, or two halves, or more."""
    bores = {face: bore for face in faces if (bore := bore_of(graph.faces[face]))}

    def joins(side: Side) -> bool:
        one, other = bores[graph.owner(side)], bores.get(graph.across(side)[0])
        return (
            other is not None
            and not graph.turn(side)
            and math.isclose(one.radius, other.radius, rel_tol=0.01)
        )

    for walls in graph.groups(bores, joins):
        bore = bores[min(walls)]
        if _goes_around(graph, bore, walls):
            yield bore, walls


def _goes_around(graph: Graph, bore: Bore, walls: frozenset[int]) -> bool:
    sides = [side for face in walls for side in graph.sides(face)]
    if any(graph.across(side)[1].face is side.face for side in sides):  # a seam
        return True
    offsets = bore.offsets(np.array([point_on(side.shape, i / 8) for side in sides for i in range(9)]))
    angles = np.sort(np.arctan2(offsets @ cross(bore.axis, offsets[0]), offsets @ offsets[0]))
    return bool(np.diff(angles, append=angles[0] + 2 * math.pi).max() < _WIDEST_OPENING)


def bore_of(face: Face) -> Bore | None:
    """It is judged by its shape, not by how it is stored."""
    if face.is_flat or face.surface.GetType() in (GeomAbs_Cone, GeomAbs_Sphere, GeomAbs_Torus):
        return None
    if face.surface.GetType() == GeomAbs_Cylinder:
        cylinder = face.surface.Cylinder()
        if cylinder.Direct() == (face.shape.Orientation() == TopAbs_FORWARD):
            return None
        centre, axis = np.array([cylinder.Location().Coord(), cylinder.Axis().Direction().Coord()])
        return Bore(centre, axis, cylinder.Radius())
    points, normals = face.samples
    axis = np.linalg.svd(normals)[2][2]
    if np.abs(normals @ axis).max() > _ROUND:
        return None
    across = points - np.outer(points @ axis, axis)
    spread, turn = across - across.mean(axis=0), normals - normals.mean(axis=0)
    radius = -float(np.sum(spread * turn) / np.sum(turn * turn))
    if radius <= 0 or np.abs(spread + radius * turn).max() > _ROUND * radius:
        return None
    return Bore((points + radius * normals).mean(axis=0), axis, radius)


def _with_ends(graph: Graph, bore: Bore, walls: frozenset[int]) -> frozenset[int]:
    faces, seen = set(walls), set(walls)
    while new := graph.neighbours(faces) - seen:
        seen |= new
        faces |= {face for face in new if _belongs(graph, face, bore)}
    return frozenset(faces)


def is_turned_about(graph: Graph, number: int, bore: Bore) -> bool:
    """Whether the face is one of revolution about the bore's axis."""
    points, normals = graph.faces[number].samples
    around = np.cross([unit(offset) for offset in bore.offsets(points)], bore.axis)
    return bool(np.abs(np.sum(around * normals, axis=1)).max() <= 10 * _ROUND)


def _belongs(graph: Graph, number: int, bore: Bore) -> bool:
    """Whether the face is turned about the bore's axis, and is a floor or looks at that axis."""
    if not is_turned_about(graph, number, bore):
        return False
    face = graph.faces[number]
    sides = graph.sides(number)
    reach = np.linalg.norm(bore.offsets(np.array([side.point for side in sides])), axis=1)
    if reach.max() > _WIDEST_HEAD * bore.radius:
        return False
    if not face.is_flat:
        points, normals = face.samples
        return bool(np.sum([unit(offset) for offset in bore.offsets(points)] * normals) < 0)
    outermost = sides[int(reach.argmax())]
    return graph.turn(outermost) < 0 or (
        not graph.turn(outermost) and graph.across(outermost)[1].curvature < 0
    )
