"""Removes rounds and chamfers by shrinking each strip to an edge, and each end or corner to a vertex.

The new topology follows from the old one, so no boolean is needed, and a whole network goes at once.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from OCC.Core.TopoDS import TopoDS_Vertex

from ...arrays import Floats
from ..recognition.blends import banks_of
from ..shapes.brep import point_on
from ..shapes.components import components
from ..shapes.curves import APART, Failure, Track, common_edge, meeting, position
from ..shapes.face import unit
from ..shapes.graph import Graph, Side
from .caps import cap
from .change import Change
from .corners import Corners, End
from .junctions import Arm
from .surgery import Surgery


@dataclass(frozen=True)
class _Stretch:
    """One edge of a strip's bank, from the lower to the higher coordinate along the strip."""

    side: Side
    shares: tuple[float, float]
    coordinates: tuple[float, float]
    vertices: tuple[int, int]

    def share(self, coordinate: float) -> float:
        return float(np.interp(coordinate, self.coordinates, self.shares))


_Banks = tuple[list[_Stretch], list[_Stretch]]  # the strip's own sides run up the first, and down the second


@dataclass(frozen=True, eq=False)
class _Run:
    """A length of a strip that becomes one edge."""

    banks: _Banks
    span: tuple[float, float]
    ends: tuple[int | list[Side], int | list[Side]]  # each is a cluster, or the section that gets a cap

    @property
    def middle(self) -> float:
        return sum(self.span) / 2

    @cached_property
    def stretches(self) -> list[_Stretch]:
        """On its right and on its left."""
        return [_at(bank, self.middle) for bank in self.banks]

    @cached_property
    def guides(self) -> Floats:
        return np.array([self.point(at) for at in np.linspace(*self.span, 5)])

    def point(self, at: float) -> Floats:
        stretches = (_at(bank, at) for bank in self.banks)
        return np.mean([point_on(each.side.shape, each.share(at)) for each in stretches], axis=0)


_Tip = tuple[_Run, bool]  # False at its start


def collapse(graph: Graph, faces: frozenset[int], strips: Mapping[int, Floats]) -> Change:
    if not strips:
        raise Failure(APART)
    return _Collapse(graph, faces, strips, None).change()


def collapse_piece(
    graph: Graph, faces: frozenset[int], strips: Mapping[int, Floats], chain: frozenset[int]
) -> Change:
    """The same, with a cap where the chain goes on, and a junction where faces do not meet in one point."""
    flowing = {graph.across(side)[0] for side in graph.rim(faces) if not graph.turn(side)}
    return _Collapse(graph, faces, strips, (chain | flowing) - faces).change()


