"""What the user must know before trusting the last solve's figures."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...model.job import Settings
from ...model.result import Feature, Result
from ..case import Case
from ..solution import Solution, in_case
from ..study import Study
from ..verdict import Verdict

NOTABLE = 0.1  # of the total estimate
CREEPING = 10  # a Reynolds number
JUMP = 0.1  # of the solution's range
MOST_NAMED = 4


def about_case(study: Study, verdict: Verdict) -> Iterator[str]:
    for sentence in (*_about_estimator(study, verdict.case), *_about_model(study, verdict)):
        yield in_case(verdict.case.solution.loading, sentence) if len(study.loadings) > 1 else sentence


def about_stress(study: Study, features: Iterable[Feature], simplified_peak: float | None) -> Iterator[str]:
    """A hole can be nothing in energy, and still be where the part breaks."""
    strength = study.physics.problem.material.yield_strength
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


def about_settings(settings: Settings) -> Iterator[str]:
    usual = Settings()
    if settings.criterion == "sharp" and (settings.theta, settings.marking) != (usual.theta, usual.marking):
        yield "Theta and the marking rule steer the criterion paper alone. Choose that criterion to use them."


def about_mesh(result: Result) -> Iterator[str]:
    if result.suggested_mesh_size and result.mesh_error and result.energy_norm:
        percent = 100 * result.mesh_error / result.energy_norm
        yield (
            f"The mesh limits the answer: its own error is about {percent:.2g} %, more than the features' "
            f"and than the tolerance. Try a mesh size of {result.suggested_mesh_size:g} mm."
        )


def _about_estimator(study: Study, case: Case) -> Iterator[str]:
    if held := [
        study.features[outline.id].label for outline in case.absent if outline.id not in case.estimates
    ]:
        yield f"The paper's estimate leaves out {_names(held)}, whose walls are held. Go by the sharp error."
    least = NOTABLE * case.estimate
    if lopsided := [
        study.features[number].label
        for number, found in case.estimates.items()
        if found.value > least and found.mean > found.oscillation
    ]:
        yield (
            f"The mean term dominates the paper's estimate of {_names(lopsided)}: a net force, heat or flow "
            f"is missing there. Its effect reaches far, so keep {_it(lopsided)} or load the simplified part "
            "to match."
        )
    if case.vents:
        yield (
            "The velocity is given on every wall of the simplified flow. There the estimate can be below the "
            "error, which is mostly a shift of the pressure, and open holes trade fluid, so their errors do "
            "not add."
        )


def _about_model(study: Study, verdict: Verdict) -> Iterator[str]:
    labels = {outline.id: outline.body.feature.label for outline in verdict.case.absent}
    if clash := _jump(verdict.case.solution):
        cure = (
            "give an inlet its speed along the normal" if study.physics.incompressible else "keep them apart"
        )
        yield (
            f"The values of {_names(clash)} jump where they meet, which takes infinite energy. So the energy "
            f"norm grows with a finer mesh, and all shares of it are too low. If you can, {cure}."
        )
    if (reynolds := _reynolds(verdict.case.solution)) > CREEPING:
        yield (
            f"The Reynolds number is about {reynolds:.2g}, and Stokes flow holds up to about {CREEPING}. "
            "Inertia is left out, so the true pressure drop is higher. Use the figures only to rank features."
        )
    if verdict.sharp and (strength := study.physics.problem.material.yield_strength):
        peaks = {labels[number]: sharp.peak for number, sharp in verdict.sharp.each.items() if sharp.peak}
        if acute := [name for name, peak in peaks.items() if peak.singular and (peak.stress or 0) > strength]:
            yield (
                f"The stress at {_names(acute)} peaks in a sharp inner corner or at a support, where it has "
                f"no finite value. Even nearby it is above the yield strength of {strength:.3g} MPa."
            )
    pinned = [label for number, label in labels.items() if study.pins.get(number) == "remove"]
    if pinned and not verdict.is_met:
        yield f"The error is above the tolerance, and {_names(pinned)} may not come back. Unpin to allow it."


def _jump(solution: Solution) -> list[str]:
    """The labels of the supports that meet another with a different value."""
    system, loading = solution.field.system, solution.loading
    least = JUMP * np.abs(solution.field.values - solution.level).max()
    alone = {each.label: system.supports(replace(loading, supports=(each,))) for each in loading.supports}
    overruled = np.zeros_like(solution.fixed)
    for fixed, values in alone.values():
        overruled |= fixed & (np.abs(values - solution.field.values) > least)
    return [label for label, (fixed, _) in alone.items() if (fixed & overruled).any()]


def _reynolds(solution: Solution) -> float:
    """By the largest speed and the hydraulic diameter; 0 if it is no flow, or its density is unknown."""
    physics, mesh = solution.loading.physics, solution.field.system.mesh
    density = physics.problem.material.density if physics.incompressible else None
    diameter = 4 * mesh.weights.sum() / mesh.boundary[1].area
    return float((density or 0) * solution.field.largest * diameter / physics.weight)


def _names(labels: Iterable[str]) -> str:
    *first, last = labels
    if len(first) >= MOST_NAMED:
        first, last = first[: MOST_NAMED - 1], f"{len(first) + 2 - MOST_NAMED} others"
    return f"{', '.join(first)} and {last}" if first else last


def _it(things: list[str] | list[Feature]) -> str:
    return "it" if len(things) == 1 else "them"
