"""Closes a gap whose faces do not all meet in one point, as where a round ends on several of them.

The edges that run into the gap are joined two by two. Each join closes the face between them, and starts an
edge between the faces outside them. The shortest way in which no face's boundary crosses itself is taken.
"""

import heapq
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations, count, pairwise, permutations

import numpy as np

from ...arrays import Floats
from ..shapes.brep import point_on
from ..shapes.curves import APART, Failure, Track, meeting
from ..shapes.face import cross, unit
from ..shapes.graph import Graph, Side

_MOST_ARMS = 10
_MOST_STATES = 300
_REACH = 3.0  # how far a new vertex may be from the gap, in the gap's sizes


@dataclass(frozen=True, eq=False)
class Arm:
    """An edge that runs into the gap, between two faces as they are seen from outside."""

    left: int
    right: int
    tip: Floats
    heading: Floats
    room: float  # by how much it may be shortened
    track: Track | None = None
    parents: tuple["Arm", ...] = ()  # the two whose join it starts from, on its left and on its right

    @classmethod
    def of(cls, graph: Graph, side: Side, is_end: bool) -> "Arm":
        """Of an edge that stays. The side runs as the edge's curve does."""
        faces = graph.owner(side), graph.across(side)[0]
        tip, near = (point_on(side.shape, abs(is_end - share)) for share in (0, 0.01))
        track = Track.of(side.shape, graph.tolerance)
        return cls(*(faces if is_end else faces[::-1]), tip, unit(tip - near), side.length, track)

    def boundary(self, end: Floats, side: int, reach: float) -> list[Floats]:
        """That of the face on its left (0) or right (1), from outside the gap up to this end."""
        if self.parents:
            return [*self.parents[side].boundary(self.tip, side, reach), end]
        length = min(reach, self.room + float((end - self.tip) @ self.heading))
        return [end - length * self.heading, end]


@dataclass(frozen=True)
class Junction:
    """Where each arm ends, be it an old or a new one, and the faces that become one."""

    ends: Mapping[Arm, Floats] = field(default_factory=dict)
    merged: tuple[tuple[int, int], ...] = ()

    @property
    def length(self) -> float:
        return sum(float(np.linalg.norm(end - arm.tip)) for arm, end in self.ends.items())

    def are_one(self, first: int, second: int) -> bool:
        return first == second or (first, second) in self.merged or (second, first) in self.merged


def junction(graph: Graph, arms: list[Arm], tolerance: float) -> Junction:
    if not 2 <= len(arms) <= _MOST_ARMS:
        raise Failure(APART)
    search, order = _Search(graph, arms, tolerance), count()
    queue = [(0.0, next(order), tuple(arms), Junction())]
    seen: set[Hashable] = set()
    while queue and len(seen) < _MOST_STATES:
        *_, loose, found = heapq.heappop(queue)
        if not loose:
            return found
        if (state := frozenset(loose)) not in seen:
            seen.add(state)
            for rest, longer in search.steps(loose, found):
                heapq.heappush(queue, (longer.length, next(order), rest, longer))
    raise Failure(APART)


class _Search:
    def __init__(self, graph: Graph, arms: list[Arm], tolerance: float) -> None:
        self._graph = graph
        self._tolerance = tolerance
        tips = np.array([arm.tip for arm in arms])
        self._centre = tips.mean(axis=0)
        self._reach = _REACH * float(np.linalg.norm(np.ptp(tips, axis=0)))
        self._joined = cache(self._join)
        self._continues = cache(lambda a, b: graph.faces[a].continues(graph.faces[b], graph.tolerance))

    def steps(self, loose: tuple[Arm, ...], found: Junction) -> Iterator[tuple[tuple[Arm, ...], Junction]]:
        for left, right in permutations(loose, 2):
            if not found.are_one(left.right, right.left):
                continue
            rest, outer = tuple(arm for arm in loose if arm not in (left, right)), (left.left, right.right)
            if found.are_one(*outer) or self._continues(*outer):
                if (place := self._head_on(left, right)) is not None:
                    merged = found.merged if found.are_one(*outer) else (*found.merged, outer)
                    yield rest, Junction({**found.ends, left: place, right: place}, merged)
            elif new := self._joined(left, right):
                yield (*rest, new), replace(found, ends={**found.ends, left: new.tip, right: new.tip})

    def _head_on(self, left: Arm, right: Arm) -> Floats | None:
        """They are parts of one edge. An old arm is carried on, rather than a new one begun."""
        place = left.tip if left.parents or not right.parents else right.tip
        fits = self._reaches(left, place) and self._reaches(right, place)
        return (
            place if fits and self._closes(left, right, place) and self._closes(right, left, place) else None
        )

    def _join(self, left: Arm, right: Arm) -> Arm | None:
        faces = [self._graph.faces[face] for face in (left.left, left.right, right.right)]
        tracks = [arm.track for arm in (left, right) if arm.track]
        try:
            place = meeting((left.tip + right.tip) / 2, faces, tracks, self._tolerance)
        except Failure:
            return None
        if self._reaches(left, place) and self._reaches(right, place) and self._closes(left, right, place):
            return Arm(left.left, right.right, place, np.zeros(3), np.inf, parents=(left, right))
        return None

    def _reaches(self, arm: Arm, place: Floats) -> bool:
        return bool(
            np.linalg.norm(place - self._centre) < self._reach
            and (arm.tip - place) @ arm.heading < arm.room + self._tolerance
            and (not arm.track or arm.track.holds(place[None], self._tolerance))
        )

    def _closes(self, left: Arm, right: Arm, place: Floats) -> bool:
        """Whether the face between them gets a boundary that does not cross itself."""
        face = self._graph.faces[left.right]
        points = left.boundary(place, 1, self._reach) + right.boundary(place, 0, self._reach)[-2::-1]
        normal = face.normal(face.project(place))
        lines = [(a, b) for a, b in pairwise(points) if np.linalg.norm(b - a) > self._tolerance]

        def parts(line: tuple[Floats, Floats], ends: tuple[Floats, Floats]) -> bool:
            low, high = sorted(cross(normal, unit(line[1] - line[0])) @ (end - line[0]) for end in ends)
            return bool(low < -self._tolerance and high > self._tolerance)

        return not any(parts(one, other) and parts(other, one) for one, other in combinations(lines, 2))
