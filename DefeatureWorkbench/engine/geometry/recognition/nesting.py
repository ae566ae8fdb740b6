"""What can go while the feature that it is on stays: a hole's thread or chamfer, or a rib's fillets."""

from collections.abc import Collection, Iterator, Mapping

from ....model.part import Kind
from ..shapes.components import components
from ..shapes.graph import Graph
from .blends import blends
from .candidate import Candidate
from .forms import thread_of

_BLENDS = ("round", "chamfer")
_BEARERS = ("hole", "pocket", "boss", "other")
_THREAD_DEPTH = 0.1  # roughly, its volume over its area, in radii of the bore


def nested_on(
    graph: Graph, kind: Kind, walls: frozenset[int], kinds: Mapping[int, Kind], limit: float
) -> list[Candidate]:
    """Those that touch are one. `kinds` is what history and removal know of the faces."""
    if kind not in _BEARERS or len(walls) == 1:
        return []
    found = list(_trims(graph, kind, walls, kinds, limit))
    faces = frozenset().union(*(each.faces for each in found))
    if faces == walls and not any(each.kind == "pocket" for each in found):
        return []  # nothing would be left to bear them
    corners = {
        face: [end for side in graph.sides(face) for end in graph.ends(side)] for face in sorted(faces)
    }
    return [_joined(found, group) for group in components(corners)]


def _trims(
    graph: Graph, kind: Kind, walls: frozenset[int], kinds: Mapping[int, Kind], limit: float
) -> Iterator[Candidate]:
    """The thread comes first."""
    if kind == "hole" and (thread := thread_of(graph, walls)):
        area = sum(graph.faces[face].area for face in thread.faces)
        yield Candidate("pocket", thread.faces, _THREAD_DEPTH * thread.bore.radius * area, -1)
        walls -= thread.faces
    networks = blends(graph, limit, walls)
    yield from (each for each in networks if each.strips and not (each.guess or each.obstacle))
    # A round that others roll on shows only when those are gone.
    yield from (Candidate(kinds[n], frozenset({n}), 0.0, 0) for n in sorted(walls) if kinds.get(n) in _BLENDS)


def _joined(found: list[Candidate], faces: Collection[int]) -> Candidate:
    first, *others = (each for each in found if not each.faces.isdisjoint(faces))
    sign = first.sign if all(each.sign == first.sign for each in others if each.volume) else 0
    return Candidate(first.kind, frozenset(faces), sum(each.volume for each in (first, *others)), sign)
