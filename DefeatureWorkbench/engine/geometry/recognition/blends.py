"""Rounds, fillets and chamfers: narrow strips that stand where two faces would meet in an edge."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from OCC.Core.GeomAbs import GeomAbs_Plane, GeomAbs_Sphere

from ....model.part import Kind
from ...arrays import Floats
from ..shapes.face import unit
from ..shapes.graph import SMOOTH, Graph, Side
from .candidate import Candidate

_ROUND_ANGLES = (SMOOTH, math.radians(140))
_LUG = math.radians(105)  # a wide convex arc that turns further is the end of a lug
_CHAMFER_TURNS = (math.radians(12), math.radians(78))  # at each of its two edges
_CHAMFER_ANGLES = (math.radians(40), math.radians(125))  # both together
_WIDEST_CHAMFER = 0.12  # of the part's diagonal
_LARGEST_RADIUS = 0.15  # of the part's diagonal: a wider arc is the part's own outline
_NARROW = 0.025  # of the part's diagonal: a radius below which any tangent strip looks like a round
NO_EDGE = "The faces on its two sides do not meet close by, so there is no sharp edge to put in its place."


@dataclass(frozen=True, eq=False)
class _Strip:
    kind: Kind
    along: Floats
    width: float
    volume: float
    sign: int
    banks: tuple[Side, ...]  # its edges along the two faces that it joins
    obstacle: str = ""
    guess: bool = False


def blends(graph: Graph, limit: float, among: Collection[int] | None = None) -> Iterator[Candidate]:
    """Each network of strips and corner patches. Its parts are its chains, the uppermost first."""
    among = graph.faces.keys() if among is None else sorted(among)
    strips = {face: strip for face in among if (strip := _round(graph, face))}
    # A chamfer that follows a bend is, lengthwise, a round. The narrower reading is the true one.
    chamfers = _chamfers(graph, among)
    strips |= {face: new for face, new in chamfers.items() if new.width <= strips.get(face, new).width}
    stuck = {face: strip for face, strip in strips.items() if strip.obstacle}
    large = {face: strip for face, strip in strips.items() if strip.volume > limit and face not in stuck}
    guesses = {face: strip for face, strip in strips.items() if strip.guess and face not in large}
    strips = {face: strips[face] for face in strips.keys() - {*stuck, *large, *guesses}}
    banks = {side.edge for strip in strips.values() for side in strip.banks}
    faces = strips.keys() | _corners(graph, strips, banks).intersection(among)
    for network in graph.groups(faces):
        chains = [_candidate(chain, strips) for chain in graph.groups(network, lambda s: s.edge not in banks)]
        chains.sort(key=lambda chain: min((strips[face].width for face in chain.strips), default=math.inf))
        yield _candidate(network, strips, tuple(chains) if len(chains) > 1 else ())
    for odd in (stuck, guesses):
        yield from (_candidate(network, odd) for network in graph.groups(odd))
    yield from (_candidate(frozenset({face}), large) for face in large if not large[face].guess)


def as_blend(graph: Graph, faces: frozenset[int]) -> Candidate | None:
    """Faces that are known to be a feature, if they are nothing but strips and their corners."""
    strips = {face: strip for face in faces if (strip := _chamfer(graph, face) or _round(graph, face))}
    banks = {side.edge for strip in strips.values() for side in strip.banks}
    return _candidate(faces, strips) if faces <= strips.keys() | _corners(graph, strips, banks) else None


def continued(graph: Graph, faces: frozenset[int]) -> frozenset[int]:
    """Rounds with the faces of the same radius that they flow into, as around the bends of a full round."""
    found, ahead = set(faces), sorted(faces)
    for face in ahead:
        for other, side in (graph.across(side) for side in graph.sides(face) if not graph.turn(side)):
            radius = side.face.radius
            if (
                other not in found
                and radius < math.inf
                and math.isclose(radius, graph.faces[face].radius, rel_tol=0.01)
            ):
                found.add(other)
                ahead.append(other)
    return frozenset(found)


def banks_of(graph: Graph, face: int, along: Floats) -> tuple[list[Side], list[Side]]:
    """The sides that run with this direction, and those that run against it."""
    forward: list[Side] = []
    backward: list[Side] = []
    for side in graph.sides(face):
        cosine = side.tangent @ unit(along @ side.face.tangents(side.uv))
        if abs(cosine) > (0.995 if graph.turn(side) else 0.8) and graph.across(side)[0] != face:
            (forward if cosine > 0 else backward).append(side)
    return forward, backward


def _candidate(
    faces: frozenset[int], strips: Mapping[int, _Strip], parts: tuple[Candidate, ...] = ()
) -> Candidate:
    own = {face: strips[face] for face in sorted(faces) if face in strips}
    signs = {strip.sign for strip in own.values()}
    return Candidate(
        max(own.values(), key=lambda strip: strip.volume).kind if own else "round",
        faces,
        max((strip.volume for strip in own.values()), default=0.0),
        signs.pop() if len(signs) == 1 else 0,
        {face: strip.along for face, strip in own.items()},
        parts,
        guess=any(strip.guess for strip in own.values()),
        obstacle=max((strip.obstacle for strip in own.values()), default=""),
    )


def _round(graph: Graph, number: int) -> _Strip | None:
    """A face that is tangent to its two neighbours, and more tightly curved than they are."""
    face = graph.faces[number]
    if face.is_flat or face.surface.GetType() == GeomAbs_Sphere:
        return None
    if all(graph.turn(side) or graph.across(side)[0] == number for side in graph.sides(number)):
        return None
    found = []
    for along in np.eye(2):
        banks = banks_of(graph, number, along)
        smooth = [
            [side for side in bank if not graph.turn(side) and not graph.is_flush(side)] for bank in banks
        ]
        if not all(banks) or not any(smooth):
            continue
        beyond = max(abs(graph.across(side)[1].curvature) for bank in smooth for side in bank)
        angle, curvature = _arc(banks[0][0], banks[1][0], along)
        flattest = max(0.95 * beyond, 1 / (_LARGEST_RADIUS * graph.size))
        if abs(curvature) < flattest or angle < _ROUND_ANGLES[0]:
            continue
        radius = 1 / abs(curvature)
        is_narrow = radius < _NARROW * graph.size
        is_free = angle < _ROUND_ANGLES[1] and abs(curvature) > 1.05 * beyond
        is_lug = curvature > 0 and angle > _LUG
        if is_free and (is_narrow or not is_lug):
            volume = face.area * radius * (math.tan(angle / 2) / angle - 0.5)
        elif is_narrow and all(smooth) and curvature > 0 and not _is_half_of_rod(graph, smooth):
            volume = face.area * radius * (2 / math.pi - 0.5)  # as if each quarter filled its corner
        else:
            continue
        sides, sign = (*banks[0], *banks[1]), -1 if curvature > 0 else 1
        guess = not (all(smooth) or is_narrow)  # it has run over one of its faces, or is just an arc
        found.append(
            _Strip("round", along, radius * angle, volume, sign, sides, "" if is_free else NO_EDGE, guess)
        )
    return min(found, key=lambda strip: strip.width, default=None)


def _is_half_of_rod(graph: Graph, banks: list[list[Side]]) -> bool:
    """As splines, the two halves do not lie on one surface."""
    return len({graph.across(side)[0] for bank in banks for side in bank}) == 1


def _arc(first: Side, second: Side, along: Floats) -> tuple[float, float]:
    """The angle through which the face turns from one bank to the other, and its mean curvature."""
    course = first.uv + np.outer(np.linspace(0, 1, 9), (second.uv - first.uv) * (1 - along))
    steps = np.diff([first.face.point(uv) for uv in course], axis=0)
    turns = np.diff([first.face.normal(uv) for uv in course], axis=0)
    angle = float(2 * np.arcsin(np.linalg.norm(turns, axis=1).clip(0, 2) / 2).sum())
    return angle, float(np.sum(steps * turns) / (np.sum(steps * steps) or 1.0))


def _chamfers(graph: Graph, among: Collection[int]) -> dict[int, _Strip]:
    """What is left of a face between two chamfers looks like one too. The one beside a large face is real."""
    found = {}
    for face in among:
        if (strip := _chamfer(graph, face)) and strip.width < _WIDEST_CHAMFER * graph.size:
            depth = max(graph.faces[graph.across(side)[0]].breadth for side in strip.banks)
            if strip.width < 0.5 * depth:
                found[face] = strip, depth
    chosen: dict[int, _Strip] = {}
    taken: set[int] = set()
    for face in sorted(found, key=lambda face: -found[face][1]):
        strip = found[face][0]
        if taken.isdisjoint(edges := [side.edge for side in strip.banks]):
            chosen[face] = strip
            taken.update(edges)
    return chosen


def _chamfer(graph: Graph, number: int) -> _Strip | None:
    """A face that is straight across, and that shares a corner's turn between its two edges."""
    face = graph.faces[number]
    slanted = [side for side in graph.sides(number) if _within(abs(graph.turn(side)), _CHAMFER_TURNS)]
    for side in sorted(slanted, key=lambda side: -side.length)[:3] if len(slanted) > 1 else ():
        tangents = face.tangents(side.uv)
        along = unit(np.linalg.lstsq(tangents.T, side.tangent, rcond=None)[0])
        if face.surface.GetType() != GeomAbs_Plane:
            along = np.eye(2)[np.abs([unit(tangent) @ side.tangent for tangent in tangents]).argmax()]
        banks = banks_of(graph, number, along)
        sides = (*banks[0], *banks[1])
        if not all(banks) or not all(each in slanted for each in sides):
            continue
        first, second = (graph.turn(bank[0]) for bank in banks)
        width = 2 * face.area / sum(each.length for each in sides)
        is_straight = abs(side.curvature) * width < 0.05
        if first * second > 0 and is_straight and _within(abs(first + second), _CHAMFER_ANGLES):
            volume = face.area * width / 2 / abs(1 / math.tan(first) + 1 / math.tan(second))
            return _Strip("chamfer", along, width, volume, -1 if first > 0 else 1, sides)
    return None


def _corners(graph: Graph, strips: Mapping[int, _Strip], banks: set[int]) -> set[int]:
    """The small patches at which strips end."""
    corners = set()
    for face in graph.neighbours(strips):
        sides = graph.sides(face)
        ends = [strips[graph.across(side)[0]] for side in sides if _ends_strip(graph, side, strips, banks)]
        is_small = len(ends) > 1 and graph.faces[face].area < 3 * max(strip.width for strip in ends) ** 2
        if is_small and (len(ends) == len(sides) or not graph.faces[face].is_flat):
            corners.add(face)
    return corners


def _ends_strip(graph: Graph, side: Side, strips: Mapping[int, _Strip], banks: set[int]) -> bool:
    """Whether a strip runs into this side's face, rather than being cut off by it."""
    strip = strips.get(graph.across(side)[0])
    if strip is None or side.edge in banks:
        return False
    return abs(graph.turn(side)) < (_CHAMFER_TURNS[1] if strip.kind == "chamfer" else 0.1)


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
