"""Finds what the absent features do together: on their patches, and on the full part if those leave doubt."""

import logging
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from ...model.errors import ComputationError
from ...model.result import Progress
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.grading import graded
from ..estimators.answers.peak import peak_probe
from ..estimators.answers.probe import Probe
from ..estimators.answers.reactions import reactions
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import SharpFigures
from ..estimators.reference import ReferenceSolve, refined
from ..estimators.stress.hot_spots import with_hottest
from ..estimators.stress.submodels import Submodels
from ..estimators.stress.walls import PLAIN, WallStress
from ..estimators.together.by_heat import with_heat
from ..estimators.together.joint import FullPart, Joint
from ..estimators.together.neighbours import Gap, clusters, gaps
from ..estimators.together.on_full_part import SolvedInFull, on_full_part
from ..estimators.together.on_patches import cluster_patches, is_costly, on_patches
from ..estimators.together.patch_check import PatchCheck
from ..planning.plan import Plan
from ..runtime.executor import Executor
from ..runtime.lazy import lazy
from ..runtime.progress import Reporter
from .answering import with_answers
from .doubts import doubts_of_patches, with_cancelling_doubts, with_paper_doubts
from .judging import judged_by
from .strength import by_strength
from .verdict import Verdict

MOST_UNKNOWNS = 1_500_000  # of a full part that is solved unasked, as predicted
MOST_SOLVED_AGAIN = 200_000  # with more, features come back whole, as the full part's mesh has them

_log = logging.getLogger(__name__)


