"""The adaptive loop for natural frequencies: solve, predict the shifts, check, mark, and put back."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...model.answers import mode_of
from ...model.errors import ComputationError, InputError
from ..analyses.modal import Modes, modes_asked_for, solve_modal
from ..arrays import Floats
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.modes.grading import Graded, graded
from ..estimators.modes.influence import Prediction, predicted
from ..estimators.modes.patches import LocalModes, local_modes
from ..estimators.modes.thin_walls import at_thin_walls
from ..estimators.patches.cutter import Cutter
from ..estimators.patches.prefetch import first_patches
from ..meshing.quadrature import FeatureQuadrature
from ..planning.plan import Plan
from ..runtime.executor import Executor
from ..runtime.progress import Reporter
from .marking import HEADROOM, fewest
from .modal_checking import ModalCheck, ModalChecker
from .ties import with_ties


@dataclass(frozen=True, eq=False)
class ModalRound:
    """One state of the part, with what its absent features do to each frequency."""

    checker: ModalChecker  # with the plan that it was solved by
    state: State
    simplified: Graded
    local: Mapping[int, LocalModes]  # of each absent feature whose patch can be solved
    alone: Mapping[int, Prediction]  # likewise
    failures: Mapping[int, str]  # why the others' cannot
    check: ModalCheck
    judged: list[int]  # the indices of the modes that the tolerance holds for
    marked: frozenset[int] = frozenset()  # the features to put back next

    @property
    def gross(self) -> Floats:
        """Each mode's shift if no feature's cancelled another's."""
        summed = sum((np.abs(each.shifts) for each in self.alone.values()), np.zeros_like(self.check.shifts))
        return np.maximum(summed, np.abs(self.check.shifts))

    @property
    def worst(self) -> int:
        return max(self.judged, key=self.gross.__getitem__)


def modal_rounds(
    checker: ModalChecker, executor: Executor, reporter: Reporter, most_steps: int | None
) -> Iterator[ModalRound]:
    """Goes on until the tolerance holds, nothing is left to put back, or so many steps have been taken."""
    state, count = State(checker.plan.first_present, checker.plan.mesh_size), None
    for step in itertools.count():
        plan, discretiser = checker.plan, checker.discretiser
        absent, cutter = plan.absent(state.present), Cutter(discretiser, state)
        with executor.prefetch(first_patches(absent, cutter)):
            with reporter.stage("mesh", "Meshing the simplified part"):
                discretiser.system(state)
            state, simplified = graded_modes(state, plan, discretiser, reporter, count)
        modes, count = simplified.modes, simplified.modes.count
        judged = _judged(plan, count)
        with reporter.stage("patches", "Solving around features"):
            local, failures = _on_patches(absent, modes, cutter, executor)
            alone = {number: predicted(each.influence, modes) for number, each in local.items()}
        with reporter.stage("check", "Measuring how the features act together"):
            check = checker.checked(state, simplified, local, cutter)
        found = ModalRound(checker, state, simplified, local, alone, failures, check, judged)
        if step != most_steps:
            found = replace(found, marked=_marked(found, plan))
        yield found
        if not found.marked:
            return
        checker = checker.with_back(found.marked.difference(failures, check.doubted))
        state = replace(state, present=state.present | found.marked | checker.plan.first_present)


def graded_modes(
    state: State, plan: Plan, discretiser: Discretiser, reporter: Reporter, count: int | None = None
) -> tuple[State, Graded]:
    """One shape's state, with finer cells at thin walls, and its modes: by default those asked for."""
    assert plan.job.problem is not None
    system, (loading,) = discretiser.system(state), plan.analysis.loadings
    count = count or modes_asked_for(plan.job.problem, system, loading)
    with reporter.stage("solve", f"Finding the modes of {system.unknowns:,} unknowns"):
        modes = solve_modal(system, loading, count)
    with reporter.stage("solve", "Refining the mesh for the frequencies"):
        if finer := list(at_thin_walls(system, modes)):
            state = state.refined(finer)
            modes = solve_modal(discretiser.system(state), loading, count)
        return state, graded(modes, plan.frequency_tolerance, reporter.report)


def _judged(plan: Plan, count: int) -> list[int]:
    if (mode := mode_of(plan.settings.by)) is None:
        return list(range(count))
    if mode > count:
        raise InputError(
            f"There is no {plan.settings.by} among {count} modes. Ask for more, or judge by another."
        )
    return [mode - 1]


def _on_patches(
    absent: list[FeatureQuadrature], modes: Modes, cutter: Cutter, executor: Executor
) -> tuple[dict[int, LocalModes], dict[int, str]]:
    def attempt(feature: FeatureQuadrature) -> LocalModes | str:
        try:
            return local_modes([feature], modes, cutter)
        except ComputationError as error:
            return str(error)

    found = dict(
        zip(
            (each.id for each in absent),
            executor.map(attempt, absent, "Solving around features"),
            strict=True,
        )
    )
    local = {number: each for number, each in found.items() if isinstance(each, LocalModes)}
    return local, {number: each for number, each in found.items() if isinstance(each, str)}


def _marked(found: ModalRound, plan: Plan) -> frozenset[int]:
    """For each mode in turn, the worst first, the fewest more that leave it within the tolerance."""
    pinned, marked, gross = plan.pinned_as_removed, set[int](), found.gross
    for mode in sorted(found.judged, key=lambda each: -gross[each]):
        if gross[mode] <= plan.tolerance:
            break
        sizes = {number: abs(float(each.shifts[mode])) for number, each in found.alone.items()}
        # Where the features do more together than alone, each counts for so much more.
        allowed = HEADROOM * plan.tolerance * sum(sizes.values()) / gross[mode]
        used = sum(size for number, size in sizes.items() if number in pinned)
        free = {number: size for number, size in sizes.items() if number not in pinned | marked}
        if sum(free.values()) > (left := allowed - used if used < allowed else allowed):
            marked |= with_ties(fewest(free, left, sum), sizes, plan)
        marked.update(found.failures)
    return frozenset(marked - pinned) or found.check.doubted - pinned
