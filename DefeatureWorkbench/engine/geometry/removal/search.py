"""Finds the features of a solid.

The last steps of its history, as long as they are small, are taken back. What is recognised on the
rest is removed. If the result cannot be laid over the part, the features at fault stay,
or the search runs again with only their faces at the fault left alone.
"""

import contextlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Kind, Step
from ....model.result import Progress
from ..differences.findings import Findings, Kept, Name, Removed
from ..differences.imprint import UNSOUND, Fault, Mismatch, imprint
from ..differences.overlay import Overlay, unchanged
from ..domain import NearMiss
from ..recognition.candidate import Candidate
from ..recognition.history import History
from ..recognition.naming import Sighting, names, nested_names, sightings
from ..recognition.nesting import nested_on
from ..recognition.size import box_volume
from ..shapes.brep import compound, measure, properties
from ..shapes.graph import Graph
from ..shapes.validity import is_as_sound
from .kernel import Kernel
from .simplifier import Simplification, Simplifier

_BOLD_TRIES = 2  # that cut chains into pieces, and blame a fault on its nearest faces alone
_CAREFUL_TRIES = 5
_WORTH_A_TRY = 0.025  # of the faces that have come off: how many more another search must promise
_AT_A_FAULT = "It is at a face that fails the geometry check."
_INCOMPLETE = (
    "The geometry kernel failed on some faces, so features may have been missed. Pick them to add them."
)


def search(
    solid: TopoDS_Shape,
    steps: Sequence[Step],
    picked: Sequence[frozenset[int]],
    size_limit: float,
    report: Callable[[Progress], None],
    is_fluid: bool = False,
    faulty: frozenset[int] = frozenset(),
) -> Findings:
    """One solid's features, whether they came off or not. A fluid's steps only lend their labels."""
    graph = Graph(solid)
    history = History((*steps, Step("Fluid", "other", "")) if is_fluid and steps else steps, graph)
    limit = size_limit * measure(solid, 3)
    earliest = history.last if is_fluid else 0
    barred = dict.fromkeys(faulty | graph.neighbours(faulty), _AT_A_FAULT)
    found: list[Findings] = []
    with Kernel.for_part(len(graph.faces)) as kernel:
        for tries in count(1):
            attempt = _Attempt(graph, history, history.body(limit, earliest), limit, size_limit)
            outcome = attempt.simplify(picked, barred, kernel, report, cuts_chains=tries <= _BOLD_TRIES)
            report(Progress("Separating the features from the part"))
            try:
                found.append(attempt.findings(outcome, attempt.overlay(outcome)))
                break
            except Mismatch as mismatch:
                faults, rest = mismatch.faults if tries <= _CAREFUL_TRIES else [], mismatch.rest
            suspects = {
                face: fault.reason
                for fault in faults or [Fault(frozenset())]
                for face in attempt.suspects(outcome, fault, is_narrow=tries < _BOLD_TRIES)
            }
            if rest and faults:
                with contextlib.suppress(Mismatch):
                    found.append(attempt.findings(outcome, rest, faults))
                    innocent = attempt.at_fault(outcome, faults) - suspects.keys()
                    if suspects and (tries >= _BOLD_TRIES or len(innocent) < _WORTH_A_TRY * _gone(found[-1])):
                        break
            step = max(
                (history.births[face] for fault in faults for face in fault.faces), default=history.last
            )
            if suspects and (faults or attempt.body == history.last):
                barred |= suspects
            else:
                earliest = step if step > attempt.body else history.last
                barred = {} if attempt.body < history.last else dict.fromkeys(graph.faces, UNSOUND)
    return max(reversed(found), key=_gone)


def _gone(findings: Findings) -> int:
    """How many faces have come off."""
    return sum(len(findings.overlay.walls(each.lumps)) for each in findings.removed)


