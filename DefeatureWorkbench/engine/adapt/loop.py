"""The adaptive loop: solve, estimate, mark, put back, and solve again."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.paper.figures import paper_figures
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.figures import sharp_figures
from ..estimators.patches.prefetch import Prefetch
from ..estimators.stress import peak_on_skin
from ..plan import Plan
from ..runtime.executor import Executor
from ..runtime.progress import Reporter
from .marking import mark
from .verdict import Verdict


@dataclass(frozen=True)
class Round:
    """One state of the part, with a verdict for each load case."""

    state: State
    verdicts: list[Verdict]
    marked: frozenset[int]  # the features to put back next

    @property
    def worst(self) -> Verdict:
        return max(self.verdicts, key=lambda verdict: verdict.total_share)


def rounds(
    plan: Plan, discretiser: Discretiser, executor: Executor, reporter: Reporter, most_steps: int | None
) -> Iterator[Round]:
    """Goes on until the tolerance holds, nothing is left to put back, or so many steps have been taken."""
    state = State(plan.first_present, plan.mesh_size)
    pinned_as_removed = {number for number, pin in plan.pins.items() if pin == "remove"}
    for step in itertools.count():
        verdicts, marked = _judged(state, plan, discretiser, executor, reporter), frozenset[int]()
        if step != most_steps:
            marked = marked.union(
                *(mark(verdict, plan.tolerance, pinned_as_removed, plan.settings) for verdict in verdicts)
            )
        yield Round(state, verdicts, marked)
        if not marked:
            return
        state = replace(state, present=state.present | marked)


def _judged(
    state: State, plan: Plan, discretiser: Discretiser, executor: Executor, reporter: Reporter
) -> list[Verdict]:
    """Meshes and solves one state, and estimates what its absent features cost."""
    absent, cutter = plan.absent(state.present), Cutter(discretiser, state, plan.removable, plan.layout.full)
    is_sharp = plan.settings.criterion == "sharp"
    ahead = Prefetch(cutter, absent if is_sharp else [])
    with reporter.stage("mesh", "Meshing the simplified part"):
        system = discretiser.system(state, while_meshing=lambda: executor.prefetch(ahead.cutting()))
    with executor.prefetch(ahead.meshing()):
        with reporter.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
            cases = plan.analysis.solve(system, absent)
        with reporter.stage("estimate", "Estimating each feature's error"):
            papers = [paper_figures(case, plan.settings.extension) for case in cases]
            peak_stresses = [peak_on_skin(case.solution) for case in cases]
    verdicts = []
    with reporter.stage("patches", "Solving around features"):
        for case, paper, peak_stress in zip(cases, papers, peak_stresses, strict=True):
            limit = min(peak_stress or math.inf, plan.material.yield_strength or math.inf)
            sharp = sharp_figures(case, paper, limit, cutter, executor) if is_sharp else None
            verdicts.append(Verdict(case, paper, sharp, peak_stress))
    return verdicts
