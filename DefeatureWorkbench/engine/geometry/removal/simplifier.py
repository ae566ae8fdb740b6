"""Finds and removes features in turn, since removing one often lays bare the next."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain
from typing import TypeVar

from OCC.Core.TopoDS import TopoDS_Shape

from ....model.result import Progress
from ..recognition.blends import as_blend, blends, continued
from ..recognition.candidate import Candidate
from ..recognition.holes import holes
from ..recognition.loops import capped
from ..recognition.regions import regions
from ..recognition.size import NEAR_MISS
from ..shapes.curves import APART, Failure
from ..shapes.graph import Graph
from .change import Change
from .collapsing import collapse, collapse_piece
from .filling import fill
from .kernel import Kernel
from .squaring import square
from .tidying import true_planes, whole_faces
from .widening import widened

_MOST_PASSES = 6
_FAULTS = (RuntimeError, ValueError, ArithmeticError)  # of OCCT, and of numpy on what OCCT has given it
_KERNEL_FAULT = "The geometry kernel failed on the faces around it."


Item = TypeVar("Item")


class _TooLarge(Exception):
    pass


@dataclass(frozen=True)
class Simplification:
    """A simplified solid, with what came off and what stayed. Faces are numbered as in the full one."""

    solid: TopoDS_Shape
    removed: list[Candidate]
    kept: list[Candidate]
    near_misses: list[Candidate]  # holes, rounds and chamfers that are just above the size limit
    is_complete: bool  # False if the kernel failed while features were being looked for


class Simplifier:
    """Removes a solid's features one after another, each by the first way that works."""

    def __init__(
        self,
        solid: TopoDS_Shape,
        limit: float,
        barred: Mapping[int, str],
        kernel: Kernel,
        report: Callable[[Progress], None],
    ) -> None:
        """`limit` is the largest feature's volume. `barred` says why some faces must stay."""
        self._graph = Graph(solid)
        self._limit = limit
        self._barred = barred
        self._kernel = kernel
        self._report = report
        self._members = {face: frozenset({face}) for face in self._graph.faces}
        self._removed: list[Candidate] = []
        self._failed: dict[frozenset[int], Candidate] = {}
        self._large: dict[frozenset[int], Candidate] = {}
        self._footings: set[int] = set()  # the faces on which bosses stood
        self._caps: dict[int, int] = {}  # with the faces that they close
        self._widened: set[int] = set()
        self._is_complete = True
        self._tried: set[object] = set()

    def run(
        self, picked: Sequence[Candidate], hints: Sequence[Candidate], cuts_chains: bool
    ) -> Simplification:
        """What the user picked goes whatever its size. Hints are the small steps of the history."""
        graph = self._graph
        self._tidy()
        self._repeat(picked)
        # Guesses get one turn only, or each that goes would make another of what lies under it.
        guesses = self._gathered(chain(regions(graph), self._present(hints)))
        guesses = [guess for guess in guesses if not self._is_footing(guess)]
        if self._remove_each(sorted(guesses, key=lambda guess: guess.volume)):
            self._repeat(picked)
        if cuts_chains and self._remove_piecemeal():
            self._repeat(picked)
        for _ in range(2):
            if self._remove_stubborn():
                self._repeat(picked)
        return self._outcome()

    def strip(self, faces: Set[int]) -> Simplification:
        """Only the rounds and the chamfers among these faces."""
        graph = self._graph
        self._tidy()
        for _ in range(_MOST_PASSES):
            left = [face for face in graph.faces if self._members[face] & faces]
            if not (
                self._remove_each(self._gathered(blends(graph, self._limit, left))) or self._remove_stubborn()
            ):
                break
        return self._outcome()

    def _tidy(self) -> None:
        for tidy in (true_planes, whole_faces):
            for change in self._gathered(tidy(self._graph)):
                self._apply(change)

    def _outcome(self) -> Simplification:
        graph = self._graph
        near_misses = [
            self._numbered(candidate)
            for candidate in self._large.values()
            if candidate.kind in ("hole", "round", "chamfer")
            and candidate.volume <= NEAR_MISS * self._limit
            and candidate.faces <= graph.faces.keys()
        ]
        self._list_continuations()
        kept = [self._numbered(cluster) for cluster in self._clusters()]
        return Simplification(graph.solid, self._removed, kept, near_misses, self._is_complete)

    def _repeat(self, picked: Sequence[Candidate]) -> None:
        graph, limit = self._graph, self._limit
        for _ in range(_MOST_PASSES):
            before = len(self._removed)
            self._report(Progress(f"Removing features: {before} so far"))
            self._remove_together(self._gathered(capped(graph, limit)))
            for candidates in (holes(graph, limit), blends(graph, limit), self._present(picked)):
                self._remove_each(self._gathered(candidates))
            if len(self._removed) == before:
                break

    def _gathered(self, items: Iterable[Item]) -> list[Item]:
        """One odd face must not stop the rest of the work."""
        found = []
        try:
            for item in items:
                found.append(item)
        except _FAULTS:
            self._is_complete = False
        return found

    def _present(self, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
        """What is left of candidates that were numbered before any change."""
        graph = self._graph
        now = {member: face for face in graph.faces for member in self._members[face]}
        for candidate in candidates:
            touched = {now[face] for face in candidate.faces if face in now}
            faces = {face for face in touched if self._members[face] <= candidate.faces}
            if candidate.picked:  # a click on one half of a bore means the whole of it
                faces = faces or touched
                while halves := {graph.across(s)[0] for s in graph.rim(faces) if graph.is_flush(s)}:
                    faces |= halves
            if faces:
                blend = as_blend(graph, frozenset(faces))
                yield replace(candidate, faces=frozenset(faces), strips=blend.strips if blend else {})

    def _remove_together(self, candidates: list[Candidate]) -> None:
        """One change for all keeps the cost linear when a face has a thousand holes."""
        for candidate in candidates:
            if candidate.volume > self._limit:
                self._large[candidate.faces] = candidate
        small = [each for each in candidates if each.volume <= self._limit and not self._is_footing(each)]
        free = [candidate for candidate in small if not self._obstacle(candidate)]
        if faces := frozenset().union(*(candidate.faces for candidate in free)):
            with contextlib.suppress(Failure, *_FAULTS):
                self._apply(fill(self._graph, faces), free)
        self._remove_each(small)

    def _remove_each(self, candidates: Iterable[Candidate]) -> bool:
        before = len(self._removed)
        for candidate in candidates:
            if candidate.faces <= self._graph.faces.keys() and not self._attempt(candidate, self._by_surgery):
                self._remove_each(candidate.parts)
        return len(self._removed) > before

    def _remove_piecemeal(self) -> bool:
        """Of a chain that will not come off whole, all goes but the faces at fault, and those get caps."""
        graph, before = self._graph, len(self._removed)
        left_over = (chain for network in self._remaining() for chain in network.parts[::-1] or (network,))
        chains = [chain for chain in left_over if chain.strips and not (chain.guess or chain.obstacle)]
        for whole in reversed(chains):
            left: frozenset[int] = frozenset()
            while left != (left := whole.faces & graph.faces.keys() - self._caps.keys()):
                for piece in graph.groups(left):
                    self._remove_by_halves(whole, piece)
            for piece in graph.groups(left):
                stub = _piece_of(whole, piece)
                self._failed[piece] = replace(stub, reason=self._obstacle(stub) or whole.reason or APART)
        return len(self._removed) > before

    def _remove_by_halves(self, whole: Candidate, faces: frozenset[int]) -> None:
        graph = self._graph
        if faces <= graph.faces.keys() and not self._attempt(
            _piece_of(whole, faces, whole.faces), self._by_caps
        ):
            for half in graph.halves(faces):
                self._remove_by_halves(whole, half)

    def _remove_stubborn(self) -> bool:
        """The kernel's turn comes last, when the part has the fewest faces."""
        before = len(self._removed)
        # Two faces make a step, which the kernel might as well cut down as fill up.
        guesses = [c for c in self._remaining() if c.guess and c.volume <= self._limit and len(c.faces) != 2]
        large = frozenset().union(*self._large)
        guesses = [guess for guess in guesses if guess.faces.isdisjoint(large)]
        clusters = sorted(self._clusters(), key=lambda cluster: len(cluster.faces))
        for candidate in (*clusters, *(part for cluster in clusters for part in cluster.parts), *guesses):
            if candidate.faces <= self._graph.faces.keys() and self._attempt(candidate, self._by_kernel):
                self._kernel.reward()
        return len(self._removed) > before

    def _by_surgery(self, candidate: Candidate) -> Change:
        graph, faces = self._graph, candidate.faces
        if candidate.obstacle:
            return square(graph, faces)
        try:
            return collapse(graph, faces, candidate.strips) if candidate.strips else fill(graph, faces)
        except Failure:
            narrow = set() if candidate.guess else graph.neighbours(faces) - self._widened
            self._widened |= narrow
            if not (change := widened(graph, narrow)).new:
                raise
        self._apply(change)
        return self._by_surgery(candidate)

    def _by_caps(self, candidate: Candidate) -> Change:
        return collapse_piece(self._graph, candidate.faces, candidate.strips, candidate.chain)

    def _by_kernel(self, candidate: Candidate) -> Change:
        self._report(Progress("Trying another way to remove a feature"))
        return self._kernel.remove(self._graph, candidate.faces, candidate.guess)

    def _attempt(self, candidate: Candidate, way: Callable[[Candidate], Change]) -> bool:
        graph = self._graph
        caps = {cap for cap, closed in self._caps.items() if closed in candidate.faces and cap in graph.faces}
        candidate = replace(candidate, faces=candidate.faces | caps)
        around = frozenset(graph.faces[face] for face in graph.neighbours(candidate.faces))
        if (way, candidate.faces, around) in self._tried:
            return False
        self._tried.add((way, candidate.faces, around))
        try:
            if (
                candidate.strips
                and candidate.volume > self._limit
                and not (candidate.guess or candidate.picked)
            ):
                raise _TooLarge
            if obstacle := self._barrier(candidate) if way == self._by_surgery else self._obstacle(candidate):
                candidate = replace(candidate, guess=False)  # it came off once
                raise Failure(obstacle)
            change = way(candidate)
            self._apply(change, [self._measured(candidate, change)])
        except _TooLarge:
            self._large[candidate.faces] = candidate
            self._failed.pop(candidate.faces, None)
        except (Failure, *_FAULTS) as error:
            reason = str(error) if isinstance(error, Failure) else _KERNEL_FAULT
            if way == self._by_surgery:  # it knows better than the kernel what went wrong
                self._failed[candidate.faces] = replace(candidate, reason=reason)
        return candidate.faces.isdisjoint(graph.faces)

    def _measured(self, candidate: Candidate, change: Change) -> Candidate:
        """A change must do to the volume what the feature's shape leads one to expect."""
        growth = change.growth(self._graph)
        noise = 1e-3 * self._limit
        if growth * candidate.sign > noise:
            raise Failure("Closing the gap that it would leave changes the volume the wrong way.")
        count = max(len(candidate.strips), len(candidate.parts), 1)
        if not candidate.picked and abs(growth) > count * self._limit:
            raise _TooLarge
        change.check_whole(self._graph)
        if candidate.strips or candidate.chain:
            change.check_clear(self._graph)
        return replace(candidate, volume=abs(growth))

    def _is_footing(self, candidate: Candidate) -> bool:
        """A stepped shaft must not be whittled away, one small step after another."""
        return candidate.kind == "boss" and not self._footings.isdisjoint(candidate.faces)

    def _obstacle(self, candidate: Candidate) -> str:
        return candidate.obstacle or self._barrier(candidate)

    def _barrier(self, candidate: Candidate) -> str:
        barred = (self._barred.get(member, "") for face in candidate.faces for member in self._members[face])
        return max(barred, default="")

    def _apply(self, change: Change, candidates: Collection[Candidate] = ()) -> None:
        self._removed += map(self._numbered, candidates)
        self._footings.update(
            *(self._graph.neighbours(each.faces) for each in candidates if each.kind == "boss")
        )
        for old in change.new:
            self._members[min(old)] = frozenset().union(*(self._members[face] for face in old))
        new = {min(old): face for old, face in change.new.items()}
        for number, (closed, cap) in enumerate(change.caps, len(self._members) + 1):
            new[number], self._members[number], self._caps[number] = cap, frozenset(), closed
        self._graph.replace(change.gone.union(*change.new), new)

    def _list_continuations(self) -> None:
        """What a round that stays flows into stays for the same reason."""
        failures = [each for each in self._remaining() if not each.guess]
        listed = set[int]().union(*(each.faces for each in failures))
        for failure in (each for each in failures if each.kind == "round"):
            for faces in self._graph.groups(continued(self._graph, failure.faces) - listed):
                self._failed[faces] = replace(failure, faces=faces, volume=0.0, parts=())
                listed |= faces

    def _remaining(self) -> list[Candidate]:
        """The failures that are still there, each face in the latest one only."""
        found, seen = [], set[int]()
        latest_first = list(self._failed.values())[::-1]
        for candidate in sorted(latest_first, key=lambda candidate: candidate.guess):
            if candidate.faces <= self._graph.faces.keys() and candidate.faces.isdisjoint(seen):
                found.append(candidate)
                seen |= candidate.faces
        return found

    def _clusters(self) -> list[Candidate]:
        """The features that are still there. Those that touch are one."""
        failed = [candidate for candidate in self._remaining() if not candidate.guess]
        clusters = []
        for faces in self._graph.groups(frozenset().union(*(candidate.faces for candidate in failed))):
            parts = sorted(
                (each for each in failed if min(each.faces) in faces), key=lambda each: each.volume
            )
            if len(parts) > 1:
                faces = frozenset().union(*(part.faces for part in parts))
                sign = parts[0].sign if len({part.sign for part in parts}) == 1 else 0
                strips = {face: along for part in parts for face, along in part.strips.items()}
                parts = [replace(parts[-1], faces=faces, sign=sign, strips=strips, parts=tuple(parts))]
            clusters += parts
        return clusters

    def _numbered(self, candidate: Candidate) -> Candidate:
        return replace(candidate, faces=frozenset().union(*(self._members[face] for face in candidate.faces)))


def _piece_of(whole: Candidate, faces: frozenset[int], chain: frozenset[int] = frozenset()) -> Candidate:
    strips = {face: along for face, along in whole.strips.items() if face in faces}
    return replace(whole, faces=faces, strips=strips, chain=chain)
