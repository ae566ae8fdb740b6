"""Finds what the absent features do together: on their patches, and on the full part if those leave doubt."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from ...model.errors import ComputationError
from ...model.result import Bounds, Progress
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.paper.figures import joint_response
from ..estimators.patches.cutter import Cutter
from ..estimators.reference import ReferenceSolve, refined
from ..estimators.stress import Walls, WallStress, stress_on
from ..estimators.submodels import Submodels
from ..estimators.together.neighbours import Gap, beside, gaps
from ..estimators.together.on_full_part import on_full_part
from ..estimators.together.on_patches import Stresses, cluster_patches, on_patches
from ..plan import Plan
from ..runtime.executor import Executor
from ..runtime.lazy import lazy
from ..runtime.progress import Reporter
from .verdict import Verdict

MOST_UNKNOWNS = 1_500_000  # of a full part that is solved unasked, as predicted
CHANGE_KNOWN, CHANGE_SMALL = 0.1, 0.02  # a change's spread over the change, and over the quantity itself
MOST_ABOVE = 1.2  # the true error over its value, where the upper bound is far off

_log = logging.getLogger(__name__)


class Checker:
    """Checks the rounds of one job. The full part is the same in all, so it is solved at most once."""

    def __init__(self, plan: Plan, discretiser: Discretiser, executor: Executor, reporter: Reporter) -> None:
        self._plan, self._discretiser, self._executor, self._reporter = plan, discretiser, executor, reporter
        self._submodels = Submodels(discretiser, executor, plan.walls)
        self._references: list[ReferenceSolve] = []
        self._stressed: set[int] = set()  # the features whose stress is known

    @lazy
    def gaps(self) -> list[Gap]:
        return gaps(self._plan.absent(self._plan.first_present))

    def ahead(self, state: State, cutter: Cutter) -> Iterable[Callable[[], object]]:
        """Steps for `Executor.prefetch`, to run while the features are judged alone."""
        if self._references or self._plan.settings.criterion == "paper":
            return ()
        return cluster_patches(self._between(state), cutter, self._plan.frame.dimension)

    def checked(self, verdicts: Sequence[Verdict], state: State, cutter: Cutter) -> list[Verdict]:
        """With their joint figures."""
        between = self._between(state)
        with self._reporter.stage("check", "Measuring how the features act together"):
            if self._plan.settings.criterion == "paper":
                return [_with_doubts(verdict, between) for verdict in verdicts]
            found = self._by_either_route(verdicts, state, between, cutter)
        if not any(verdict.doubted for verdict in found):
            self._stressed.update(*(verdict.joint.stresses for verdict in found if verdict.joint))
        return found

    def references(self, state: State, thorough: bool = False) -> list[ReferenceSolve]:
        """The full part under each load case. A thorough solve also refines the corners of long fillets."""
        if not self._references:
            loadings, absent = self._plan.analysis.loadings, self._plan.absent(state.present)
            meshes = self._discretiser.conforming(state)
            first = [ReferenceSolve(state, meshes, absent, each) for each in loadings]
            self._references = refined(first, self._discretiser, ())
        if thorough:
            fillets = [each.id for each in self._plan.absent(state.present) if each.coarse_corners]
            return refined(self._references, self._discretiser, fillets) if fillets else self._references
        return self._references

    def _between(self, state: State) -> list[Gap]:
        return [gap for gap in self.gaps if not {gap.wider.id, gap.other.id} & state.present]

    def _by_either_route(
        self, verdicts: Sequence[Verdict], state: State, between: Sequence[Gap], cutter: Cutter
    ) -> list[Verdict]:
        wanted = {number: faces for number, faces in self._plan.walls.items() if number not in self._stressed}

        def locally(verdict: Verdict) -> tuple[Verdict, Stresses]:
            assert verdict.sharp is not None
            joint, stresses = on_patches(verdict.case, verdict.sharp, between, wanted, cutter, self._executor)
            return replace(
                verdict, joint=joint.with_gains(verdict.sharp.each), doubted=joint.doubted
            ), stresses

        local, complaint = [] if self._references else list(map(locally, verdicts)), ""
        if not local or any(self._needs_full_part(verdict, state, wanted) for verdict, _ in local):
            try:
                return self._on_full_part(verdicts, state, wanted)
            except ComputationError as error:
                local, complaint = local or list(map(locally, verdicts)), str(error)
        return [_settled(verdict, stresses(self._submodels), complaint) for verdict, stresses in local]

    def _on_full_part(self, verdicts: Sequence[Verdict], state: State, wanted: Walls) -> list[Verdict]:
        if not self._references and (size := self._discretiser.conforming_unknowns(state)) > MOST_UNKNOWNS:
            raise ComputationError(f"The full part would have about {size:.1e} unknowns.")
        self._reporter.report(Progress("Solving the full part"))
        found = []
        for verdict, reference in zip(verdicts, self.references(state), strict=True):
            assert verdict.sharp is not None
            joint = on_full_part(verdict.case, reference, wanted, self._submodels)
            found.append(replace(verdict, joint=joint.with_gains(verdict.sharp.each)))
        return found

    def _needs_full_part(self, verdict: Verdict, state: State, wanted: Walls) -> bool:
        if reason := self._doubt(
            verdict, {number: wanted[number] for number in state.present & wanted.keys()}
        ):
            _log.debug("The full part is solved, since %s", reason)
        return reason is not None

    def _doubt(self, verdict: Verdict, present: Walls) -> str | None:
        """Why the patches are not enough. `present` are the solved shape's features that lack a stress."""
        joint, case = verdict.joint, verdict.case
        assert joint is not None
        if joint.doubted:
            return "the patches cannot tell how the features act together"
        goal = joint.goal_change and joint.goal_change.scaled(1 / verdict.scale)
        if _is_vague(joint.change) or _is_vague(goal):
            return "the change is large"
        judged = goal or joint.error.scaled(1 / verdict.scale)
        most = min(max(-judged.lower, judged.upper), MOST_ABOVE * verdict.total_share)
        if verdict.total_share <= self._plan.tolerance < most / 1.05:
            return "the error is close to the tolerance"
        walls = stress_on(case.solution.field, case.solution.loading, present)
        if any(beside(case.absent, wall) for wall in walls.values() if not wall.singular):
            return "an absent feature lies beside a present one"
        return None


def _is_vague(change: Bounds | None) -> bool:
    return change is not None and change.upper - change.value > max(
        CHANGE_KNOWN * abs(change.value), CHANGE_SMALL
    )


def _settled(verdict: Verdict, stresses: Mapping[int, WallStress], complaint: str) -> Verdict:
    """The patches' last word. `complaint` says why the full part was not solved, if that was tried."""
    assert verdict.joint is not None
    assert verdict.sharp is not None
    joint = replace(verdict.joint, stresses=stresses, obstacle=complaint)
    if joint.doubted and len(verdict.case.absent) == 1 and not verdict.sharp.unsolved:
        (effect,) = verdict.sharp.each.values()  # it has no other to act with
        joint = replace(joint, check="patches", error=effect.whole_error, doubted=frozenset())
    return replace(verdict, joint=joint, doubted=joint.doubted)


def _with_doubts(verdict: Verdict, between: Sequence[Gap]) -> Verdict:
    """The paper adds squares. That fails across a ligament, and for net loads that add up."""
    paper = verdict.paper
    if paper.each and joint_response(paper, paper.each, verdict.case.solution) > paper.total:
        return replace(verdict, doubted=frozenset(paper.each))
    thin = (each.id for gap in between if gap.is_ligament for each in (gap.wider, gap.other))
    return replace(verdict, doubted=frozenset(thin))
