"""Turns shapes and verdicts into a Result."""

from collections.abc import Mapping
from dataclasses import replace

from ...model.answers import Answer, AnswerName
from ...model.result import Bounds, Check, Feature, Iteration, Result, Simplified
from ..adapt.loop import Round
from ..adapt.verdict import Verdict
from ..analyses.solution import Solution
from ..estimators.mesh import finer_size, mesh_error
from ..estimators.patches.changes import changed_quantity
from ..geometry.shapes.brep import measure, write_brep
from ..planning.plan import MESH_SHARE, Plan
from .fields import surface


def of_shape(plan: Plan, present: frozenset[int], rated: Mapping[int, Feature]) -> Result:
    """All that needs no solve. `rated` has those features that have figures."""
    layout, domain = plan.layout, plan.layout.build(present, plan.classes)
    part_face_of = {face: own for own, faces in (layout.part_faces or {}).items() for face in faces}
    origins = (
        domain.origins
        if layout.part_faces is None
        else tuple(part_face_of.get(face, 0) for face in domain.origins)
    )

    def stated(feature: Feature) -> Feature:
        feature = replace(rated.get(feature.id, feature), faces=feature.faces, reason=feature.reason)
        number = feature.parent if feature.id in plan.nested else feature.id
        if number in plan.kept:
            return replace(feature, state="kept", reason=plan.kept.get(feature.id, feature.reason))
        return replace(feature, state="reinserted" if number in present else "removed")

    return Result(
        plan.job.task,
        plan.job.part.source,
        volume=layout.volume,
        simplified_volume=measure(domain.shape, layout.dimension),
        features=tuple(map(stated, plan.features.values())),
        nested=tuple(map(stated, plan.nested.values())),
        dimension=layout.dimension,
        simplified=Simplified(write_brep(domain.shape), origins),
        fluid=write_brep(layout.full) if plan.job.part.ports else None,
        mass=_mass(plan),
    )


def with_solution(result: Result, plan: Plan, last: Round) -> Result:
    """With the whole part's figures, from the last round's worst load case."""
    worst, step = last.worst, iteration(last)
    case, solution = worst.case, worst.case.solution
    total = worst.joint
    change = _predictable(total.change) if total and not last.doubted else None
    goal_change = worst.signed_change
    own_error, answers = mesh_error(solution.field), _answers(plan, last)
    return replace(
        result,
        physics=plan.physics.name,
        criterion=plan.settings.criterion,
        tolerance=plan.tolerance,
        mesh_size=plan.mesh_size,
        unknowns=step.unknowns,
        energy_norm=step.energy_norm,
        estimate=step.estimate,
        relative_estimate=step.estimate / step.energy_norm,
        error=step.error,
        converged=worst.total_share <= plan.tolerance and not last.doubted and not last.critical,
        check=_check(last),
        mesh_error=own_error,
        suggested_mesh_size=_suggested_size(plan, last, own_error),
        change_of=changed_quantity(solution) if total else None,
        change=change.value if change else None,
        change_bounds=change,
        goal=case.goal,
        goal_scale=worst.scale if worst.is_signed else None,
        goal_change=goal_change.value if goal_change else 0.0 if case.adjoint else None,
        goal_change_bounds=goal_change,
        peak=max(verdict.case.solution.field.largest for verdict in last.verdicts),
        peak_stress=max(verdict.peak_stress or 0 for verdict in last.verdicts) or None,
        surface=surface(_shown_case(last, answers)),
        answers=answers,
        by=plan.settings.by,
        reactions=tuple(reaction for verdict in last.verdicts for reaction in verdict.reactions),
    )


def limited_answers(plan: Plan, last: Round) -> dict[AnswerName, float]:
    """Those whose interval the mesh alone makes too wide, each with the mesh's share of it."""
    shares = {name: _worst_in(last, name).mesh_shares[name] for name in last.worst.mesh_shares}
    most = {"stress": 2 * plan.stress_tolerance}
    return {
        name: share
        for name, share in shares.items()
        if share > most.get(name, plan.mesh_tolerance / MESH_SHARE)
    }


def _answers(plan: Plan, last: Round) -> dict[AnswerName, Answer]:
    """Each in its own worst load case. Another case that is less sure may widen its interval."""
    found = {}
    for name in plan.physics.answers:
        if own := [verdict.answers[name] for verdict in last.verdicts if name in verdict.answers]:
            worse = min if name == "safety_factor" else max
            ends = {
                end: worse(getattr(each, end) for each in own) for end in ("lower", "upper", "simplified")
            }
            found[name] = replace(worse(own, key=lambda each: each.value), **ends)
    return found


def _shown_case(last: Round, answers: Mapping[AnswerName, Answer]) -> Solution:
    """The solution to draw: of the worst load case for the first answer other than the safety factor."""
    names = [name for name in answers if name != "safety_factor"]
    return (_worst_in(last, names[0]) if names else last.worst).case.solution


def _worst_in(last: Round, name: AnswerName) -> Verdict:
    return max(
        (each for each in last.verdicts if name in each.answers), key=lambda each: each.answers[name].value
    )


def _suggested_size(plan: Plan, last: Round, own_error: float) -> float | None:
    """The paper's criterion has no answers, and goes by the mesh's error in the energy norm."""
    worst, mesh = last.worst, last.worst.case.solution.system.mesh
    if worst.sharp is None:
        wanted = max(plan.tolerance * worst.case.solution.energy_norm, worst.paper.total)
        return finer_size(mesh, plan.mesh_size, own_error, wanted)
    return finer_size(mesh, plan.mesh_size, own_error, wanted=0) if limited_answers(plan, last) else None


def _mass(plan: Plan) -> float | None:
    """In kg."""
    members = plan.layout.members
    densities = [plan.material_of(member).density or 0 for member in members]
    if not all(densities) or plan.physics.is_flow:
        return None
    return (
        1000 * plan.thickness * sum(each.volume * own for each, own in zip(members, densities, strict=True))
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
