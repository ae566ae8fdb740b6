"""The engine's one entry: a job in, a result out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..model.job import Job
from ..model.part import Part
from ..model.physics import FREQUENCY
from ..model.result import Feature, Progress, Result
from .adapt.checking import Checker
from .adapt.loop import Round, rounds
from .adapt.modal_checking import ModalChecker
from .adapt.modal_loop import ModalRound, graded_modes, modal_rounds
from .analyses.refusals import check_job, check_mesh_size
from .discretisation.discretiser import Discretiser
from .discretisation.state import State
from .geometry.analyse import analyse
from .geometry.domain import Layout
from .handover.handover import handover, modal_handover
from .meshing.mesher import MESHERS
from .planning.plan import Plan
from .planning.planner import make_plan
from .results import modes, summary
from .results.drawing import first_sketch
from .results.features import Ledger
from .results.fields import write_modal_vtu, write_vtu
from .results.verification import verified
from .results.warnings import about_plan, about_round, about_size_limit
from .runtime.executor import Executor
from .runtime.progress import Reporter
from .runtime.store import BUDGET, Store


class Session:
    """Runs jobs. It keeps the last part's geometry and meshes, since the next job mostly changes a load."""

    def __init__(self, budget: int = BUDGET) -> None:
        self.store = Store(budget)  # all that it keeps of that part
        self._budget = budget
        self._last: tuple[tuple[Part, float], Layout] | None = None

    def run(self, job: Job, report: Callable[[Progress], None] = lambda progress: None) -> Result:
        reporter = Reporter(report, job.sketches)
        plan = self.plan(job, reporter)
        if job.task == "features":
            with reporter.stage("geometry", "Building the simplified part"):
                result = summary.of_shape(plan, plan.first_present, {})
            if job.hands_over and job.problem:
                handed = _with_modal_handover if plan.physics is FREQUENCY else _with_handover
                result = handed(result, plan, Discretiser(plan, self.store), reporter)
        else:
            with Executor(report, MESHERS.halted) as executor:
                solved = _modes_solved if plan.physics is FREQUENCY else _solved
                result, plan = solved(Discretiser(plan, self.store), executor, reporter)
        problem = job.problem if job.task != "features" else None
        read, as_linear = (problem.warnings, problem.as_linear) if problem else ((), ())
        warnings = dict.fromkeys(
            [*read, *result.warnings, *about_plan(plan, result.all_features), *about_size_limit(plan)]
        )
        return replace(result, warnings=tuple(warnings), as_linear=as_linear, timings=reporter.timings)

    def plan(self, job: Job, reporter: Reporter) -> Plan:
        check_job(job)
        if job.problem:
            MESHERS.warm_up()
        with reporter.stage("geometry", "Finding features"):
            layout = self._take_apart(job, reporter.report)
            if job.sketches and (sketch := first_sketch(layout)):
                reporter.report(Progress("", sketch=sketch))
        with reporter.stage("geometry", "Measuring the features"):
            return make_plan(job, layout, self.store)

    def _take_apart(self, job: Job, report: Callable[[Progress], None]) -> Layout:
        """The last job's layout if the part is the same. Another part gets an empty store."""
        key = job.part, job.settings.size_limit
        if self._last is None or self._last[0] != key:
            self._last, self.store = None, Store(self._budget)  # frees the old meshes first
            self._last = key, analyse(*key, report, partial(check_mesh_size, job), self.store)
        return self._last[1]


def _solved(discretiser: Discretiser, executor: Executor, reporter: Reporter) -> tuple[Result, Plan]:
    """Runs the rounds of a steady analysis. Gives the result and the last round's plan."""
    job, ledger, iterations = discretiser.plan.job, Ledger(), []
    for last in rounds(Checker(discretiser, executor, reporter), executor, reporter, _most_steps(job)):
        iterations.append(summary.iteration(last))
        ledger.record(last)
        reporter.report(Progress(f"Solve {len(iterations)} is done", iteration=iterations[-1]))
    plan, discretiser = last.checker.plan, last.checker.discretiser
    with reporter.stage("results", "Collecting the results"):
        result = summary.of_shape(plan, last.state.present, ledger.features(last))
        result = replace(summary.with_solution(result, plan, last), iterations=tuple(iterations))
        result = replace(result, warnings=tuple(about_round(plan, last, result)))
        if job.fields_path:
            write_vtu(job.fields_path, [verdict.case.solution for verdict in last.verdicts])
    if job.task == "verify":
        with reporter.stage("verify", "Solving the full part"):
            result = verified(result, last, job.settings.verify_each, reporter.report)
    return (_with_handover(result, plan, discretiser, reporter, last) if job.hands_over else result), plan


def _modes_solved(discretiser: Discretiser, executor: Executor, reporter: Reporter) -> tuple[Result, Plan]:
    job, features, iterations = discretiser.plan.job, dict[int, Feature](), []
    for last in modal_rounds(
        ModalChecker(discretiser, executor, reporter), executor, reporter, _most_steps(job)
    ):
        iterations.append(modes.modal_iteration(last))
        features |= modes.with_shifts(last)
        reporter.report(Progress(f"Solve {len(iterations)} is done", iteration=iterations[-1]))
    plan, discretiser = last.checker.plan, last.checker.discretiser
    with reporter.stage("results", "Collecting the results"):
        result = summary.of_shape(plan, last.state.present, features)
        result = replace(modes.with_modes(result, plan, last), iterations=tuple(iterations))
        if job.fields_path:
            write_modal_vtu(job.fields_path, last.check.source.modes, modes.best_shapes(last))
    if job.task == "verify":
        with reporter.stage("verify", "Finding the modes of the full part"):
            result = modes.with_true_shifts(result, last, job.settings.verify_each, reporter.report)
    return (
        _with_modal_handover(result, plan, discretiser, reporter, last) if job.hands_over else result
    ), plan


def _most_steps(job: Job) -> int | None:
    adapts = job.task == "adapt" or (job.task == "verify" and job.settings.tolerance is not None)
    return job.settings.max_steps if adapts else 0


def _with_modal_handover(
    result: Result, plan: Plan, discretiser: Discretiser, reporter: Reporter, last: ModalRound | None = None
) -> Result:
    first = State(plan.first_present, plan.mesh_size)
    state, solved = (
        (last.state, last.simplified) if last else graded_modes(first, plan, discretiser, reporter)
    )
    with reporter.stage("handover", "Placing the supports and sizing the mesh for FEM"):
        return replace(result, handover=modal_handover(plan, state, solved))


def _with_handover(
    result: Result, plan: Plan, discretiser: Discretiser, reporter: Reporter, last: Round | None = None
) -> Result:
    """Of the last round's shape, or else of the plan's first, which is then solved."""
    if last:
        state, cases = last.state, [verdict.case for verdict in last.verdicts]
    else:
        state = State(plan.first_present, plan.mesh_size)
        with reporter.stage("solve", "Solving the simplified part"):
            cases = plan.analysis.solve(discretiser.system(state), plan.absent(state.present))
    with reporter.stage("handover", "Placing the loads and sizing the mesh for FEM"):
        return replace(result, handover=handover(plan, discretiser, state, cases))
