"""What the user must know before trusting the last solve's figures."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from ...model.job import Settings
from ...model.pins import pin_warnings
from ...model.problem import Material
from ...model.result import Feature, Result
from ..adapt.loop import Round
from ..adapt.verdict import VANISHING, Verdict
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..conditions.nodal import constraints_on
from ..estimators.patches.changes import changed_quantity
from ..estimators.stress import WallStress
from ..plan import Plan

NOTABLE = 0.1  # of the total estimate
CREEPING = 10  # a Reynolds number
JUMP = 0.1  # of the solution's range
ELSEWHERE = 1.15  # the part's peak over that of its features, if it lies at none of them
ROUGH = 1.3  # what a stress may be, over what is shown
MOST_NAMED = 4


def about_plan(plan: Plan, features: Sequence[Feature]) -> Iterator[str]:
    """The warnings that need no solve: of the geometry, and of the pins."""
    yield from plan.layout.warnings
    for number, reason in plan.kept.items():
        if plan.pins.get(number) == "remove":
            yield f"{plan.features[number].label} is pinned as removed, but stays. {reason}"
    yield from pin_warnings(plan.settings.pins, features)


def about_round(
    plan: Plan, last: Round, result: Result, stresses: Mapping[int, Sequence[WallStress]]
) -> Iterator[str]:
    """The warnings of the last round alone, so that none blames a feature that has come back for an error."""
    yield from _about_check(last, plan)
    for verdict in last.verdicts:
        yield from verdict.warnings
    yield from _about_yield(last, result, stresses, plan.material.yield_strength)
    yield from _about_stress(result, stresses)
    for verdict in last.verdicts:
        for sentence in (
            *_about_changes(verdict),
            *_about_estimator(verdict),
            *_about_model(verdict, plan.material),
            *_about_pins(verdict, plan),
        ):
            yield verdict.case.solution.loading.about(sentence) if len(last.verdicts) > 1 else sentence
    yield from _about_mesh(result)
    yield from _about_settings(plan.settings)


def _about_check(last: Round, plan: Plan) -> Iterator[str]:
    labels = [plan.features[number].label for number in sorted(last.doubted)]
    obstacle = next((each.joint.obstacle for each in last.verdicts if each.joint and each.joint.obstacle), "")
    if labels and plan.settings.criterion == "paper":
        yield (
            f"The paper's estimator misses a thin ligament, or loads that act together, at {_names(labels)}. "
            "The error may be many times its estimate. Use the sharp criterion, which measures that."
        )
    elif labels:
        yield (
            f"The total could not be checked at {_names(labels)}, so the error and the stresses may be "
            f"higher than shown. {obstacle} Pin {_it(labels)} as kept to be sure."
        )
    elif obstacle:
        yield (
            "The local solves leave some doubt, which a solve of the full part was to settle. "
            f"{obstacle} Go by the bounds, and allow for higher stresses between close features."
        )


def _about_yield(
    last: Round, result: Result, stresses: Mapping[int, Sequence[WallStress]], strength: float | None
) -> Iterator[str]:
    """A hole can be nothing in energy, and still be where the part breaks."""
    if not strength:
        return
    above = f"above the material's yield strength of {_rounded(strength)} MPa"
    if stressed := _stressed(result.features, strength):
        names = _names(feature.label for feature in stressed)
        yield f"The stress at {names} reaches {_rounded(stressed[0].peak_stress or 0)} MPa, {above}."
    in_full = max(verdict.joint.peak_stress or 0 if verdict.joint else 0 for verdict in last.verdicts)
    peak, whose = (in_full, "full") if in_full else (result.peak_stress or 0, "simplified")
    if peak > max(strength, ELSEWHERE * (stressed[0].peak_stress or 0) if stressed else 0):
        yield f"The {whose} part's peak stress is {_rounded(peak)} MPa, {above}."
    if acute := [
        feature.label
        for feature in result.features
        if feature.singular and any((each.highest or 0) > strength for each in stresses.get(feature.id, ()))
    ]:
        yield (
            f"The stress at {_names(acute)} peaks in a sharp inner corner or at a support, where it has "
            f"no finite value. Even nearby it is {above}."
        )


def _about_stress(result: Result, stresses: Mapping[int, Sequence[WallStress]]) -> Iterator[str]:
    removed = (feature for feature in result.features if feature.state == "removed")
    if result.peak_stress and (above := _stressed(removed, result.peak_stress)):
        yield (
            f"The stress at {_names(feature.label for feature in above)} reaches "
            f"{_rounded(above[0].peak_stress or 0)} MPa, above the simplified part's peak of "
            f"{_rounded(result.peak_stress)} MPa. For a check of strength, pin {_it(above)} as kept."
        )
    if rough := [
        feature.label
        for feature in _stressed(result.features, 0)
        if any(
            (each.highest or 0) * (1 + each.doubt) > ROUGH * (feature.peak_stress or 0)
            for each in stresses[feature.id]
        )
    ]:
        yield (
            f"The mesh stays too coarse for the stress at {_names(rough)}, which may be a good deal higher. "
            "Try a smaller mesh size."
        )


def _stressed(features: Iterable[Feature], limit: float) -> list[Feature]:
    """Those whose stress is above the limit, the highest first."""
    above = (feature for feature in features if (feature.peak_stress or 0) > limit)
    return sorted(above, key=lambda feature: -(feature.peak_stress or 0))


def _about_changes(verdict: Verdict) -> Iterator[str]:
    change, solution = verdict.joint and verdict.joint.change, verdict.case.solution
    if change and change.lower <= -1:
        quantity = changed_quantity(solution)
        yield f"The features change the {quantity} by too much to predict. Adapt, or pin them as kept."
    if verdict.goal_vanishes:
        yield (
            "The goal is as good as zero both with and without the features, so the tolerance is a share of "
            f"{100 * VANISHING:g} % of the solution's largest value."
        )


def _about_settings(settings: Settings) -> Iterator[str]:
    usual = Settings()
    if settings.criterion == "sharp" and (settings.theta, settings.marking) != (usual.theta, usual.marking):
        yield "Theta and the marking rule steer the criterion paper alone. Choose that criterion to use them."


def _about_mesh(result: Result) -> Iterator[str]:
    if result.suggested_mesh_size and result.mesh_error and result.energy_norm:
        percent = 100 * result.mesh_error / result.energy_norm
        yield (
            f"The mesh limits the answer: its own error is about {percent:.2g} %, more than the features' "
            f"and than the tolerance. Try a mesh size of {result.suggested_mesh_size:g} mm."
        )


def _about_estimator(verdict: Verdict) -> Iterator[str]:
    labels, estimates = _labels(verdict), verdict.paper.each
    if held := [label for number, label in labels.items() if number not in estimates]:
        yield f"The paper's estimate leaves out {_names(held)}, whose walls are held. Go by the sharp error."
    least = NOTABLE * verdict.paper.total
    if lopsided := [
        labels[number]
        for number, found in estimates.items()
        if found.value > least and found.mean > found.oscillation
    ]:
        yield (
            f"The mean term dominates the paper's estimate of {_names(lopsided)}: a net force, heat or flow "
            f"is missing there. Its effect reaches far, so keep {_it(lopsided)} or load the simplified part "
            "to match."
        )
    if _is_vented(verdict.case):
        yield (
            "The velocity is given on every wall of the simplified flow. There the estimate can be below the "
            "error, which is mostly a shift of the pressure, and open holes trade fluid, so their errors do "
            "not add."
        )


def _about_model(verdict: Verdict, material: Material) -> Iterator[str]:
    solution = verdict.case.solution
    is_flow = solution.system.medium.law_type.incompressible
    if clash := _jump(solution):
        cure = "give an inlet its speed along the normal" if is_flow else "keep them apart"
        yield (
            f"The values of {_names(clash)} jump where they meet, which takes infinite energy. So the energy "
            f"norm grows with a finer mesh, and all shares of it are too low. If you can, {cure}."
        )
    if is_flow and (reynolds := _reynolds(solution, material.density or 0)) > CREEPING:
        yield (
            f"The Reynolds number is about {reynolds:.2g}, and Stokes flow holds up to about {CREEPING}. "
            "Inertia is left out, so the true pressure drop is higher. Use the figures only to rank features."
        )


def _about_pins(verdict: Verdict, plan: Plan) -> Iterator[str]:
    pinned = [label for number, label in _labels(verdict).items() if plan.pins.get(number) == "remove"]
    if pinned and verdict.total_share > plan.tolerance:
        yield f"The error is above the tolerance, and {_names(pinned)} may not come back. Unpin to allow it."


def _is_vented(case: SolvedCase) -> bool:
    """Whether an absent feature opens a closed flow."""
    walls = (material.wall for feature in case.absent for material in feature.materials)
    fixed = case.solution.loading.fixed
    return case.solution.equations.is_closed and not all(fixed(wall.origins).all() for wall in walls)


def _jump(solution: Solution) -> list[str]:
    """The labels of the supports that meet another with a different value."""
    mesh, values = solution.system.mesh, solution.field.values
    least = JUMP * np.abs(values - solution.level).max()
    alone = {each.label: constraints_on(mesh, [each], values.shape[1]) for each in solution.loading.supports}
    overruled = np.zeros(values.shape, dtype=bool)
    for own in alone.values():
        overruled |= np.abs(own.held(own.values - values)) > least
    return [label for label, own in alone.items() if (own.fixed & overruled).any()]


def _reynolds(solution: Solution, density: float) -> float:
    """A flow's Reynolds number, by its largest speed and its hydraulic diameter."""
    mesh, viscosity = solution.system.mesh, solution.system.medium.coercivity
    diameter = 4 * mesh.weights.sum() / mesh.boundary[1].area
    return float(density * solution.field.largest * diameter / viscosity)


def _labels(verdict: Verdict) -> dict[int, str]:
    return {feature.id: feature.label for feature in verdict.case.absent}


def _names(labels: Iterable[str]) -> str:
    *first, last = labels
    if len(first) >= MOST_NAMED:
        first, last = first[: MOST_NAMED - 1], f"{len(first) + 2 - MOST_NAMED} others"
    return f"{', '.join(first)} and {last}" if first else last


def _rounded(stress: float) -> str:
    return f"{float(f'{stress:.3g}'):g}"


def _it(things: list[str] | list[Feature]) -> str:
    return "it" if len(things) == 1 else "them"