class _Collapse:
    def __init__(
        self,
        graph: Graph,
        faces: frozenset[int],
        strips: Mapping[int, Floats],
        staying: Collection[int] | None,
    ) -> None:
        self._graph = graph
        self._gone = faces
        self._staying = staying
        # A strip that rolls on another one has nothing left to follow, and shrinks to a vertex too.
        banks = (self._banks(face, along) for face, along in strips.items())
        self._strips = [(pair, [self._section(pair, end) for end in (0, 1)]) for pair in banks if all(pair)]
        sections = [side for _, ends in self._strips for section in ends for side in section]
        capped = {side.edge for side in sections}
        pinned = {vertex for side in sections for vertex in graph.ends(side)}
        lasting = capped | {each.side.edge for pair, _ in self._strips for bank in pair for each in bank}
        self._surgery = Surgery(graph, faces, capped)
        self._corners = Corners(self._surgery)
        self._stumps = {v: ends for v, ends in self._surgery.stumps().items() if v not in pinned}
        links: dict[int, list[int]] = defaultdict(list)
        for side in (side for face in sorted(faces) for side in graph.sides(face)):
            for vertex in graph.ends(side):
                links[vertex] += [] if side.edge in lasting else [side.edge]
        if any(links.pop(vertex) for vertex in pinned):
            raise Failure(APART)
        self._clusters = components(links)
        self._cluster = {vertex: index for index, group in enumerate(self._clusters) for vertex in group}

    def change(self) -> Change:
        runs = [run for banks, sections in self._strips for run in self._runs(banks, sections)]
        if not runs and self._staying is None:
            raise Failure(APART)
        tips: dict[int, list[_Tip]] = defaultdict(list)
        new: dict[_Tip, TopoDS_Vertex] = {}
        for run, is_end in ((run, is_end) for run in runs for is_end in (False, True)):
            if isinstance(end := run.ends[is_end], int):
                tips[end].append((run, is_end))
            else:
                new[run, is_end] = cap(self._surgery, end, *_around(run.banks, is_end))
        moved: dict[End, TopoDS_Vertex] = {}
        for cluster, old in enumerate(self._clusters):
            stumps = [end for vertex in old for end in self._stumps.get(vertex, ())]
            if stumps and not tips[cluster] and self._staying is None:
                raise Failure(APART)
            if stumps or tips[cluster]:
                vertices = self._vertices(cluster, stumps, tips[cluster])
                moved |= zip(stumps, vertices, strict=False)
                new |= zip(tips[cluster], vertices[len(stumps) :], strict=True)
        for run in runs:
            is_ring = run.ends[0] == run.ends[1] and sum(each.banks is run.banks for each in runs) == 1
            if new[run, False] is not new[run, True] or is_ring:
                self._add_edge(run, new[run, False], new[run, True])
        self._corners.extend(moved)
        return self._surgery.finish()

    def _banks(self, face: int, along: Floats) -> _Banks:
        graph = self._graph
        found: _Banks = ([], [])
        for bank, sides, step in zip(found, banks_of(graph, face, along), (1, -1), strict=True):
            for side in sides:
                if graph.across(side)[0] not in self._gone:
                    (low, first), (high, second) = sorted(
                        (float(side.face.uv_on(side.shape, s) @ along), s) for s in (0, 1)
                    )
                    start, end = graph.ends(side)[::step]
                    bank.append(_Stretch(side, (first, second), (low, high), (start, end)))
            bank.sort(key=lambda stretch: stretch.coordinates)
        return found

    def _section(self, banks: _Banks, is_end: int) -> list[Side]:
        """The sides across one end of a strip, if nothing but one staying face is beyond them."""
        if not self._staying:
            return []
        graph, (first, last) = self._graph, _around(banks, is_end)
        onward = {graph.ends(side)[0]: side for side in graph.sides(graph.owner(first))}
        section, vertex = [], graph.ends(first)[1]
        while vertex != graph.ends(last)[0] and vertex in onward:
            section.append(onward.pop(vertex))
            vertex = graph.ends(section[-1])[1]
        beyond = {graph.across(side)[0] for side in section}
        return section if len(beyond) == 1 and beyond.pop() in self._staying else []

    def _runs(self, banks: _Banks, sections: list[list[Side]]) -> Iterator[_Run]:
        """A strip has several if an edge or a notch meets one of its banks."""
        first, last = (
            section or self._cluster_of(*(bank[i].vertices[i] for bank in banks))
            for i, section in zip((0, -1), sections, strict=True)
        )
        stops = {
            self._cluster_of(after.vertices[0]): (before.coordinates[1], after.coordinates[0])
            for bank in banks
            for before, after in pairwise(bank)
            if self._stumps.get(after.vertices[0]) or before.vertices[1] != after.vertices[0]
        }
        inner = sorted(stops, key=stops.__getitem__)
        lows = [max(bank[0].coordinates[0] for bank in banks), *(stops[each][1] for each in inner)]
        highs = [*(stops[each][0] for each in inner), min(bank[-1].coordinates[1] for bank in banks)]
        for low, high, ends in zip(lows, highs, pairwise([first, *inner, last]), strict=True):
            yield _Run(banks, (low, high), ends)

    def _cluster_of(self, *vertices: int) -> int:
        found = {self._cluster.get(vertex, -1) for vertex in vertices}
        if len(found) > 1 or -1 in found:  # the cap of another strip may hold a vertex
            raise Failure(APART)
        return found.pop()

    def _vertices(self, cluster: int, stumps: list[End], tips: list[_Tip]) -> list[TopoDS_Vertex]:
        """Where the stumps end, and then the new edges."""
        graph, old = self._graph, self._clusters[cluster]
        # An edge may shrink to its far end, as at the small face that closes a fillet.
        known = old + [
            vertex for side, _ in stumps for vertex in graph.ends(side) if vertex not in self._cluster
        ]
        try:
            return [self._corners.at(self._meeting(old, stumps, tips), known)] * (len(stumps) + len(tips))
        except Failure:
            if self._staying is None:
                raise
        arms = [Arm.of(graph, *end) for end in stumps] + [self._arm(*tip) for tip in tips]
        return self._corners.joining(arms, known)

    def _meeting(self, old: list[int], stumps: list[End], tips: list[_Tip]) -> Floats:
        graph = self._graph
        sides = [side for side in self._surgery.rim if not set(old).isdisjoint(graph.ends(side))]
        sides += [stretch.side for run, _ in tips for stretch in run.stretches]
        faces = [graph.faces[face] for face in sorted({graph.across(side)[0] for side in sides})]
        tracks = [track for side, _ in stumps if (track := Track.of(side.shape, graph.tolerance))]
        points = np.array([position(graph.vertices[vertex]) for vertex in old])
        # Two faces leave the place open along their edge. The tip of a cap is on that already.
        ready = [point for point in points if all(face.gap(point) < graph.tolerance for face in faces)]
        start = ready[0] if len(ready) == 1 else points.mean(axis=0)
        return meeting(start, faces, tracks, self._surgery.tolerance)

    def _arm(self, run: _Run, is_end: bool) -> Arm:
        graph, step = self._graph, 1 if is_end else -1
        right, left = [graph.across(stretch.side)[0] for stretch in run.stretches][::step]
        guides = run.guides[::step]
        tip = meeting(guides[-1], [graph.faces[left], graph.faces[right]], (), self._surgery.tolerance)
        length = np.linalg.norm(np.diff(guides, axis=0), axis=1).sum()
        return Arm(left, right, tip, unit(guides[-1] - guides[-2]), 2 * length)

    def _add_edge(self, run: _Run, start: TopoDS_Vertex, end: TopoDS_Vertex) -> None:
        guides, supports = run.guides, [self._graph.across(stretch.side) for stretch in run.stretches]
        chord = guides[-1] - guides[0]
        is_bent = np.linalg.norm(chord) < 0.95 * np.linalg.norm(np.diff(guides, axis=0), axis=1).sum()
        if not is_bent and run.span[1] > run.span[0] and chord @ (position(end) - position(start)) <= 0:
            raise Failure("The edge in its place would run backwards.")
        faces = [side.face for _, side in supports]
        edge = common_edge(faces, start, list(guides[1:-1]) if is_bent else (), end, self._surgery.tolerance)
        for stretch, (face, side), use in zip(run.stretches, supports, (edge.Reversed(), edge), strict=True):
            self._surgery.add(face, use, 0.5, side.face.uv_on(side.shape, stretch.share(run.middle)))


def _around(banks: _Banks, is_end: int) -> tuple[Side, Side]:
    """The sides by which a strip's boundary comes to one of its ends, and leaves it."""
    return (banks[0][-1].side, banks[1][-1].side) if is_end else (banks[1][0].side, banks[0][0].side)


def _at(bank: list[_Stretch], coordinate: float) -> _Stretch:
    return next((stretch for stretch in bank if coordinate <= stretch.coordinates[1]), bank[-1])
