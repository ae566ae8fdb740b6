"""The engine's one entry: a job in, a result out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..model.errors import InputError
from ..model.job import Job
from ..model.part import Part
from ..model.pins import pin_warnings
from ..model.result import Feature, Progress, Result
from .adapt import rounds
from .cache import Cache
from .clock import Clock
from .geometry.analyse import analyse
from .geometry.brep import measure
from .geometry.domain import Layout
from .geometry.subject import Subject
from .meshing.sizing import check_size
from .physics import physics_of
from .results import cautions, summary
from .results.fields import write_vtu
from .results.verification import verified
from .study import Study


class Session:
    """Keeps the last part's geometry and meshes, since the next job mostly changes a load or a setting."""

    def __init__(self) -> None:
        self._last: tuple[tuple[Part, float], Layout, Cache] | None = None

    def run(self, job: Job, report: Callable[[Progress], None] = lambda progress: None) -> Result:
        study = self.study(job, report)
        result = _features(study) if job.task == "features" else _solved(study)
        warnings = [*study.warnings, *pin_warnings(job.settings.pins, result.features), *result.warnings]
        return replace(result, warnings=tuple(dict.fromkeys(warnings)), timings=study.clock.timings)

    def study(self, job: Job, report: Callable[[Progress], None]) -> Study:
        clock, key = Clock(report), (job.part, job.settings.size_limit)
        with clock.stage("geometry", "Finding features"):
            _check_ports(job)
            if self._last is None or self._last[0] != key:
                self._last = None  # frees the old meshes first
                measure.cache_clear()
                self._last = key, analyse(*key, report, partial(_check_size, job)), Cache()
            return Study(job, *self._last[1:], clock)


def _check_ports(job: Job) -> None:
    if job.problem and job.part.ports and job.problem.physics != "stokes":
        raise InputError(
            f"Openings ask for the fluid in the part, but the loads are for {job.problem.physics}. "
            "Clear the openings, or give a flow."
        )


def _check_size(job: Job, subject: Subject) -> None:
    """Finding features may take a minute, and this fault shows without them."""
    if job.problem and job.settings.mesh_size and subject.dimension == 3:
        check_size(subject.shape, 3, physics_of(job.problem, 3).components, job.settings.mesh_size)


def _features(study: Study) -> Result:
    with study.clock.stage("geometry", "Building the simplified part"):
        return summary.of_shape(study, frozenset(study.kept) | study.reinserted, {})


def _solved(study: Study) -> Result:
    job = study.job
    adapts = job.task == "adapt" or (job.task == "verify" and job.settings.tolerance is not None)
    iterations, figures = [], dict[int, Feature]()
    for last in rounds(study, job.settings.max_steps if adapts else 0):
        iterations.append(summary.iteration(last))
        figures |= summary.absent_features(last)
        study.clock.report(Progress(f"Solve {len(iterations)} is done", iteration=iterations[-1]))
    with study.clock.stage("results", "Collecting the results"):
        result = summary.with_solution(summary.of_shape(study, last.worst.case.present, figures), study, last)
        warnings = (
            *cautions.about_stress(study, result.features, result.peak_stress),
            *(sentence for verdict in last.verdicts for sentence in cautions.about_case(study, verdict)),
            *cautions.about_mesh(result),
            *cautions.about_settings(job.settings),
        )
        result = replace(result, iterations=tuple(iterations), warnings=warnings)
        if job.fields_path:
            write_vtu(job.fields_path, [verdict.case.solution for verdict in last.verdicts])
    if job.task == "verify":
        with study.clock.stage("verify", "Solving the full part"):
            result = verified(result, study, last)
    return result
