"""Finds what the absent features do together: on their patches, and on the full part if those leave doubt."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...model.errors import ComputationError
from ...model.result import Progress
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import SharpFigures
from ..estimators.reference import ReferenceSolve, refined
from ..estimators.submodels import Submodels
from ..estimators.together.joint import Joint
from ..estimators.together.neighbours import Gap, clusters, gaps
from ..estimators.together.on_full_part import on_full_part
from ..estimators.together.on_patches import PatchCheck, cluster_patches, is_costly, on_patches
from ..meshing.quadrature import FeatureQuadrature
from ..plan import Plan
from ..runtime.executor import Executor
from ..runtime.lazy import lazy
from ..runtime.progress import Reporter
from .doubts import doubts_of_patches, with_cancelling_doubts, with_paper_doubts
from .verdict import Verdict

MOST_UNKNOWNS = 1_500_000  # of a full part that is solved unasked, as predicted

_log = logging.getLogger(__name__)


class Checker:
    """Checks the rounds of one job. The full part is the same in all, so it is solved at most once."""

    def __init__(self, plan: Plan, discretiser: Discretiser, executor: Executor, reporter: Reporter) -> None:
        self._plan, self._discretiser, self._executor, self._reporter = plan, discretiser, executor, reporter
        self._references: list[ReferenceSolve] = []
        self._stressed: set[int] = set()  # the features whose stress is known

    @lazy
    def gaps(self) -> list[Gap]:
        return gaps(self._plan.absent(self._plan.first_present))

    def ahead(self, state: State, cutter: Cutter) -> Iterable[Callable[[], object]]:
        """Steps for `Executor.prefetch`, to run while the features are judged alone."""
        if self._references or self._plan.settings.criterion == "paper":
            return ()
        return cluster_patches(self._between(state), cutter)

    def checked(self, verdicts: Sequence[Verdict], state: State, cutter: Cutter) -> list[Verdict]:
        """With their joint figures."""
        with self._reporter.stage("check", "Measuring how the features act together"):
            if self._plan.settings.criterion == "paper":
                return [with_paper_doubts(verdict, self._between(state)) for verdict in verdicts]
            found = self._by_either_route(verdicts, state, cutter)
        if not any(verdict.doubted for verdict in found):
            self._stressed.update(*(verdict.joint.stresses for verdict in found if verdict.joint))
        return [with_cancelling_doubts(verdict, self._plan.tolerance) for verdict in found]

    def references(self, state: State, thorough: bool = False) -> list[ReferenceSolve]:
        """The full part under each load case. A thorough solve also refines the corners of long fillets."""
        absent = self._plan.absent(state.present)
        numbers = frozenset(each.id for each in absent)
        fillets = [each.id for each in absent if thorough and each.coarse_corners]
        if not self._references:
            loadings, meshes = self._plan.analysis.loadings, self._discretiser.conforming(state)
            first = [ReferenceSolve(state, meshes, absent, each) for each in loadings]
            self._references = refined(first, self._discretiser, numbers, fillets)
        elif fillets:
            self._references = refined(self._references, self._discretiser, numbers, fillets)
        return self._references

    def _between(self, state: State) -> list[Gap]:
        return [gap for gap in self.gaps if not {gap.wider.id, gap.other.id} & state.present]

    def _by_either_route(self, verdicts: Sequence[Verdict], state: State, cutter: Cutter) -> list[Verdict]:
        """Patches come first, unless the full part is solved already or is as quick."""
        wanted, between = set(self._plan.features) - self._stressed, self._between(state)
        groups = [clusters(each.case, between, _alone(each).each, state.mesh_size) for each in verdicts]
        asked = wanted if self._plan.material.yield_strength else wanted - _singular(verdicts[0], groups[0])

        def local_checks() -> list[PatchCheck]:
            pairs = zip(verdicts, groups, strict=True)
            return [
                on_patches(each.case, _alone(each), own, asked, cutter, self._executor) for each, own in pairs
            ]

        costly = any(is_costly(group, _alone(verdicts[0])) for group in groups[0])
        checks, complaint = [] if self._references or costly else local_checks(), ""
        local = (_with_joint(verdict, check.joint) for verdict, check in zip(verdicts, checks, strict=False))
        if not checks or any(self._is_in_doubt(verdict, wanted & state.present) for verdict in local):
            try:
                return self._on_full_part(verdicts, state, wanted)
            except ComputationError as error:
                checks, complaint = checks or local_checks(), str(error)
        found = []
        for verdict, check in zip(verdicts, checks, strict=True):
            stresses = check.stresses(asked, self._submodels(verdict))
            found.append(_settled(verdict, replace(check.joint, stresses=stresses, obstacle=complaint)))
        return found

    def _on_full_part(self, verdicts: Sequence[Verdict], state: State, wanted: set[int]) -> list[Verdict]:
        if not self._references and (size := self._discretiser.conforming_unknowns(state)) > MOST_UNKNOWNS:
            raise ComputationError(f"The full part would have about {size:.1e} unknowns.")
        self._reporter.report(Progress("Solving the full part"))
        return [
            _with_joint(
                verdict,
                on_full_part(verdict.case, reference, wanted, self._submodels(verdict), self._plan.clearance),
            )
            for verdict, reference in zip(verdicts, self.references(state), strict=True)
        ]

    def _submodels(self, verdict: Verdict) -> Submodels:
        loading, peak = verdict.case.solution.loading, verdict.peak_stress or 0
        return Submodels(self._discretiser, self._executor, self._plan.walls, loading, peak)

    def _is_in_doubt(self, verdict: Verdict, present: set[int]) -> bool:
        """Whether the patches are not enough. `present` are the shape's features that need a stress."""
        walls = self._submodels(verdict).walls(verdict.case.solution.field, present).values()
        if reason := next(doubts_of_patches(verdict, self._plan.tolerance, walls), None):
            _log.debug("The full part is solved, since %s", reason)
        return reason is not None


def _alone(verdict: Verdict) -> SharpFigures:
    assert verdict.sharp is not None
    return verdict.sharp


def _singular(verdict: Verdict, groups: Iterable[Iterable[FeatureQuadrature]]) -> set[int]:
    """Those whose stress serves only to warn of yield. A close neighbour may round a sharp corner off."""
    grouped = {feature.id for group in groups for feature in group}
    return {number for number, effect in _alone(verdict).each.items() if effect.singular} - grouped


def _with_joint(verdict: Verdict, joint: Joint) -> Verdict:
    return replace(verdict, joint=joint.with_gains(_alone(verdict).each), doubted=joint.doubted)


def _settled(verdict: Verdict, joint: Joint) -> Verdict:
    """With the patches' last word. A single feature has no other to act with, so its own bounds hold."""
    alone = _alone(verdict)
    if joint.doubted and len(alone.each) == 1 and not alone.unsolved:
        (effect,) = alone.each.values()
        joint = replace(joint, check="patches", error=effect.error, doubted=frozenset())
    return _with_joint(verdict, joint)