class _Attempt:
    """A search that starts from one step of the history. That step's faces have numbers of their own."""

    def __init__(self, graph: Graph, history: History, body: int, limit: float, size_limit: float) -> None:
        self.body = body
        self._graph = graph
        self._history = history
        self._limit = limit
        self._size_limit = size_limit
        self._ancestors = history.ancestors[body]
        self._descendants: dict[int, list[int]] = {}
        for face, ancestor in self._ancestors.items():
            self._descendants.setdefault(ancestor, []).append(face)

    def simplify(
        self,
        picked: Sequence[frozenset[int]],
        barred: dict[int, str],
        kernel: Kernel,
        report: Callable[[Progress], None],
        cuts_chains: bool,
    ) -> Simplification:
        history = self._history
        chosen = [
            Candidate("other", self._in_body(faces), box_volume(self._graph, faces), 0, picked=True)
            for faces in picked
            if faces
        ]
        hints = [
            Candidate(
                history.steps[step].kind, self._in_body(piece), box_volume(self._graph, piece), 0, guess=True
            )
            for step in range(1, self.body + 1)
            if history.is_small(step, self._limit)
            for piece in history.pieces(step)
        ]
        simplifier = Simplifier(history.solid(self.body), self._limit, barred, kernel, report)
        return simplifier.run(chosen, hints, cuts_chains)

    def overlay(self, outcome: Simplification) -> Overlay:
        if not outcome.removed and self.body == self._history.last:
            return unchanged(self._graph.solid, 3)
        if not is_as_sound(outcome.solid, self._graph.solid):
            raise Mismatch
        return imprint(self._graph.solid, outcome.solid)

    def findings(self, outcome: Simplification, overlay: Overlay, faults: Sequence[Fault] = ()) -> Findings:
        """The features with `faults` came off, and are back."""
        history = self._history
        kinds: dict[int, Kind] = {}
        sources: dict[int, object] = {}  # what removed each face
        for candidate in outcome.removed:
            for face in self._in_part(candidate.faces):
                kinds[face], sources[face] = candidate.kind, candidate
        for face, step in history.births.items():
            if step > self.body:
                kinds[face], sources[face] = history.steps[step].kind, step
            elif face in kinds and history.steps and history.steps[step].kind == "text":
                kinds[face] = "text"
        self._check_sizes(overlay, sources)
        failures = [replace(each, faces=self._in_part(each.faces)) for each in outcome.kept]
        failures += [self._put_back(outcome, fault, kinds) for fault in faults]
        return self._named(overlay, kinds, outcome, [each for each in failures if each.faces])

    def at_fault(self, outcome: Simplification, faults: Iterable[Fault]) -> frozenset[int]:
        """The body's faces that came off in vain."""
        removed = frozenset().union(*(each.faces for each in outcome.removed))
        return removed & self._in_body(frozenset().union(*(fault.faces for fault in faults)))

    def suspects(self, outcome: Simplification, fault: Fault, is_narrow: bool) -> frozenset[int]:
        """The body's faces to leave alone next time. Rounds are to blame more often than holes."""
        removed = [
            each for each in outcome.removed if not fault.faces or self._in_part(each.faces) & fault.faces
        ]
        risky = [each for each in removed if each.strips or each.guess] or removed
        if not (is_narrow and fault.places and removed):
            return frozenset().union(*(each.faces for each in risky))
        owners = {face: each for each in removed for face in self._in_part(each.faces)}
        faces = sorted(owners)
        outlines = [self._graph.points([face]) for face in faces]
        nearest = {
            faces[np.argmin([np.linalg.norm(points - place, axis=1).min() for points in outlines])]
            for place in fault.places
        }
        return frozenset().union(
            *(self._in_body([f]) if owners[f].strips else owners[f].faces for f in nearest)
        )

    def _check_sizes(self, overlay: Overlay, sources: dict[int, object]) -> None:
        """A step that is small on average may still have one large piece."""
        for lumps in overlay.differences:
            walls = overlay.walls(lumps)
            steps = {sources[face] for face in walls if face in sources}
            if steps and all(isinstance(step, int) for step in steps):
                volume = sum(measure(overlay.lumps[lump], 3) for lump in lumps)
                if volume > self._limit * len(steps):
                    raise Mismatch([Fault(walls)])

    def _put_back(self, outcome: Simplification, fault: Fault, kinds: Mapping[int, Kind]) -> Candidate:
        faces = fault.faces.intersection(kinds)
        parts = [each for each in outcome.removed if self._in_part(each.faces) & faces]
        signs = {each.sign for each in parts}
        largest = max(sorted(faces), key=lambda face: self._graph.faces[face].area, default=0)
        volume = sum(each.volume for each in parts) or (box_volume(self._graph, faces) if faces else 0.0)
        sign = signs.pop() if len(signs) == 1 else 0
        return Candidate(kinds.get(largest, "other"), faces, volume, sign, reason=fault.reason)

    def _named(
        self, overlay: Overlay, kinds: dict[int, Kind], outcome: Simplification, failures: list[Candidate]
    ) -> Findings:
        found = sightings(self._graph, overlay, kinds)
        stuck = [Sighting(each.kind, each.faces) for each in failures]
        removed, kept = [], []
        for index, name in names(found + stuck, self._graph, self._history, self._limit):
            if index < len(found):
                lumps = overlay.differences[index]
                on = nested_on(self._graph, name.kind, overlay.walls(lumps), kinds, self._limit)
                removed.append(Removed(name, lumps, list(map(self._kept, on, nested_names(on, name)))))
            else:
                kept.append(self._kept(failures[index - len(found)], name))
        misses = [
            NearMiss(each.kind, self._in_part(each.faces), each.volume / self._limit * self._size_limit)
            for each in outcome.near_misses
        ]
        return Findings(overlay, removed, kept, [] if outcome.is_complete else [_INCOMPLETE], misses)

    def _kept(self, found: Candidate, name: Name) -> Kept:
        skin = properties(compound(self._graph.faces[face].shape for face in found.faces), 2)
        return Kept(name, found.faces, skin.CentreOfMass().Coord(), found.volume, found.sign, found.reason)

    def _in_body(self, faces: Collection[int]) -> frozenset[int]:
        return frozenset(self._ancestors[face] for face in faces if face in self._ancestors)

    def _in_part(self, faces: Collection[int]) -> frozenset[int]:
        return frozenset(face for ancestor in faces for face in self._descendants.get(ancestor, ()))
