"""Removes a feature by letting the faces around it close over it, on their own surfaces."""

from collections.abc import Collection, Iterator

import numpy as np
from OCC.Core.BRepTools import breptools
from OCC.Core.TopAbs import TopAbs_EDGE

from ..shapes.brep import explore
from ..shapes.curves import APART, Failure, Track, common_edge, position
from ..shapes.graph import Graph, Side
from .change import Change
from .surgery import Surgery


def fill(graph: Graph, faces: Collection[int]) -> Change:
    """Loops are capped, edges that the feature cut are joined again, and faces that it parted become one."""
    surgery = Surgery(graph, faces)
    stumps = surgery.stumps()
    loose = {vertex: ends[0] for vertex, ends in stumps.items() if len(ends) == 1}
    junctions = [vertex for vertex, ends in stumps.items() if len(ends) > 1]
    while loose:
        _bridge(surgery, *loose.popitem(), loose, junctions)
    for island, host in _islands(surgery):
        surgery.merge(island, host)
    return surgery.finish()


def _bridge(
    surgery: Surgery,
    vertex: int,
    stump: tuple[Side, bool],
    loose: dict[int, tuple[Side, bool]],
    junctions: list[int],
) -> None:
    """Carry an edge on from its loose end to the next vertex on its way."""
    graph, (side, is_end) = surgery.graph, stump
    here = position(graph.vertices[vertex])
    track = Track.of(side.shape, graph.tolerance)
    fitting = [other for other in loose if _faces_to_merge(graph, stump, loose[other])]
    distances = {}
    for other in fitting + junctions * bool(track):
        there = position(graph.vertices[other])
        if not track:
            distances[other] = float(np.linalg.norm(there - here))
        elif track.holds(there[None], surgery.tolerance):
            distances[other] = track.advance(*((here, there) if is_end else (there, here)))
    ahead = [other for other, distance in distances.items() if distance > 0]
    if not ahead:
        raise Failure(APART)
    target = min(ahead, key=distances.__getitem__)
    start, end = (graph.vertices[each] for each in ((vertex, target) if is_end else (target, vertex)))
    faces = side.face, graph.across(side)[1].face
    edge = track.edge(start, end) if track else common_edge(faces, start, (), end, surgery.tolerance)
    surgery.add_beside(side, edge, float(not is_end), float(is_end))
    if target in loose:
        for pair in _faces_to_merge(graph, stump, loose.pop(target)):
            surgery.merge(*pair)


def _faces_to_merge(
    graph: Graph, first: tuple[Side, bool], second: tuple[Side, bool]
) -> list[tuple[int, int]]:
    """The faces on the left and on the right of two stumps, if these can be parts of one edge."""
    one, other = first[0], second[0] if first[1] != second[1] else graph.across(second[0])[1]
    sides = (one, other), (graph.across(one)[1], graph.across(other)[1])
    pairs = [(graph.owner(a), graph.owner(b)) for a, b in sides]
    return (
        pairs
        if all(a == b or graph.faces[a].continues(graph.faces[b], graph.tolerance) for a, b in pairs)
        else []
    )


def _islands(surgery: Surgery) -> Iterator[tuple[int, int]]:
    """Each face that the feature goes right around, such as the middle of an O, with the face outside."""
    graph, rim = surgery.graph, {side.edge for side in surgery.rim}
    neighbours = sorted(graph.neighbours(surgery.gone))
    for island in neighbours:
        face = graph.faces[island]
        if rim.issuperset(map(graph.edges.number, explore(breptools.OuterWire(face.shape), TopAbs_EDGE))):
            hosts = [n for n in neighbours if n != island and graph.faces[n].continues(face, graph.tolerance)]
            if not hosts:
                raise Failure(APART)
            yield island, max(hosts, key=lambda host: graph.faces[host].area)
