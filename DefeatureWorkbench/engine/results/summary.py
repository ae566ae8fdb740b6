"""Turns shapes and verdicts into a Result."""

from collections.abc import Mapping
from dataclasses import astuple, replace

from ...model.result import Bounds, Feature, Iteration, Result, Simplified
from ..adapt.loop import Round
from ..estimators.mesh import finer_size, mesh_error
from ..estimators.patches.changes import changed_quantity, relative_change
from ..geometry.shapes.brep import measure, write_brep
from ..plan import Plan
from .fields import surface


def of_shape(plan: Plan, present: frozenset[int], figures: Mapping[int, Feature]) -> Result:
    """All that needs no solve. `figures` has the features that were estimated, by id."""
    layout, domain = plan.layout, plan.layout.build(present, plan.classes)
    part_face_of = {face: own for own, faces in (layout.part_faces or {}).items() for face in faces}
    origins = (
        domain.origins
        if layout.part_faces is None
        else tuple(part_face_of.get(face, 0) for face in domain.origins)
    )

    def stated(feature: Feature) -> Feature:
        if feature.id in plan.kept:
            return replace(feature, state="kept", reason=plan.kept[feature.id])
        return replace(feature, state="reinserted" if feature.id in present else "removed")

    return Result(
        plan.job.task,
        plan.job.part.source,
        volume=layout.volume,
        simplified_volume=measure(domain.shape, layout.dimension),
        features=tuple(stated(figures.get(number, feature)) for number, feature in plan.features.items()),
        dimension=layout.dimension,
        simplified=Simplified(write_brep(domain.shape), origins),
        fluid=write_brep(layout.full) if plan.job.part.ports else None,
    )


def with_solution(result: Result, plan: Plan, last: Round) -> Result:
    """With the whole part's figures, from the last round's worst load case."""
    worst, step = last.worst, iteration(last)
    case, solution = worst.case, worst.case.solution
    total = worst.sharp.total if worst.sharp else None
    own_error = mesh_error(solution.field)
    wanted = max(plan.tolerance * solution.energy_norm, total.error.value if total else worst.paper.total)
    return replace(
        result,
        physics=solution.system.medium.law_type.descriptor.name,
        criterion=plan.settings.criterion,
        tolerance=plan.tolerance,
        mesh_size=plan.mesh_size,
        unknowns=step.unknowns,
        energy_norm=step.energy_norm,
        estimate=step.estimate,
        relative_estimate=step.estimate / step.energy_norm,
        error=step.error,
        converged=worst.total_share <= plan.tolerance,
        mesh_error=own_error,
        suggested_mesh_size=finer_size(solution.system.mesh, plan.mesh_size, own_error, wanted),
        change_of=changed_quantity(solution) if total else None,
        change=relative_change(total.potential, solution) if total else None,
        goal=case.goal,
        goal_scale=case.goal_scale,
        goal_change=total.goal_change if total and case.adjoint else None,
        peak=max(verdict.case.solution.field.largest for verdict in last.verdicts),
        peak_stress=max(verdict.peak_stress or 0 for verdict in last.verdicts) or None,
        surface=surface(solution),
    )


def iteration(found: Round) -> Iteration:
    case, sharp = found.worst.case, found.worst.sharp
    unknowns, error = case.solution.system.unknowns, sharp.total.error if sharp else None
    return Iteration(
        unknowns, case.solution.energy_norm, found.worst.paper.total, tuple(sorted(found.marked)), error
    )


def absent_features(found: Round) -> dict[int, Feature]:
    """The features that a round lacks, each with its figures."""
    return {each.id: _feature(each.body.feature, found) for each in found.worst.case.absent}


def _feature(feature: Feature, found: Round) -> Feature:
    """Its figures in the load case where it matters most, scaled to the worst case's solution."""
    verdict = max(found.verdicts, key=lambda verdict: verdict.shares[feature.id])
    case, worst = verdict.case, found.worst.case
    scale = worst.solution.energy_norm / case.solution.energy_norm
    if paper := verdict.paper.each.get(feature.id):
        feature = replace(feature, estimate=scale * paper.value)
    if verdict.sharp is None:
        return feature
    effect = verdict.sharp.each[feature.id]
    if effect.goal_change is not None and worst.goal_scale and case.goal_scale:
        feature = replace(feature, goal_change=effect.goal_change * worst.goal_scale / case.goal_scale)
    peaks = [peak for each in found.verdicts if each.sharp and (peak := each.sharp.each[feature.id].stress)]
    has_change = not effect.screened and changed_quantity(case.solution) == changed_quantity(worst.solution)
    singular = any(peak.singular for peak in peaks)
    return replace(
        feature,
        error=Bounds(*(scale * end for end in astuple(effect.error))),
        screened=effect.screened,
        change=relative_change(effect.potential, case.solution) if has_change else None,
        peak_stress=None if singular else max((peak.highest or 0 for peak in peaks), default=0) or None,
        singular=singular,
    )
