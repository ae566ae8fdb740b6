"""The adaptive loop: solve, estimate, check, mark, put back, and solve again."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...model.errors import ComputationError
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.grading import graded, plain_probe
from ..estimators.answers.probe import Probe
from ..estimators.paper.figures import paper_figures
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import sharp_figures
from ..estimators.patches.growth import Effect
from ..estimators.patches.prefetch import first_patches
from ..estimators.patches.screening import Screening
from ..estimators.stress.walls import peak_on_skin
from ..planning.plan import Plan
from ..runtime.executor import Executor
from ..runtime.progress import Reporter
from .checking import Checked, Checker, Misjudged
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
        plan, is_judged_by_answer = checker.plan, checker.plan.settings.by != "energy"
        attempt = partial(_checked, state, step, step == most_steps, checker, executor, reporter)
        try:
            state, checked = attempt()
        except Misjudged:
            state, checked = attempt()
        found = Round(checker, state, checked.with_answers() if is_judged_by_answer else checked.verdicts)
        wanted = frozenset[int]()
        if step != most_steps:
            wanted = mark(found.verdicts, plan)
            found = replace(found, marked=wanted | _unchecked(found, wanted))
        if not found.marked:
            yield found if is_judged_by_answer else replace(found, verdicts=checked.with_answers())
            return
        yield found
        checker = checker.with_back(wanted - found.unsolved)
        state = replace(state, present=state.present | found.marked | checker.plan.first_present)


def _checked(
    state: State, step: int, is_last: bool, checker: Checker, executor: Executor, reporter: Reporter
) -> tuple[State, Checked]:
    """One shape, solved and judged. The state comes back with any refinements that it has needed."""
    plan, discretiser, expects_full_part = checker.plan, checker.discretiser, checker.expects_full_part(state)
    if checker.has_full_part:
        checker.begin(state)
    with executor.prefetch(_ahead(state, checker)):
        finer, cases = _solved(state, discretiser, reporter)
        checker.begin(finer)
        # The full part's mesh gives the answers, but an estimate also tells those of its own shape closely.
        cases, probes = _probed(cases, plan, not expects_full_part or (is_last and not step), reporter)
    alone = [
        replace(each, probe=probe)
        for each, probe in zip(_by_paper(cases, plan, reporter), probes, strict=True)
    ]
    cutter = Cutter(discretiser, finer)
    if plan.settings.criterion == "sharp":
        rows = enumerate(zip(alone, checker.effects_that_hold(finer), strict=True))
        with (
            executor.prefetch(checker.ahead(finer, cutter)),
            reporter.stage("patches", "Solving around features"),
        ):
            for case, (verdict, known) in rows:
                screening = _screening(verdict, plan, step, expects_full_part)
                tell = partial(_tell, reporter, case, verdict.case.solution.energy_norm)
                sharp = sharp_figures(verdict.case, verdict.paper, screening, known, cutter, executor, tell)
                alone[case] = replace(verdict, sharp=sharp)
    return finer, checker.checked(alone, finer, cutter)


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


def _ahead(state: State, checker: Checker) -> Iterable[Callable[[], object]]:
    """The meshes to make while a shape is solved. Once the full part is solved, few features need a patch."""
    plan, discretiser = checker.plan, checker.discretiser
    if checker.has_full_part or plan.settings.criterion == "paper":
        return ()
    if checker.expects_full_part(state):
        return [partial(discretiser.conforming, state)]
    return first_patches(plan.absent(state.present), Cutter(discretiser, state))


def _solved(state: State, discretiser: Discretiser, reporter: Reporter) -> tuple[State, list[SolvedCase]]:
    plan = discretiser.plan
    with reporter.stage("mesh", "Meshing the simplified part"):
        system = discretiser.system(state)
    with reporter.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
        cases = plan.analysis.solve(system, plan.absent(state.present))
    return resolved(state, cases, plan, discretiser, reporter)


def _probed(
    cases: list[SolvedCase], plan: Plan, grades: bool, reporter: Reporter
) -> tuple[list[SolvedCase], Sequence[Probe | None]]:
    """On a mesh that is graded to suit the answers, if that is asked."""
    if plan.settings.criterion == "paper":
        return cases, [None] * len(cases)
    if not grades:
        return cases, [plain_probe(case.solution) for case in cases]
    with reporter.stage("solve", "Refining the mesh for the answers"):
        return graded(cases, plan.analysis, plan.mesh_tolerance)


def _by_paper(cases: Sequence[SolvedCase], plan: Plan, reporter: Reporter) -> list[Verdict]:
    with reporter.stage("estimate", "Estimating each feature's error"):
        papers = [paper_figures(case, plan.settings.extension) for case in cases]
        for number, (case, paper) in enumerate(zip(cases, papers, strict=True)):
            shares = {n: found.value / case.solution.energy_norm for n, found in paper.each.items()}
            reporter.sketcher.rate(number, shares, is_rough=True, kept=plan.kept)
        peaks = (peak_on_skin(case.solution, plan.clearance) for case in cases)
        return list(map(Verdict, cases, papers, peaks))


def _tell(reporter: Reporter, case: int, norm: float, feature: int, effect: Effect) -> None:
    reporter.sketcher.rate(case, {feature: effect.whole_error.value / norm}, is_rough=effect.screened)


def _screening(verdict: Verdict, plan: Plan, step: int, expects_full_part: bool) -> Screening:
    tolerated = plan.tolerance * verdict.case.solution.energy_norm
    limit = min(verdict.peak_stress or math.inf, min(plan.strengths, default=math.inf))
    # What was too small for a patch needs none just because the large features are back.
    return Screening(limit, tolerated / 2 if step else 0, tolerated if expects_full_part else None)
