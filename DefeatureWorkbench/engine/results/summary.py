"""Turns shapes and verdicts into a Result."""

from collections.abc import Mapping
from dataclasses import replace

from ...model.result import Bounds, Check, Feature, Iteration, Result, Simplified
from ..adapt.loop import Round
from ..estimators.mesh import finer_size, mesh_error
from ..estimators.patches.changes import changed_quantity
from ..geometry.shapes.brep import measure, write_brep
from ..plan import Plan
from .fields import surface


def of_shape(plan: Plan, present: frozenset[int], features: Mapping[int, Feature]) -> Result:
    """All that needs no solve."""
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
        features=tuple(map(stated, features.values())),
        dimension=layout.dimension,
        simplified=Simplified(write_brep(domain.shape), origins),
        fluid=write_brep(layout.full) if plan.job.part.ports else None,
    )


def with_solution(result: Result, plan: Plan, last: Round) -> Result:
    """With the whole part's figures, from the last round's worst load case."""
    worst, step = last.worst, iteration(last)
    case, solution = worst.case, worst.case.solution
    total = worst.joint
    change = _predictable(total.change) if total and not last.doubted else None
    goal_change = total.goal_change if total else None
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
        converged=worst.total_share <= plan.tolerance and not last.doubted,
        check=_check(last),
        mesh_error=own_error,
        suggested_mesh_size=finer_size(solution.system.mesh, plan.mesh_size, own_error, wanted),
        change_of=changed_quantity(solution) if total else None,
        change=change.value if change else None,
        change_bounds=change,
        goal=case.goal,
        goal_scale=worst.scale if case.adjoint else None,
        goal_change=goal_change.value if goal_change else 0.0 if case.adjoint else None,
        goal_change_bounds=goal_change,
        peak=max(verdict.case.solution.field.largest for verdict in last.verdicts),
        peak_stress=max(verdict.peak_stress or 0 for verdict in last.verdicts) or None,
        surface=surface(solution),
    )


def _check(last: Round) -> Check | None:
    if last.doubted:
        return "failed"
    return last.worst.joint.check if last.worst.joint and last.worst.case.absent else None


def _predictable(change: Bounds | None) -> Bounds | None:
    """No quantity can fall by all of itself, so an interval that reaches so far says nothing."""
    return change if change and change.lower > -1 else None


def iteration(found: Round) -> Iteration:
    case, joint = found.worst.case, found.worst.joint
    unknowns, error = case.solution.system.unknowns, joint.error if joint else None
    return Iteration(
        unknowns, case.solution.energy_norm, found.worst.paper.total, tuple(sorted(found.marked)), error
    )
