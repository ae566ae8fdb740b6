"""Finds and removes features in turn, since removing one often lays bare the next."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from OCC.Core.TopoDS import TopoDS_Shape

from ...model.result import Progress
from .graph import Graph
from .recognition.blends import as_blend, blends
from .recognition.candidate import Candidate
from .recognition.holes import holes
from .recognition.loops import capped
from .recognition.regions import regions
from .removal.change import Change, Failure
from .removal.collapsing import collapse
from .removal.filling import fill
from .removal.kernel import Kernel
from .removal.tidying import true_planes, whole_faces
from .removal.widening import widened

_MOST_PASSES = 6
_NEAR_MISS = 3.0  # times the size limit
_KERNEL_FAULT = "The geometry kernel failed on the faces around it."


class _TooLarge(Exception):
    pass


@dataclass(frozen=True)
class Outcome:
    """The candidates' faces have the numbers of the solid that was given."""

    solid: TopoDS_Shape
    removed: list[Candidate]
    kept: list[tuple[Candidate, str]]
    near_misses: list[Candidate]  # holes, rounds and chamfers that are just above the size limit


class Simplifier:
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
        self._failed: dict[frozenset[int], tuple[Candidate, str]] = {}
        self._large: dict[frozenset[int], Candidate] = {}
        self._footings: set[int] = set()  # the faces on which bosses stood
        self._widened: set[int] = set()
        self._tried: set[object] = set()

    def run(self, picked: Sequence[Candidate], hints: Sequence[Candidate]) -> Outcome:
        """What the user picked goes whatever its size. Hints are the small steps of the history."""
        for tidy in (true_planes, whole_faces):
            for change in list(tidy(self._graph)):
                self._apply(change)
        self._repeat(picked)
        # Guesses get one turn only, or each that goes would make another of what lies under it.
        guesses = [
            each for each in (*regions(self._graph), *self._present(hints)) if not self._is_footing(each)
        ]
        if self._remove_each(sorted(guesses, key=lambda guess: guess.volume)):
            self._repeat(picked)
        for _ in range(2):
            if self._remove_stubborn():
                self._repeat(picked)
        kept = [
            (self._numbered(candidate), reason)
            for candidate, reason in self._remaining()
            if not candidate.guess
        ]
        near_misses = [
            self._numbered(candidate)
            for candidate in self._large.values()
            if candidate.kind in ("hole", "round", "chamfer")
            and candidate.volume <= _NEAR_MISS * self._limit
            and candidate.faces <= self._graph.faces.keys()
        ]
        return Outcome(self._graph.solid, self._removed, kept, near_misses)

    def _repeat(self, picked: Sequence[Candidate]) -> None:
        graph, limit = self._graph, self._limit
        for _ in range(_MOST_PASSES):
            before = len(self._removed)
            self._report(Progress(f"Removing features: {before} so far"))
            self._remove_together(list(capped(graph, limit)))
            self._remove_each(list(holes(graph, limit)))
            self._remove_each(list(blends(graph, limit)))
            self._remove_each(self._present(picked))
            if len(self._removed) == before:
                break

    def _present(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        """What is left of candidates that were numbered before any change."""
        now = {member: face for face in self._graph.faces for member in self._members[face]}
        found = []
        for candidate in candidates:
            faces = frozenset(
                now[f] for f in candidate.faces if f in now and self._members[now[f]] <= candidate.faces
            )
            if faces:
                blend = as_blend(self._graph, faces)
                found.append(replace(candidate, faces=faces, strips=blend.strips if blend else {}))
        return found

    def _remove_together(self, candidates: list[Candidate]) -> None:
        """One change for all keeps the cost linear when a face has a thousand holes."""
        for candidate in candidates:
            if candidate.volume > self._limit:
                self._large[candidate.faces] = candidate
        small = [each for each in candidates if each.volume <= self._limit and not self._is_footing(each)]
        free = [candidate for candidate in small if not self._obstacle(candidate)]
        with contextlib.suppress(Failure, RuntimeError):
            if free:
                self._apply(
                    fill(self._graph, frozenset().union(*(candidate.faces for candidate in free))), free
                )
        self._remove_each(small)

    def _remove_each(self, candidates: Iterable[Candidate]) -> bool:
        before = len(self._removed)
        for candidate in candidates:
            if candidate.faces <= self._graph.faces.keys() and not self._attempt(candidate, self._by_surgery):
                self._remove_each(candidate.parts)
        return len(self._removed) > before

    def _remove_stubborn(self) -> bool:
        """The kernel's turn comes last, when the part has the fewest faces."""
        before = len(self._removed)
        for candidate, _ in sorted(self._remaining(), key=lambda pair: (pair[0].guess, len(pair[0].faces))):
            # Two faces make a step, which the kernel might as well cut down as fill up.
            is_hopeless = candidate.guess and (candidate.volume > self._limit or len(candidate.faces) == 2)
            if candidate.faces <= self._graph.faces.keys() and not is_hopeless:
                self._attempt(candidate, self._by_kernel)
        return len(self._removed) > before

    def _by_surgery(self, candidate: Candidate) -> Change:
        graph, faces = self._graph, candidate.faces
        try:
            return collapse(graph, faces, candidate.strips) if candidate.strips else fill(graph, faces)
        except Failure:
            narrow = set() if candidate.guess else graph.neighbours(faces) - self._widened
            self._widened |= narrow
            if not (change := widened(graph, narrow)).new:
                raise
        self._apply(change)
        return self._by_surgery(candidate)

    def _by_kernel(self, candidate: Candidate) -> Change:
        self._report(Progress(f"Trying another way to remove a feature of {len(candidate.faces)} faces"))
        return self._kernel.remove(self._graph, candidate.faces, candidate.guess)

    def _attempt(self, candidate: Candidate, way: Callable[[Candidate], Change]) -> bool:
        graph = self._graph
        attempt = (
            way,
            candidate.faces,
            frozenset(graph.faces[face] for face in graph.neighbours(candidate.faces)),
        )
        if attempt in self._tried:
            return False
        self._tried.add(attempt)
        try:
            if candidate.strips and candidate.volume > self._limit and not candidate.guess:
                raise _TooLarge
            if obstacle := self._obstacle(candidate):
                candidate = replace(candidate, guess=False)  # it came off once
                raise Failure(obstacle)
            change = way(candidate)
            self._apply(change, [self._measured(candidate, change)])
        except _TooLarge:
            self._large[candidate.faces] = candidate
            self._failed.pop(candidate.faces, None)
        except (Failure, RuntimeError) as error:
            reason = str(error) if isinstance(error, Failure) else _KERNEL_FAULT
            self._failed[candidate.faces] = self._failed.get(candidate.faces, (candidate, reason))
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
        return replace(candidate, volume=abs(growth))

    def _is_footing(self, candidate: Candidate) -> bool:
        """A stepped shaft must not be whittled away, one small step after another."""
        return candidate.kind == "boss" and not self._footings.isdisjoint(candidate.faces)

    def _obstacle(self, candidate: Candidate) -> str:
        barred = (self._barred.get(member, "") for face in candidate.faces for member in self._members[face])
        return candidate.obstacle or max(barred)

    def _apply(self, change: Change, candidates: Collection[Candidate] = ()) -> None:
        self._removed += map(self._numbered, candidates)
        self._footings.update(
            *(self._graph.neighbours(each.faces) for each in candidates if each.kind == "boss")
        )
        for old in change.new:
            self._members[min(old)] = frozenset().union(*(self._members[face] for face in old))
        self._graph.replace(
            change.gone.union(*change.new), {min(old): face for old, face in change.new.items()}
        )

    def _remaining(self) -> list[tuple[Candidate, str]]:
        """The failures that are still there, each face in the latest and smallest one only."""
        found, seen = [], set[int]()
        latest_first = list(self._failed.items())[::-1]
        for faces, (candidate, reason) in sorted(latest_first, key=lambda item: item[1][0].guess):
            if faces <= self._graph.faces.keys() and faces.isdisjoint(seen):
                found.append((candidate, reason))
                seen |= faces
        return found

    def _numbered(self, candidate: Candidate) -> Candidate:
        return replace(candidate, faces=frozenset().union(*(self._members[face] for face in candidate.faces)))
