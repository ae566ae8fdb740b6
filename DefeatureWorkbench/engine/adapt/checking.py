"""Finds what the absent features do together: on their patches, and on the full part if those leave doubt."""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...model.errors import ComputationError
from ...model.result import Progress
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.grading import graded
from ..estimators.answers.probe import Probe
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import SharpFigures
from ..estimators.patches.growth import Effect
from ..estimators.reference import ReferenceSolve, refined
from ..estimators.stress.submodels import Submodels
from ..estimators.stress.walls import PLAIN
from ..estimators.together.by_heat import with_heat
from ..estimators.together.from_terms import Terms, still_valid, with_terms
from ..estimators.together.joint import FullPart, Joint
from ..estimators.together.neighbours import Gap, clusters, gaps
from ..estimators.together.on_full_part import SolvedInFull, on_full_part
from ..estimators.together.on_patches import cluster_patches, is_costly, on_patches, will_be_costly
from ..estimators.together.patch_check import PatchCheck
from ..runtime.executor import Executor
from ..runtime.lazy import lazy
from ..runtime.progress import Reporter
from .concluding import Stresses, concluded, lacking, stresses_of
from .doubts import doubts_of_patches, with_cancelling_doubts, with_paper_doubts
from .verdict import Verdict

MOST_UNKNOWNS = 1_500_000  # of a full part that is solved unasked, as predicted
MOST_SOLVED_AGAIN = 200_000  # with more, features come back whole, as the full part's mesh has them

_log = logging.getLogger(__name__)


class Misjudged(Exception):
    """The full part was expected, and cannot be solved. What was spared for its sake is needed after all."""


class Checked(NamedTuple):
    """One round's verdicts with their joint figures. Only some rounds need the answers too."""

    verdicts: list[Verdict]
    with_answers: Callable[[], list[Verdict]]


