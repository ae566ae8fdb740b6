"""Turns shapes and verdicts into a Result."""

from collections.abc import Mapping
from dataclasses import astuple, replace

from ...model.result import Bounds, Feature, Iteration, Result, Simplified
from ..adapt import Round
from ..geometry.brep import measure, write_brep
from ..mesh_error import finer_size, mesh_error
from ..sharp.effects import changed_quantity, relative_change
from ..study import Study
from .fields import surface


def of_shape(study: Study, present: frozenset[int], figures: Mapping[int, Feature]) -> Result:
    """All that needs no solve. `figures` replaces the features that have some."""
    layout, domain = study.layout, study.build(present)
    users = {face: own for own, faces in (layout.part_faces or {}).items() for face in faces}
    origins = (
        domain.origins if layout.part_faces is None else tuple(users.get(face, 0) for face in domain.origins)
    )

    def stated(feature: Feature) -> Feature:
        if feature.id in study.kept:
            return replace(feature, state="kept", reason=study.kept[feature.id])
        return replace(feature, state="reinserted" if feature.id in present else "removed")

    return Result(
        study.job.task,
        study.job.part.source,
        volume=layout.volume,
        simplified_volume=measure(domain.shape, layout.dimension),
        features=tuple(stated(figures.get(number, feature)) for number, feature in study.features.items()),
        dimension=layout.dimension,
        simplified=Simplified(write_brep(domain.shape), origins),
        fluid=write_brep(layout.full) if study.job.part.ports else None,
    )


def with_solution(result: Result, study: Study, last: Round) -> Result:
    worst, step = last.worst, iteration(last)
    case, solution = worst.case, worst.case.solution
    total = worst.sharp.total if worst.sharp else None
    own_error = mesh_error(solution.field)
    wanted = max(study.tolerance * solution.energy_norm, total.error.value if total else case.estimate)
    return replace(
        result,
        physics=study.physics.problem.physics,
        criterion=study.settings.criterion,
        tolerance=study.tolerance,
        mesh_size=study.mesh_size,
        unknowns=step.unknowns,
        energy_norm=step.energy_norm,
        estimate=step.estimate,
        relative_estimate=step.estimate / step.energy_norm,
        error=step.error,
        converged=worst.is_met,
        mesh_error=own_error,
        suggested_mesh_size=finer_size(solution.field.system.mesh, study.mesh_size, own_error, wanted),
        change_of=changed_quantity(solution) if total else None,
        change=relative_change(total.potential, solution) if total else None,
        goal=case.goal,
        goal_scale=case.goal_scale,
        goal_change=total.goal_change if total and case.adjoint else None,
        peak=max(verdict.case.solution.field.largest for verdict in last.verdicts),
        peak_stress=max(verdict.case.peak_stress or 0 for verdict in last.verdicts) or None,
        surface=surface(solution),
    )


def iteration(found: Round) -> Iteration:
    case, sharp = found.worst.case, found.worst.sharp
    unknowns, error = case.solution.field.system.unknowns, sharp.total.error if sharp else None
    return Iteration(unknowns, case.solution.energy_norm, case.estimate, tuple(sorted(found.marked)), error)


def absent_features(found: Round) -> dict[int, Feature]:
    return {outline.id: _feature(outline.body.feature, found) for outline in found.worst.case.absent}


def _feature(feature: Feature, found: Round) -> Feature:
    """Its figures in the load case where it matters most, scaled to the worst case's solution."""
    verdict = max(found.verdicts, key=lambda verdict: verdict.each[feature.id])
    case, worst = verdict.case, found.worst.case
    scale = worst.solution.energy_norm / case.solution.energy_norm
    if paper := case.estimates.get(feature.id):
        feature = replace(feature, estimate=scale * paper.value)
    if verdict.sharp is None:
        return feature
    sharp = verdict.sharp.each[feature.id]
    if sharp.goal_change is not None and worst.goal_scale and case.goal_scale:
        feature = replace(feature, goal_change=sharp.goal_change * worst.goal_scale / case.goal_scale)
    peaks = [peak for each in found.verdicts if each.sharp and (peak := each.sharp.each[feature.id].peak)]
    has_change = not sharp.screened and changed_quantity(case.solution) == changed_quantity(worst.solution)
    singular = any(peak.singular for peak in peaks)
    return replace(
        feature,
        error=Bounds(*(scale * end for end in astuple(sharp.error))),
        screened=sharp.screened,
        change=relative_change(sharp.potential, case.solution) if has_change else None,
        peak_stress=None if singular else max((peak.stress or 0 for peak in peaks), default=0) or None,
        singular=singular,
    )
