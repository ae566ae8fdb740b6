"""One load case's answers for the full part, with intervals for both the absent features and the mesh."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from ...model.answers import Answer, AnswerName
from ...model.result import Bounds
from ..arrays import Floats
from ..estimators.stress.corners import ROUGH, corner_mean
from ..estimators.stress.walls import PLAIN, WallStress, stress_around, stress_on
from ..estimators.together.joint import Measured
from ..planning.plan import Plan
from .strength import strength_keys
from .verdict import Verdict

UNITS: dict[AnswerName, str] = {
    "safety_factor": "",
    "stress": "MPa",
    "displacement": "mm",
    "temperature": "K",
    "pressure_drop": "MPa",
    "flow_rate": "mm^3/s",
}
# What no refinement mends: cells that only come near to a curved face, and the quadrature of the loads.
SHAPE = {2: 0.0005, 3: 0.005}
OPENINGS = 0.005  # of a flow's figures: the pressure on an opening is not quite even
SUBMODEL = {2: 0.02, 3: 0.03}  # of a stress: it comes from a small model, whose rim a coarser one has moved


def with_answers(verdict: Verdict, measured: Measured | None, plan: Plan) -> Verdict:
    """The verdict with its answers. It must have its joint figures and stresses."""
    if measured is None or verdict.probe is None:
        return verdict
    probe, answers, shares = measured.probe, dict[AnswerName, Answer](), dict[AnswerName, float]()
    least = OPENINGS if probe.at is None else SHAPE[plan.frame.dimension]
    for name in probe.values:
        bounds = probe.converged(name, measured.doubt + least)
        simplified, across = verdict.probe.values[name], plan.thickness if name == "flow_rate" else 1
        answer = _answer(
            name, bounds.scaled(across), across * simplified, probe.at, probe.face, verdict, plan
        )
        answers[name] = replace(answer, level=probe.level)
        shares[name] = 0 if name in probe.given else probe.mesh_share
    stresses = verdict.joint.stresses.values() if verdict.joint and "displacement" in answers else ()
    if found := _stress(stresses, verdict, plan):
        answers["stress"], shares["stress"] = found
        if factors := list(_safety_factors(answers["stress"], verdict, plan)):
            lowest = {
                end: min(getattr(each, end) for each in factors) for end in ("lower", "upper", "simplified")
            }
            answers["safety_factor"] = replace(min(factors, key=lambda each: each.value), **lowest)
    return replace(verdict, answers=answers, mesh_shares=shares)


def unsolved_stresses(verdict: Verdict) -> Mapping[int, float]:
    """What the stress is expected not to pass, at each absent feature that has no figure for it."""
    known, field = verdict.joint.stresses if verdict.joint else {}, verdict.case.solution.field
    unsolved = (each for each in verdict.case.absent if known.keys().isdisjoint(each.body.ids))
    return {each.id: each.concentration * stress_around(each, field) for each in unsolved}


def _stress(
    found: Iterable[WallStress], verdict: Verdict, plan: Plan, faces: Collection[int] | None = None
) -> tuple[Answer, float] | None:
    """The highest of these, which are of all faces or of some; and the mesh's share of its interval."""
    stresses = [each for each in found if each.highest]
    if not stresses:
        return None
    top = max(stresses, key=lambda each: each.highest or 0)
    value, doubt = top.highest or 0, SUBMODEL[plan.frame.dimension] + top.source_doubt
    # A closer look finds up to about half of what a cell's error leaves room for.
    most = max((each.most + (each.highest or 0)) / 2 for each in stresses)
    # A mesh is stiffest at its corners, so its error counts twice there.
    upper = most * (1 + doubt + (top.source_doubt + top.doubt / 2 if top.averaged_over else 0))
    unchecked = unsolved_stresses(verdict).values() if verdict.is_open else ()
    bounds = Bounds(value, value / (1 + doubt + top.doubt / 2), max([upper, *unchecked]))
    simplified = _simplified_stress(verdict, plan, faces) if verdict.case.absent else value
    answer = _answer("stress", bounds, simplified, top.at, top.face, verdict, plan)
    return replace(answer, averaged_over=top.averaged_over), most / value - 1


def _simplified_stress(verdict: Verdict, plan: Plan, faces: Collection[int] | None) -> float:
    """The simplified part's highest stress, by the answer's rule but with no submodel."""
    solution = verdict.case.solution
    walls = {PLAIN: set(solution.system.mesh.facet_origins.tolist()) if faces is None else faces}
    if not (skin := stress_on(solution.field, solution.loading, walls, plan.averaging_length).get(PLAIN)):
        return 0.0
    at_corners = (
        corner_mean(skin, solution.loading, plan.averaging_length, ROUGH) if skin.singular else skin.peak
    )
    return max(skin.peak.highest or 0, at_corners.highest or 0)


def _safety_factors(stress: Answer, verdict: Verdict, plan: Plan) -> Iterator[Answer]:
    """That of each yield strength which may be the lowest."""
    assert verdict.joint is not None
    if len(plan.strengths) == 1:
        yield _safety_factor(stress, min(plan.strengths))
    for key, strength in strength_keys(plan).items():
        own = verdict.joint.stresses.get(key)
        if own and (found := _stress([own], verdict, plan, plan.strengths[strength])):
            yield _safety_factor(found[0], strength)


def _safety_factor(stress: Answer, strength: float) -> Answer:
    return replace(
        stress,
        value=strength / stress.value,
        lower=strength / stress.upper,
        upper=strength / stress.lower,
        simplified=strength / (stress.simplified or stress.value),
        unit=UNITS["safety_factor"],
    )


def _answer(
    name: AnswerName,
    bounds: Bounds,
    simplified: float,
    at: Floats | None,
    face: int,
    verdict: Verdict,
    plan: Plan,
) -> Answer:
    return Answer(
        bounds.value,
        bounds.lower,
        bounds.upper,
        simplified,
        UNITS[name],
        at=None if at is None else plan.frame.point(at),
        feature=next((number for number, faces in plan.walls.items() if face in faces), None),
        case=verdict.case.solution.loading.name,
        face=plan.face_name(face),
    )
