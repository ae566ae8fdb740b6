"""The adaptive loop: solve, estimate, check, mark, put back, and solve again."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...model.errors import ComputationError
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.grading import graded
from ..estimators.answers.probe import Probe
from ..estimators.paper.figures import paper_figures
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import sharp_figures
from ..estimators.patches.prefetch import Prefetch
from ..estimators.stress.walls import peak_on_skin
from ..planning.plan import Plan
from ..runtime.executor import Executor
from ..runtime.progress import Reporter
from .checking import Checker
from .marking import mark
from .resolving import resolved
from .verdict import Verdict


@dataclass(frozen=True)
class Round:
    """One state of the part, with a verdict for each load case."""

    checker: Checker  # with the plan that it was solved by
    state: State
    verdicts: list[Verdict]
    marked: frozenset[int] = frozenset()  # the features to put back next

    @property
    def worst(self) -> Verdict:
        return max(self.verdicts, key=lambda verdict: verdict.total_share)

    @property
    def critical(self) -> frozenset[int]:
        """The absent features at which the part would break, if it is judged by its stress."""
        return frozenset[int]().union(*(each.judged.critical for each in self.verdicts if each.judged))

    @property
    def unsolved(self) -> frozenset[int]:
        """The features whose patches have failed."""
        return frozenset[int]().union(*(each.sharp.unsolved for each in self.verdicts if each.sharp))

    @property
    def doubted(self) -> frozenset[int]:
        return frozenset[int]().union(*(verdict.doubted for verdict in self.verdicts))


def rounds(
    checker: Checker, executor: Executor, reporter: Reporter, most_steps: int | None
) -> Iterator[Round]:
    """Goes on until the tolerance holds, nothing is left to put back, or so many steps have been taken."""
    state = State(checker.plan.first_present, checker.plan.mesh_size)
    for step in itertools.count():
        plan, discretiser = checker.plan, checker.discretiser
        state, cases, probes = _solved(state, plan, discretiser, checker, executor, reporter)
        cutter = Cutter(discretiser, state, plan.removable, plan.layout.full)
        # What was too small for a patch needs none just because the large features are back.
        least_share = plan.tolerance / 2 if step else 0
        with executor.prefetch(checker.ahead(state, cutter)):
            alone = [
                replace(_judged(case, plan, least_share, cutter, executor, reporter), probe=probe)
                for case, probe in zip(cases, probes, strict=True)
            ]
        verdicts = checker.checked(alone, state, cutter)
        found, wanted = Round(checker, state, verdicts), frozenset[int]()
        if step != most_steps:
            wanted = mark(verdicts, plan)
            found = replace(found, marked=wanted | _unchecked(found, wanted))
        yield found
        if not found.marked:
            return
        checker = checker.with_back(wanted - found.unsolved)
        state = replace(state, present=state.present | found.marked | checker.plan.first_present)


def _unchecked(found: Round, wanted: frozenset[int]) -> frozenset[int]:
    """The features that cannot be checked. They come back whole, if the part can be meshed so.

    They wait until no others are wanted, but for those with no patch: these may hold up the others' check.
    """
    urgent = found.doubted & found.unsolved if wanted else found.doubted
    doubted, state = urgent - found.checker.plan.pinned_as_removed, found.state
    try:
        if doubted:
            found.checker.discretiser.system(replace(state, present=state.present | wanted | doubted))
    except ComputationError:
        return frozenset()
    return doubted


def _solved(
    state: State,
    plan: Plan,
    discretiser: Discretiser,
    checker: Checker,
    executor: Executor,
    reporter: Reporter,
) -> tuple[State, list[SolvedCase], Sequence[Probe | None]]:
    """Meshes and solves one shape. The state comes back with any refinements that it has needed."""
    absent, cutter = plan.absent(state.present), Cutter(discretiser, state, plan.removable, plan.layout.full)
    ahead = Prefetch(cutter, absent if plan.settings.criterion == "sharp" else [])
    with reporter.stage("mesh", "Meshing the simplified part"):
        system = discretiser.system(state, while_meshing=lambda: executor.prefetch(ahead.cutting()))
    with executor.prefetch(ahead.meshing()):
        with reporter.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
            cases = plan.analysis.solve(system, absent)
        state, cases = resolved(state, cases, plan, discretiser, reporter)
        if plan.settings.criterion == "paper":
            return state, cases, [None] * len(cases)
        with reporter.stage("solve", "Refining the mesh for the answers"):
            allowed = math.inf if checker.has_full_part else plan.mesh_tolerance
            return state, *graded(cases, plan.analysis, allowed)


def _judged(
    case: SolvedCase, plan: Plan, least_share: float, cutter: Cutter, executor: Executor, reporter: Reporter
) -> Verdict:
    """With what each absent feature costs alone."""
    with reporter.stage("estimate", "Estimating each feature's error"):
        verdict = Verdict(
            case, paper_figures(case, plan.settings.extension), peak_on_skin(case.solution, plan.clearance)
        )
    if plan.settings.criterion == "paper":
        return verdict
    with reporter.stage("patches", "Solving around features"):
        limit = min(verdict.peak_stress or math.inf, min(plan.strengths, default=math.inf))
        least = least_share * case.solution.energy_norm
        return replace(verdict, sharp=sharp_figures(case, verdict.paper, limit, least, cutter, executor))
