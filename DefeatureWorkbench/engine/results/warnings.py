"""What the user must know before trusting the last solve's figures."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...model.job import Settings
from ...model.pins import pin_warnings
from ...model.problem import Material
from ...model.result import Feature, Result
from ..adapt.loop import Round
from ..adapt.verdict import Verdict
from ..analyses.solution import Solution
from ..conditions.nodal import constraints_on
from ..estimators.patches.neighbours import vents
from ..plan import Plan

NOTABLE = 0.1  # of the total estimate
CREEPING = 10  # a Reynolds number
JUMP = 0.1  # of the solution's range
MOST_NAMED = 4


def about_plan(plan: Plan, features: Sequence[Feature]) -> Iterator[str]:
    """The warnings that need no solve: of the geometry, and of the pins."""
    yield from plan.layout.warnings
    for number, reason in plan.kept.items():
        if plan.pins.get(number) == "remove":
            yield f"{plan.features[number].label} is pinned as removed, but stays. {reason}"
    yield from pin_warnings(plan.settings.pins, features)


def about_round(plan: Plan, last: Round, result: Result) -> Iterator[str]:
    """The warnings of the last round alone, so that none speaks of a feature that has come back."""
    for verdict in last.verdicts:
        yield from verdict.warnings
    yield from _about_stress(result.features, result.peak_stress, plan.material.yield_strength)
    for verdict in last.verdicts:
        for sentence in (
            *_about_estimator(verdict),
            *_about_model(verdict, plan.material),
            *_about_pins(verdict, plan),
        ):
            yield verdict.case.solution.loading.about(sentence) if len(last.verdicts) > 1 else sentence
    yield from _about_mesh(result)
    yield from _about_settings(plan.settings)


def _about_stress(
    features: Iterable[Feature], simplified_peak: float | None, strength: float | None
) -> Iterator[str]:
    """A hole can be nothing in energy, and still be where the part breaks."""
    stressed = sorted(
        (feature for feature in features if feature.state == "removed" and feature.peak_stress),
        key=lambda feature: -(feature.peak_stress or 0),
    )
    limits = ((strength, "the material's yield strength"), (simplified_peak, "the simplified part's peak"))
    for limit, words in limits:
        if limit and (above := [feature for feature in stressed if (feature.peak_stress or 0) > limit]):
            names = _names(feature.label for feature in above)
            yield (
                f"The stress at {names} reaches {above[0].peak_stress:.3g} MPa, above {words} of "
                f"{limit:.3g} MPa. For a check of strength, pin {_it(above)} as kept."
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
    if vents(verdict.case):
        yield (
            "The velocity is given on every wall of the simplified flow. There the estimate can be below the "
            "error, which is mostly a shift of the pressure, and open holes trade fluid, so their errors do "
            "not add."
        )


def _about_model(verdict: Verdict, material: Material) -> Iterator[str]:
    solution, labels = verdict.case.solution, _labels(verdict)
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
    if verdict.sharp and (strength := material.yield_strength):
        peaks = {labels[number]: each.stress for number, each in verdict.sharp.each.items() if each.stress}
        if acute := [
            name for name, peak in peaks.items() if peak.singular and (peak.highest or 0) > strength
        ]:
            yield (
                f"The stress at {_names(acute)} peaks in a sharp inner corner or at a support, where it has "
                f"no finite value. Even nearby it is above the yield strength of {strength:.3g} MPa."
            )


def _about_pins(verdict: Verdict, plan: Plan) -> Iterator[str]:
    pinned = [label for number, label in _labels(verdict).items() if plan.pins.get(number) == "remove"]
    if pinned and verdict.total_share > plan.tolerance:
        yield f"The error is above the tolerance, and {_names(pinned)} may not come back. Unpin to allow it."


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


def _it(things: list[str] | list[Feature]) -> str:
    return "it" if len(things) == 1 else "them"