class Checker:
    """Checks the rounds of one plan. The full part is the same in all, so it is solved at most once."""

    def __init__(self, discretiser: Discretiser, executor: Executor, reporter: Reporter) -> None:
        self.plan, self.discretiser = discretiser.plan, discretiser
        self._executor, self._reporter = executor, reporter
        self._references: list[ReferenceSolve] = []
        self._graded: list[tuple[Solution, Probe | None]] = []  # the same, refined for the answers
        self._stresses: list[Mapping[int, WallStress]] = [{} for _ in self.plan.analysis.loadings]

    def with_back(self, features: Collection[int]) -> "Checker":
        """For the next round. If these have nested features, the plan changes, and only the stresses hold."""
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

    def ahead(self, state: State, cutter: Cutter) -> Iterable[Callable[[], object]]:
        """Steps for `Executor.prefetch`, to run while the features are judged alone."""
        if self._references or self.plan.settings.criterion == "paper":
            return ()
        return cluster_patches(self._between(state), cutter)

    @property
    def has_full_part(self) -> bool:
        """Whether that is solved, so that all answers come from its mesh."""
        return bool(self._references)

    def checked(self, verdicts: Sequence[Verdict], state: State, cutter: Cutter) -> list[Verdict]:
        """With their joint figures, and the full part's answers."""
        with self._reporter.stage("check", "Measuring how the features act together"):
            if self.plan.settings.criterion == "paper":
                return [with_paper_doubts(verdict, self._between(state)) for verdict in verdicts]
            checks, obstacle = self._by_either_route(verdicts, state, cutter)
            if self.plan.analysis.heat and not obstacle and self._references:
                rows = zip(verdicts, checks, self._references, strict=True)
                verdicts = [
                    replace(each, sharp=with_heat(_alone(each), check.joint, each.case, full))
                    for each, check, full in rows
                ]
            found = [
                self._concluded(_settled(verdict, replace(check.joint, obstacle=obstacle)), check, known)
                for verdict, check, known in zip(verdicts, checks, self._stresses, strict=True)
            ]
        if not any(verdict.doubted for verdict in found):
            self._stresses = [verdict.joint.stresses for verdict in found if verdict.joint]
        return [with_cancelling_doubts(verdict, self.plan.tolerance) for verdict in found]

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
        wanted, between = self._unknown(self._stresses[0]), self._between(state)
        groups = [clusters(each.case, between, _alone(each).each, state.mesh_size) for each in verdicts]

        def local_checks() -> list[PatchCheck]:
            pairs = zip(verdicts, groups, strict=True)
            return [
                on_patches(each.case, _alone(each), own, wanted, cutter, self._executor)
                for each, own in pairs
            ]

        costly = any(is_costly(group, _alone(verdicts[0])) for group in groups[0])
        # No patch knows what its feature does to the temperature.
        heated = frozenset(each.id for each in verdicts[0].case.absent if self.plan.analysis.heat)
        checks = [] if self._references or costly or heated else local_checks()
        local = zip(verdicts, checks, strict=False)
        present = wanted.difference([PLAIN], *(each.body.ids for each in verdicts[0].case.absent))
        if checks and not any(self._is_in_doubt(*pair, present) for pair in local):
            return checks, ""
        try:
            return self._on_full_part(verdicts, state), ""
        except ComputationError as error:
            checks = checks or local_checks()
            doubting = (replace(each.joint, doubted=each.joint.doubted | heated) for each in checks)
            doubted = [replace(each, joint=joint) for each, joint in zip(checks, doubting, strict=True)]
            return doubted, str(error)

    def _on_full_part(self, verdicts: Sequence[Verdict], state: State) -> list[SolvedInFull]:
        if not self._references and (size := self.discretiser.conforming_unknowns(state)) > MOST_UNKNOWNS:
            raise ComputationError(f"The full part would have about {size:.1e} unknowns.")
        self._reporter.report(Progress("Solving the full part"))
        references, plan = self.references(state), self.plan
        if not self._graded:
            first = [SolvedCase(each.full.solution, ()) for each in references]
            cases, probes = graded(first, replace(plan.analysis, adjoints=()), plan.mesh_tolerance)
            self._graded = [(case.solution, probe) for case, probe in zip(cases, probes, strict=True)]
        rows = zip(verdicts, references, self._graded, strict=True)
        return [on_full_part(verdict.case, reference, *own) for verdict, reference, own in rows]

    def _concluded(self, verdict: Verdict, check: FullPart, known: Mapping[int, WallStress]) -> Verdict:
        """With the stresses, the answers and the reactions. Each stress is found once in a job."""
        assert verdict.joint is not None
        plan, stresses = self.plan, dict(known)
        measured = check.measured(verdict.probe) if verdict.probe else None
        if measured and plan.analysis.medium.law_type.has_stress and (wanted := self._unknown(known)):
            submodels = self._submodels(verdict, check)
            spots, carried = check.spots(wanted, submodels), measured.probe.mesh_share + measured.doubt
            stresses = with_hottest(spots, known, submodels, plan.stress_tolerance, carried)
            stresses |= by_strength(stresses, check, submodels, plan, carried)
        verdict = replace(
            verdict,
            joint=replace(verdict.joint, stresses=stresses),
            reactions=tuple(reactions(check.solution, check.loaded, plan.thickness)),
        )
        verdict, by = with_answers(verdict, measured, plan), plan.settings.by
        if (case := verdict.case.heat) and (heat := check.heat):
            verdict = _with_heat(verdict, replace(verdict, case=case), heat, plan)
        if by == "energy" or verdict.judged:
            return verdict
        return judged_by(by, verdict, check, measured, plan)

    def _unknown(self, stresses: Mapping[int, WallStress]) -> set[int]:
        return {PLAIN, *self.plan.own_walls}.difference(stresses)

    def _submodels(self, verdict: Verdict, check: FullPart) -> Submodels:
        plan, loading, peak = self.plan, check.loaded.loading, verdict.peak_stress or 0
        faces = {**plan.own_walls, PLAIN: plan.plain_faces}
        return Submodels(self.discretiser, self._executor, faces, loading, peak, plan.averaging_length)

    def _is_in_doubt(self, verdict: Verdict, check: PatchCheck, present: set[int]) -> bool:
        """Whether the patches are not enough. `present` are the shape's features that need a stress."""
        walls = self._submodels(verdict, check).walls(verdict.case.solution.field, present).values()
        doubts = doubts_of_patches(_with_joint(verdict, check.joint), check, self.plan.tolerance, walls)
        if reason := next(doubts, None):
            _log.debug("The full part is solved, since %s", reason)
        return reason is not None


def _with_heat(verdict: Verdict, thermal: Verdict, check: FullPart, plan: Plan) -> Verdict:
    """With the temperature's answer and reactions, and judged by it if that is asked."""
    probe = peak_probe(thermal.case.solution)
    measured = check.measured(probe)
    thermal = with_answers(replace(thermal, probe=probe), measured, plan)
    is_judged = plan.settings.by in thermal.answers
    return replace(
        verdict,
        answers={**verdict.answers, **thermal.answers},
        mesh_shares={**verdict.mesh_shares, **thermal.mesh_shares},
        reactions=(*verdict.reactions, *reactions(check.solution, check.loaded, plan.thickness)),
        judged=judged_by("temperature", thermal, check, measured, plan).judged if is_judged else None,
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
