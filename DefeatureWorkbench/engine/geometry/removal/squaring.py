"""Removes a full round, as on a rib. The face that it has used up comes back, flat and at its crest."""

from itertools import product

import numpy as np
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Vertex

from ...arrays import Floats
from ..recognition.blends import NO_EDGE
from ..shapes.brep import point_on
from ..shapes.curves import Failure, Track, common_edge, meeting, new_vertex, position
from ..shapes.face import Face, unit
from ..shapes.graph import Graph, Side
from ..shapes.topology import plane_through
from .change import Change
from .corners import Corners
from .surgery import Surgery

_STRAIGHT = 1e-3  # how far its normals may lean along it


def square(graph: Graph, faces: frozenset[int]) -> Change:
    """It must be straight, and end on one face at each end.

    The new face is in two halves. It touches the round along their edge, which the overlay could not find.
    """
    surgery = Surgery(graph, faces)
    banks = {graph.across(side)[0]: side for side in surgery.rim if not graph.turn(side)}
    ends = sorted(graph.neighbours(faces).difference(banks))
    stumps = {
        frozenset((graph.owner(side), graph.across(side)[0])): (vertex, (side, is_end))
        for vertex, own in surgery.stumps().items()
        for side, is_end in own
    }
    if len(banks) != 2 or len(ends) != 2 or stumps.keys() != set(map(frozenset, product(banks, ends))):
        raise Failure(NO_EDGE)
    top, crest = _crest([graph.faces[face] for face in sorted(faces)], list(banks.values()))

    def corner(near: int, around: frozenset[int], *tracks: Track) -> TopoDS_Vertex:
        surfaces = [top, *(graph.faces[face] for face in sorted(around))]
        return new_vertex(meeting(position(graph.vertices[near]), surfaces, tracks, surgery.tolerance))

    corners = {pair: corner(vertex, pair) for pair, (vertex, _) in stumps.items()}
    tips = {end: corner(stumps[frozenset((min(banks), end))][0], frozenset({end}), crest) for end in ends}
    Corners(surgery).extend({stump: corners[pair] for pair, (_, stump) in stumps.items()})
    ends.sort(key=lambda end: crest.parameter(position(tips[end])))
    ridge = crest.edge(*(tips[end] for end in ends))
    for bank, side in banks.items():
        # Each half runs along its bank as the round did, and back along the crest.
        is_along = side.tangent @ (position(tips[ends[1]]) - position(tips[ends[0]])) > 0
        first, last = ends if is_along else ends[::-1]
        stops = tips[first], corners[frozenset((bank, first))], corners[frozenset((bank, last))], tips[last]
        edges = [_edge(surgery, top, face, *stops[i : i + 2]) for i, face in enumerate((first, bank, last))]
        surgery.add_cap(min(faces), top, [*edges, ridge.Reversed() if is_along else ridge])
    return surgery.finish()


def _crest(faces: list[Face], banks: list[Side]) -> tuple[Face, Track]:
    """The plane that touches the round midway between its banks, and the line along which it does."""
    along, up = banks[0].tangent, unit(banks[0].inward + banks[1].inward)
    if np.abs(np.concatenate([face.samples[1] for face in faces]) @ along).max() > _STRAIGHT:
        raise Failure(NO_EDGE)
    face = max(faces, key=lambda each: (each.net.points @ up).max())
    place: Floats = face.net.points[(face.net.points @ up).argmax()]
    for _ in range(8):  # each step goes up the round's section, to where it is level
        foot, normal = face.tangent_plane(place)
        place = foot + face.radius * (up - normal)
    if not (line := Track.through(place + np.outer(range(3), along), _STRAIGHT)):
        raise Failure(NO_EDGE)
    return Face(plane_through(place, up)), line


def _edge(surgery: Surgery, top: Face, number: int, start: TopoDS_Vertex, end: TopoDS_Vertex) -> TopoDS_Edge:
    """Between the new face and an old one, which gets it too."""
    face = surgery.graph.faces[number]
    edge = common_edge([top, face], start, (), end, surgery.tolerance)
    surgery.add(number, edge.Reversed(), 0.5, face.project(point_on(edge)))
    return edge
