"""The engine's one entry: a job in, a result out."""

from collections.abc import Callable
from dataclasses import replace

from ..model.job import Job
from ..model.part import Part
from ..model.pins import pin_warnings
from ..model.result import Feature, Progress, Result
from .adapt import rounds
from .cache import Cache
from .case import Case
from .clock import Clock
from .geometry.analyse import analyse
from .geometry.brep import OF_DIMENSION, explore, read_brep
from .geometry.domain import Layout
from .meshing.sizing import check_size
from .physics import physics_of
from .results import cautions, summary
from .results.fields import write_vtu
from .study import Study
from .truth import Truth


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
            _refuse_early(job)
            if self._last is None or self._last[0] != key:
                self._last = None  # frees the old meshes first
                self._last = key, analyse(*key, report), Cache()
            return Study(job, *self._last[1:], clock)


def _refuse_early(job: Job) -> None:
    """Finding features may take a minute, and a mesh size that is far too small shows without them."""
    if job.problem and job.settings.mesh_size and not job.part.ports:
        shape = read_brep(job.part.shape)
        if explore(shape, OF_DIMENSION[3]):
            check_size(shape, 3, physics_of(job.problem, 3).components, job.settings.mesh_size)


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
            result = _verified(result, study, last.worst.case)
    return result


def _verified(result: Result, study: Study, case: Case) -> Result:
    absent = frozenset(outline.id for outline in case.absent)
    if not absent:
        return replace(
            result, true_error=0.0, true_pressure_error=0.0 if study.physics.incompressible else None
        )
    truth = Truth(study, case)
    found = truth.error(absent)
    features = list(result.features)
    for index, feature in enumerate(features):
        if study.settings.verify_each and feature.id in absent:
            study.clock.report(Progress(f"Solving with {feature.label} alone", index / len(features)))
            features[index] = replace(feature, true_error=truth.error(frozenset([feature.id])).energy)
    return replace(
        result,
        features=tuple(features),
        true_error=found.energy,
        true_pressure_error=found.pressure,
        effectivity=case.estimate / found.energy if case.estimate and found.energy else None,
    )
