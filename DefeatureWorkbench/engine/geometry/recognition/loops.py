"""Features that meet the rest of the part only along inner loops of its faces.

Most holes, pockets, bosses and letters are of this sort, whatever their own shape. Cutting the graph
at every inner loop leaves islands. An island and all that hangs from it can be capped.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from OCC.Core.BRepTools import breptools
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_WIRE
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Kind
from ..shapes.brep import compound, explore, filled, measure
from ..shapes.graph import Graph
from .candidate import Candidate
from .holes import is_hole
from .size import NEAR_MISS, is_limb


@dataclass(frozen=True, eq=False)
class Loop:
    """An inner boundary of a face, which a hole, a pocket or a boss may start from."""

    host: int
    edges: frozenset[int]
    beyond: frozenset[int]  # the faces on its other side
    lid: TopoDS_Shape  # what it takes out of its host


@dataclass(eq=False)
class _Island:
    faces: frozenset[int]
    roots: list[Loop] = field(default_factory=list)  # of other faces
    openings: list[Loop] = field(default_factory=list)  # of its own faces
    volume: float = 0.0  # of material, with every loop capped: below 0 for a depression


def inner_loops(graph: Graph, number: int) -> Iterator[Loop]:
    face = graph.faces[number].shape
    wires = explore(face, TopAbs_WIRE)
    outer = breptools.OuterWire(face) if len(wires) > 1 else None
    for wire in wires if outer else ():
        if not wire.IsSame(outer):
            edges = frozenset(map(graph.edges.number, explore(wire, TopAbs_EDGE)))
            beyond = frozenset(user for edge in edges for user, _ in graph.users(edge)) - {number}
            if beyond:
                yield Loop(number, edges, beyond, filled(face.EmptyCopied(), [wire.Reversed()]))


def capped(graph: Graph, limit: float) -> Iterator[Candidate]:
    """The largest such features that are within `limit`, and those that narrowly miss it."""
    islands = _islands(graph)
    body = max(islands, key=lambda island: sum(graph.faces[face].area for face in island.faces))
    island_of = {face: island for island in islands for face in island.faces}
    for island in islands:
        if island is not body:
            walls = [graph.faces[face].shape for face in island.faces]
            lids = [loop.lid for loop in island.openings] + [loop.lid.Reversed() for loop in island.roots]
            island.volume = measure(compound(walls + lids), 3)
    families = [_family(island, island_of, body) for island in islands if island is not body]
    taken: set[int] = set()
    for family in sorted(families, key=len, reverse=True):
        first, faces = family[0], frozenset().union(*(island.faces for island in family))
        volume = sum(abs(island.volume) for island in family)
        if faces <= taken or volume > NEAR_MISS * limit:
            continue
        # What joins two faces is a strut: it carries load however thin it is.
        if any(island.volume > 0 and len(island.roots) > 1 for island in family):
            continue
        if any(island.volume > 0 and is_limb(graph, island.faces) for island in family):
            continue
        if volume <= limit:
            taken |= faces
        # A letter's island adds material only where the letter has taken it.
        is_pure = len({island.volume > 0 for island in family}) == 1 or len(list(_roots(family, faces))) == 1
        sign = 1 if first.volume > 0 else -1
        yield Candidate(kind_of(graph, faces, sign), faces, volume, sign if is_pure else 0)


def kind_of(graph: Graph, faces: Collection[int], sign: int) -> Kind:
    return "boss" if sign > 0 else "hole" if is_hole(graph, faces) else "pocket"


def _islands(graph: Graph) -> list[_Island]:
    loops = [loop for face in graph.faces for loop in inner_loops(graph, face)]
    cut = frozenset().union(*(loop.edges for loop in loops))
    islands = [_Island(faces) for faces in graph.groups(graph.faces, lambda side: side.edge not in cut)]
    index = {face: i for i, island in enumerate(islands) for face in island.faces}
    ends = defaultdict(list)
    for loop in loops:
        ends[index[loop.host], index[min(loop.beyond)]].append(loop)
    for (host, guest), between in ends.items():
        if host != guest:
            islands[host].openings += between
            islands[guest].roots += between
    return islands


def _family(first: _Island, island_of: dict[int, _Island], body: _Island) -> list[_Island]:
    """The island, then all that hangs from it."""
    family, seen = [first], {first, body}
    for island in family:
        for loop in island.openings:
            if (guest := island_of[min(loop.beyond)]) not in seen:
                seen.add(guest)
                family.append(guest)
    return family


def _roots(family: list[_Island], faces: frozenset[int]) -> Iterator[Loop]:
    return (loop for island in family for loop in island.roots if loop.host not in faces)
