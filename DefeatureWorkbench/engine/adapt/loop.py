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
from ..runtime.progress import Clock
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
        return max(self.verdicts, key=lambda verdict: verdict.total)


def rounds(
    plan: Plan, discretiser: Discretiser, executor: Executor, clock: Clock, most_steps: int | None
) -> Iterator[Round]:
    """Goes on until the tolerance holds, nothing is left to put back, or so many steps have been taken."""
    state = State(plan.first_present, plan.mesh_size)
    pinned = {number for number, pin in plan.pins.items() if pin == "remove"}
    for step in itertools.count():
        verdicts, marked = _judged(state, plan, discretiser, executor, clock), frozenset[int]()
        if step != most_steps:
            marked = marked.union(
                *(mark(verdict, plan.tolerance, pinned, plan.settings) for verdict in verdicts)
            )
        yield Round(state, verdicts, marked)
        if not marked:
            return
        state = replace(state, present=state.present | marked)


def _judged(
    state: State, plan: Plan, discretiser: Discretiser, executor: Executor, clock: Clock
) -> list[Verdict]:
    """Meshes and solves one state, and estimates what its absent features cost."""
    absent, cutter = plan.absent(state.present), Cutter(plan, discretiser, state)
    is_sharp = plan.settings.criterion == "sharp"
    ahead = Prefetch(cutter, absent if is_sharp else [])
    with clock.stage("mesh", "Meshing the simplified part"):
        system = discretiser.system(state, while_meshing=lambda: executor.prefetch(ahead.cutting()))
    with executor.prefetch(ahead.meshing()):
        with clock.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
            cases = plan.analysis.solve(system, absent)
        with clock.stage("estimate", "Estimating each feature's error"):
            verdicts = [
                Verdict(case, paper_figures(case, plan.settings.extension), None, peak_on_skin(case.solution))
                for case in cases
            ]
    with clock.stage("patches", "Solving around features"):
        strength = plan.material.yield_strength
        return [
            _sharpened(verdict, strength, cutter, executor) if is_sharp else verdict for verdict in verdicts
        ]


def _sharpened(verdict: Verdict, strength: float | None, cutter: Cutter, executor: Executor) -> Verdict:
    stress_limit = min(verdict.peak_stress or math.inf, strength or math.inf)
    return replace(verdict, sharp=sharp_figures(verdict.case, verdict.paper, stress_limit, cutter, executor))
