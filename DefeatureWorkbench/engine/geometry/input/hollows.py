"""Tells a part's outside from its hollows: the passages, holes and pockets that open on it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from OCC.Core.gp import gp_Dir, gp_Lin, gp_Pnt
from OCC.Core.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCC.Core.TopoDS import TopoDS_Shape

from ...arrays import Floats
from ..recognition.loops import Loop, inner_loops
from ..shapes.brep import compound, measure, properties
from ..shapes.face import Face
from ..shapes.graph import Graph


@dataclass(frozen=True)
class Hollow:
    """Walls that meet the rest of the part only along these openings."""

    walls: frozenset[int]
    openings: tuple[Loop, ...]
    volume: float  # with a lid on each opening


def openings_in(graph: Graph, ports: Collection[int]) -> list[Loop]:
    """The inner loops of the ports, and those of other faces that lead into the material."""
    loops = (loop for face in sorted(graph.faces) for loop in inner_loops(graph, face))
    return [loop for loop in loops if loop.host in ports or _leads_in(graph, loop)]


def outside_of(graph: Graph, ports: Collection[int], openings: Iterable[Loop]) -> frozenset[int]:
    """The faces that are reached from the ports without going into an opening.

    The way out of one is free, since a port may be the floor of a recess.
    """
    shut = {(loop.host, edge) for loop in openings for edge in loop.edges}
    return frozenset().union(*_rings(graph, ports, shut))


def hollows(graph: Graph, outside: frozenset[int], openings: Collection[Loop]) -> Iterator[Hollow]:
    """Those that these openings alone lead to."""
    cut = frozenset().union(*(loop.edges for loop in openings))
    for walls in graph.groups(graph.faces.keys() - outside, lambda side: side.edge not in cut):
        own = tuple(loop for loop in openings if loop.beyond <= walls)
        if own and {side.edge for side in graph.rim(walls)} == {edge for loop in own for edge in loop.edges}:
            skin = [graph.faces[face].shape.Reversed() for face in walls] + [loop.lid for loop in own]
            if (volume := measure(compound(skin), 3)) > 0:
                yield Hollow(walls, own, volume)


def ends_of(graph: Graph, wall: int, mouths: Collection[Loop]) -> list[Loop]:
    """The mouths of a drilling: those on its wall, or else the nearest in line, beyond a counterbore."""
    if own := [loop for loop in mouths if wall in loop.beyond]:
        return own
    shut = {(face, edge) for loop in mouths for face in loop.beyond for edge in loop.edges}
    walls, centre = set().union(*_rings(graph, [wall], shut)), _centre(graph.faces[wall].shape)
    distances = {}
    for loop in (loop for loop in mouths if loop.beyond <= walls):
        lid, offset = Face(loop.lid), _centre(loop.lid) - centre
        if np.linalg.norm(np.cross(offset, lid.normal(lid.inner_uv))) < lid.breadth / 2:
            distances[loop] = float(np.linalg.norm(offset))
    return sorted(distances, key=distances.__getitem__)[:1]


def breach(graph: Graph, start: Loop, in_ports: Iterable[Loop]) -> list[int]:
    """The faces at which a passage comes out, if that is across their edges and not in an inner loop."""
    shut = {(face, edge) for loop in in_ports for face in loop.beyond for edge in loop.edges}
    rays = IntCurvesFace_ShapeIntersector()
    rays.Load(graph.solid, graph.tolerance)

    def is_in_the_open(number: int) -> bool:
        face = graph.faces[number]
        line = gp_Lin(gp_Pnt(*face.inner_point), gp_Dir(*face.normal(face.inner_uv)))
        rays.Perform(line, 1e-4 * graph.size, graph.size)
        return not rays.NbPnt()

    walls = set(start.beyond)
    for ring in _rings(graph, start.beyond, shut):
        # A drilling's flat bottom may look out through a port, but it is not reached over a convex edge.
        over = {graph.across(side)[0] for side in graph.rim(walls) if graph.turn(side) > 0}
        if found := sorted(filter(is_in_the_open, ring & over)):
            return found
        walls |= ring
    return []


def _centre(face: TopoDS_Shape) -> Floats:
    return np.array(properties(face, 2).CentreOfMass().Coord())


def _leads_in(graph: Graph, loop: Loop) -> bool:
    side = next(side for side in graph.sides(loop.host) if side.edge in loop.edges)
    if turn := graph.turn(side):
        return turn > 0
    return not graph.is_flush(side) and graph.across(side)[1].curvature > 0  # a rounded mouth


def _rings(graph: Graph, start: Iterable[int], shut: Collection[tuple[int, int]]) -> Iterator[set[int]]:
    """These faces, then their neighbours, and so on. `shut` has each face and edge that is no way out."""
    ring, seen = set(start), set(start)
    while ring:
        yield ring
        sides = (side for face in ring for side in graph.sides(face) if (face, side.edge) not in shut)
        ring = {graph.across(side)[0] for side in sides} - seen
        seen |= ring