class Checker:
    """Checks the rounds of one plan. The full part is the same in all, so it is solved at most once."""

    def __init__(self, discretiser: Discretiser, executor: Executor, reporter: Reporter) -> None:
        self.plan, self.discretiser = discretiser.plan, discretiser
        self._executor, self._reporter = executor, reporter
        self._references: list[ReferenceSolve] = []
        self._graded: list[tuple[Solution, Probe | None]] = []  # the same, refined for the answers
        self._solving: Callable[[], None] | None = None  # waits for this round's solves of it
        self._failures: dict[frozenset[int], str] = {}  # of it when it was expected, by the present features
        self._last: list[tuple[SharpFigures, Terms]] = []  # of the last round that it has checked
        unknown: list[Stresses] = [{} for _ in self.plan.analysis.loadings]
        self._stresses: Callable[[], list[Stresses]] = unknown.copy  # waits for those of the earlier rounds

    def with_back(self, features: Collection[int]) -> "Checker":
        """The checker for the round in which these features are back. A new one if the plan changes."""
        if self._references and self._references[0].meshes.with_all.system.unknowns > MOST_SOLVED_AGAIN:
            return self
        with self._reporter.stage("geometry", "Putting features back"):
            discretiser = self.discretiser.with_back(features)
        if discretiser is self.discretiser:
            return self
        checker = Checker(discretiser, self._executor, self._reporter)
        checker._stresses = self._stresses
        return checker

    @lazy
    def gaps(self) -> list[Gap]:
        return gaps(self.plan.absent(self.plan.first_present))

    def expects_full_part(self, state: State) -> bool:
        """Whether all answers will come from its mesh, as far as that is known before any patch is solved."""
        if self._failures or self.plan.settings.criterion == "paper":
            return False
        if self._references:
            return True
        analysis, unknowns = self.plan.analysis, self.discretiser.conforming_unknowns(state)
        if unknowns > MOST_UNKNOWNS or not self.plan.absent(state.present):
            return False
        return bool(analysis.heat) or will_be_costly(
            self._between(state), analysis.medium.components, unknowns
        )

    def begin(self, state: State) -> None:
        """Sets about the full part, if that is expected, while the features are judged alone."""
        if self._solving is None and self.expects_full_part(state):
            self._solving = self._executor.later(partial(self._solve_full_part, state))

    def ahead(self, state: State, cutter: Cutter) -> Iterable[Callable[[], object]]:
        """Steps for `Executor.prefetch` that mesh shared patches, unless the full part is being solved."""
        if self._solving or self.plan.settings.criterion == "paper":
            return ()
        return cluster_patches(self._between(state), cutter)

    @property
    def has_full_part(self) -> bool:
        return bool(self._references)

    def effects_that_hold(self, state: State) -> list[dict[int, Effect]]:
        """For each load case, the last round's effects that the full part shows to hold still."""
        analysis, absent = self.plan.analysis, frozenset(each.id for each in self.plan.absent(state.present))
        if self._last and self._solving and absent and not (analysis.adjoints or analysis.heat):
            with self._reporter.stage("check", "Solving the full part"), suppress(ComputationError):
                self._solving()
                terms = (each.difference(absent).work()[0] for each in self._references)
                return [
                    still_valid(*last, {n: now[n] for n in absent})
                    for last, now in zip(self._last, terms, strict=True)
                ]
        return [{} for _ in analysis.loadings]

    def checked(self, verdicts: Sequence[Verdict], state: State, cutter: Cutter) -> Checked:
        """Adds what the absent features do together, and begins their stresses in the background."""
        plan, earlier = self.plan, self._stresses
        with self._reporter.stage("check", "Measuring how the features act together"):
            if plan.settings.criterion == "paper":
                found = [with_paper_doubts(verdict, self._between(state)) for verdict in verdicts]
                return Checked(found, found.copy)
            checks, obstacle = self._by_either_route(verdicts, state, cutter)
            if self._references and not obstacle:
                verdicts = list(map(_by_full_part, verdicts, checks, self._references))
                self._last = [
                    (_alone(v), check.joint.work) for v, check in zip(verdicts, checks, strict=True)
                ]
            pairs = zip(verdicts, checks, strict=True)
            found = [_settled(verdict, replace(check.joint, obstacle=obstacle)) for verdict, check in pairs]

        def stresses() -> list[Stresses]:
            rows = zip(found, checks, earlier(), strict=True)
            return [stresses_of(v, check, known, self._submodels(v, check), plan) for v, check, known in rows]

        if is_settled := not any(verdict.doubted for verdict in found):
            self._stresses = self._executor.later(stresses)
        own = self._stresses if is_settled else stresses

        def with_answers() -> list[Verdict]:
            with self._reporter.stage("check", "Finding the answers"):
                rows = zip(found, checks, own(), strict=True)
                return [with_cancelling_doubts(concluded(*row, plan), plan.tolerance) for row in rows]

        return Checked([with_cancelling_doubts(each, plan.tolerance) for each in found], with_answers)

    def references(self, state: State, thorough: bool = False) -> list[ReferenceSolve]:
        """The full part under each load case. A thorough solve also refines the corners of long fillets."""
        absent = self.plan.absent(state.present)
        numbers = frozenset(each.id for each in absent)
        fillets = [each.id for each in absent if thorough and each.coarse_corners]
        if not self._references:
            loadings, meshes = self.plan.analysis.loadings, self.discretiser.conforming(state)
            first = [ReferenceSolve(state, meshes, absent, each) for each in loadings]
            self._references = refined(first, self.discretiser, numbers, fillets)
        elif fillets:
            self._references = refined(self._references, self.discretiser, numbers, fillets)
        return self._references

    def _between(self, state: State) -> list[Gap]:
        return [gap for gap in self.gaps if not {gap.wider.id, gap.other.id} & state.present]

    def _by_either_route(
        self, verdicts: Sequence[Verdict], state: State, cutter: Cutter
    ) -> tuple[Sequence[FullPart], str]:
        """Patches come first, unless the full part is solved already or is as quick.

        The text says why the full part could not be solved, if it should have been.
        """
        between, was_expected = self._between(state), self._solving is not None
        groups = [clusters(each.case, between, _alone(each).each, state.mesh_size) for each in verdicts]

        def local_checks() -> list[PatchCheck]:
            pairs, wanted = zip(verdicts, groups, strict=True), lacking(self._stresses()[0], self.plan)
            return [
                on_patches(each.case, _alone(each), own, wanted, cutter, self._executor)
                for each, own in pairs
            ]

        costly = any(is_costly(group, _alone(verdicts[0])) for group in groups[0])
        # No patch knows what its feature does to the temperature.
        heated = frozenset(each.id for each in verdicts[0].case.absent if self.plan.analysis.heat)
        checks = [] if was_expected or self._references or costly or heated else local_checks()
        local = zip(verdicts, checks, strict=False)
        if checks and not any(self._is_in_doubt(*pair) for pair in local):
            return checks, ""
        try:
            return self._on_full_part(verdicts, state), ""
        except ComputationError as error:
            if was_expected:
                self._failures[state.present] = str(error)
                raise Misjudged from error
            checks = checks or local_checks()
            doubting = (replace(each.joint, doubted=each.joint.doubted | heated) for each in checks)
            doubted = [replace(each, joint=joint) for each, joint in zip(checks, doubting, strict=True)]
            return doubted, str(error)

    def _on_full_part(self, verdicts: Sequence[Verdict], state: State) -> list[SolvedInFull]:
        if state.present in self._failures:
            raise ComputationError(self._failures[state.present])
        if not self._references and (size := self.discretiser.conforming_unknowns(state)) > MOST_UNKNOWNS:
            raise ComputationError(f"The full part would have about {size:.1e} unknowns.")
        self._reporter.report(Progress("Solving the full part"))
        solving, self._solving = self._solving or partial(self._solve_full_part, state), None
        solving()
        rows = zip(verdicts, self._references, self._graded, strict=True)
        return [on_full_part(verdict.case, reference, *own) for verdict, reference, own in rows]

    def _solve_full_part(self, state: State) -> None:
        """Solves the full part, and the same mesh without this state's absent features."""
        references, plan = self.references(state), self.plan
        if not self._graded:
            first = [SolvedCase(each.full.solution, ()) for each in references]
            cases, probes = graded(first, replace(plan.analysis, adjoints=()), plan.mesh_tolerance)
            self._graded = [(case.solution, probe) for case, probe in zip(cases, probes, strict=True)]
        if absent := frozenset(each.id for each in plan.absent(state.present)):
            for reference in references:
                reference.difference(absent)

    def _submodels(self, verdict: Verdict, check: FullPart) -> Submodels:
        plan, loading, peak = self.plan, check.loaded.loading, verdict.peak_stress or 0
        faces = {**plan.own_walls, PLAIN: plan.plain_faces}
        return Submodels(self.discretiser, self._executor, faces, loading, peak, plan.averaging_length)

    def _is_in_doubt(self, verdict: Verdict, check: PatchCheck) -> bool:
        """Whether the patches are not enough, for the absent features or for the stress of the others."""
        wanted = lacking(self._stresses()[0], self.plan)
        present = wanted.difference([PLAIN], *(each.body.ids for each in verdict.case.absent))
        walls = self._submodels(verdict, check).walls(verdict.case.solution.field, present).values()
        doubts = doubts_of_patches(_with_joint(verdict, check.joint), check, self.plan.tolerance, walls)
        if reason := next(doubts, None):
            _log.debug("The full part is solved, since %s", reason)
        return reason is not None


def _by_full_part(verdict: Verdict, check: FullPart, reference: ReferenceSolve) -> Verdict:
    """The verdict, with each feature's own figures improved by the solve of the full part."""
    alone = with_terms(_alone(verdict), check.joint.work)
    return replace(
        verdict, sharp=with_heat(alone, check.joint, verdict.case, reference) if verdict.case.heat else alone
    )


def _alone(verdict: Verdict) -> SharpFigures:
    assert verdict.sharp is not None
    return verdict.sharp


def _with_joint(verdict: Verdict, joint: Joint) -> Verdict:
    return replace(verdict, joint=joint.with_gains(_alone(verdict).each), doubted=joint.doubted)


def _settled(verdict: Verdict, joint: Joint) -> Verdict:
    """With the patches' last word. A single feature has no other to act with, so its own bounds hold."""
    alone = _alone(verdict)
    if joint.doubted and len(alone.each) == 1 and not (alone.unsolved or verdict.case.heat):
        (effect,) = alone.each.values()
        joint = replace(joint, check="patches", error=effect.error, doubted=frozenset())
    return _with_joint(verdict, joint)
