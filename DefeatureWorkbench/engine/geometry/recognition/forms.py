"""Machine elements among the features: threads, grooves and keyways. They are judged by shape alone."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.GeomAbs import GeomAbs_Circle, GeomAbs_Cylinder, GeomAbs_Ellipse, GeomAbs_Line
from OCC.Core.TopoDS import TopoDS_Edge

from ...arrays import Floats
from ..shapes.brep import compound, points_on
from ..shapes.course import Course
from ..shapes.face import cross, unit
from ..shapes.graph import Graph
from ..shapes.moments import Moments
from .holes import Bore, bore_of, is_turned_about

_LEADS = (0.005, 0.4)  # the least and the largest sine of a thread's lead angle
_CREST = 0.01  # how far a crest may be from the bore, as a share of its radius
_TRUE = 1e-3  # how far a direction may be off, or a length as a share of the width


@dataclass(frozen=True)
class Form:
    """What a pocket is to a machinist, and its width."""

    word: str
    width: float


@dataclass(frozen=True)
class Thread:
    """The faces that a tap has left in a hole, and the bore that was drilled for it."""

    faces: frozenset[int]
    bore: Bore


def thread_of(graph: Graph, walls: frozenset[int]) -> Thread | None:
    """The thread among a hole's walls, if it has one. The crests count as the bore."""
    wound = {face for face in walls if any(_is_helix(side.shape) for side in graph.sides(face))}
    bores = {face: bore for face in sorted(walls) if wound and (bore := bore_of(graph.faces[face]))}
    if not bores or not is_threaded(graph, wound):
        return None
    bore = min(bores.values(), key=lambda each: each.radius)
    least = float(np.linalg.norm(bore.offsets(graph.points(wound)), axis=1).min())
    if least < (1 - _CREST) * bore.radius:
        bore = replace(bore, radius=least)
    crests = {face for face, own in bores.items() if own.radius < (1 + _CREST) * bore.radius}
    # Where it runs out it may end in a flat face, and where it breaks through, in scraps of its flanks.
    beside = graph.neighbours(wound) & walls
    scraps = {face for face in beside if graph.neighbours({face}) & walls <= wound and face in bores}
    scraps |= {face for face in beside if not is_turned_about(graph, face, bore)}
    return Thread(frozenset((wound | scraps) - crests), bore)


def is_threaded(graph: Graph, faces: Collection[int]) -> bool:
    """Whether most of the length of their edges is helices."""
    sides = {side.edge: side for face in faces for side in graph.sides(face)}.values()
    return 2 * sum(side.length for side in sides if _is_helix(side.shape)) > sum(s.length for s in sides)


def form_of(graph: Graph, faces: Collection[int]) -> Form | None:
    """The groove or keyway that a pocket's faces make, if any."""
    for word, width_of in (("groove", _groove_width), ("keyway", _keyway_width)):
        if width := width_of(graph, faces):
            return Form(word, width)
    return None


def _is_helix(edge: TopoDS_Edge) -> bool:
    """Its tangents turn about an axis, and all make one angle with it."""
    if BRepAdaptor_Curve(edge).GetType() in (GeomAbs_Line, GeomAbs_Circle, GeomAbs_Ellipse):
        return False
    course = Course(edge)
    shares = np.sqrt(np.linspace(0.01, 0.99, 12))  # even steps could all be whole turns
    tangents = [unit(course.at(knot)[1]) for knot in course.knots[0] + shares * np.ptp(course.knots)]
    _, spreads, (*_, axis) = np.linalg.svd(tangents - np.mean(tangents, axis=0))
    leads = np.abs(tangents @ axis)
    return bool(spreads[1] > 0.1 and _LEADS[0] < leads.mean() < _LEADS[1] and leads.std() < leads.mean() / 10)


def _groove_width(graph: Graph, faces: Collection[int]) -> float:
    """Between the two circles along which a groove opens, or else 0."""
    rim = list(graph.rim(faces))
    skin = Moments.of(compound(graph.faces[face].shape for face in faces), 2)
    for axis in np.linalg.eigh(skin.inertia)[1].T if rim else ():
        offsets = np.array([points_on(side.shape, 7) for side in rim]) - skin.centre
        profile = np.stack([offsets @ axis, np.linalg.norm(np.cross(offsets, axis), axis=2)], axis=2)
        width = float(np.linalg.norm(np.ptp(profile, axis=(0, 1))))
        goes_through = np.ptp([graph.across(side)[1].normal @ axis for side in rim]) > 1.5
        if np.ptp(profile, axis=1).max() < 10 * _TRUE * width and not goes_through:
            return width
    return 0.0


def _keyway_width(graph: Graph, faces: Collection[int]) -> float:
    """Of a slot with a floor that runs along a shaft or a bore, and straight at its axis, or else 0."""
    own = [graph.faces[face] for face in faces]
    flats = {n: face.normal(face.inner_uv) for n, face in zip(faces, own, strict=True) if face.is_flat}
    for centre, axis in _axes(graph, graph.neighbours(faces)):
        walls = [wall for wall, normal in flats.items() if abs(normal @ axis) < _TRUE]
        for pair in combinations(walls, 2):
            normal, other = (flats[wall] for wall in pair)
            half, other_half = (float((centre - graph.faces[n].inner_point) @ flats[n]) for n in pair)
            if normal @ other < _TRUE - 1 and abs(half - other_half) < _TRUE * half:
                radial = cross(axis, normal)
                length, depth = np.ptp(graph.points(pair) @ np.array([axis, radial]).T, axis=0)
                has_floor = any(np.abs(face.samples[1] @ radial).max() > 0.9 for face in own)
                if has_floor and length > max(half, depth):
                    return 2 * half
    return 0.0


def _axes(graph: Graph, faces: Collection[int]) -> list[Floats]:
    """A point and a direction for each cylinder among them."""
    surfaces = (graph.faces[face].surface for face in sorted(faces))
    axes = (surface.Cylinder().Axis() for surface in surfaces if surface.GetType() == GeomAbs_Cylinder)
    return [np.array([axis.Location().Coord(), axis.Direction().Coord()]) for axis in axes]
