"""What the user must know of a hand-off, and of its check with CalculiX."""

import math
from collections.abc import Iterable, Iterator

from ..model.handover import Carriage, CarriedCase, MeshAdvice, Peak
from ..model.physics import PHYSICS, Physics
from ..model.problem import Problem
from ..model.result import CalculixCheck, Feature, Result
from ..model.spelling import it_or_them, listed
from ..model.translatable import QT_TRANSLATE_NOOP
from .amounts import amount
from .answers import error_in, hidden_hot_spot
from .figures import percent, total, weight

LOWEST = QT_TRANSLATE_NOOP("Defeature", "Lowest temperature")
NOTABLE = 0.01  # of an answer: a deviation that is warned of
LOCAL = 0.02  # of the peak: the same for what a footprint changes, which is measured on two meshes
AGREEMENT = 0.03  # two sound meshes of one problem differ by less


def difference(peak: float, reference: float, level: float) -> float:
    """As a share of the reference's rise over the level, or of its fall."""
    return (peak - reference) / (reference - level or reference)


def handover_warnings(result: Result, problem: Problem) -> Iterator[str]:
    """What FEM's model lacks of the part's supports and loads, each with its effect."""
    assert result.handover is not None
    for case, carried in zip(problem.cases, result.handover.cases, strict=True):
        sentences = [
            _about_lost(result, each.label, carriage)
            for each, carriage in zip(case.conditions, carried.conditions, strict=True)
            if carriage.lost
        ]
        sentences += _about_peak(result, PHYSICS[problem.physics], carried.peak)
        if abs(carried.deviation) > NOTABLE:
            sentences.append(_about_deviation(problem, carried))
        yield from (f"{case.name}: {each}" if len(problem.cases) > 1 else each for each in sentences)
    if back := _labels(result, result.handover.put_back):
        yield (
            f"The solid keeps {listed(back)}, since no footprint can carry the loads there soundly. The "
            f"error of {percent(total(result))} {error_in(result)} is that without {it_or_them(back)}."
        )


def about_hot_spot(feature: Feature) -> str:
    return f"The stress peaks at {feature.label}, which is removed, so the simplified model will not show it."


def stress_notes(result: Result) -> Iterator[str]:
    """FEM's solution of the hand-off would look safer than the part is."""
    feature = hidden_hot_spot(result)
    if feature and not (result.handover and feature.id in result.handover.put_back):
        yield about_hot_spot(feature)


def mesh_notes(advice: MeshAdvice) -> Iterator[str]:
    if advice.coarsening > 1:
        yield (
            f"The finest cells are {advice.coarsening:.2g} times as large as the features would need, to "
            "keep the mesh small enough to solve. Refine it where the stress matters."
        )
    if advice.is_straight:
        yield "The mesh has straight cells, since curved ones would be inside out. So it is faceted."
    if advice.nodes is None:
        yield "gmsh failed in a trial of FEM's mesh. If it fails there too, change the mesh's sizes."


def peak_title(physics: Physics, peak: Peak) -> str:
    return LOWEST if peak.is_lowest else physics.peak_title


def check_lines(result: Result) -> Iterator[str]:
    """CalculiX's answers beside ours."""
    for check in result.calculix:
        physics = PHYSICS[result.physics or ""]
        theirs, ours = (_amount(each, physics) for each in (check.calculix, check.ours))
        case = f" in '{check.analysis}'" * (len(result.calculix) > 1 and not check.mode)
        change = percent(check.difference, signed=True) + _of(physics)
        solved = "the hand-off's linear stand-in" if result.as_linear else "the hand-off"
        here = "on our simplified part" if check.mode else "here"
        yield f"{check.quantity}{case}: {theirs} by CalculiX on {solved}, {ours} {here} ({change})."


def check_warnings(checks: Iterable[CalculixCheck]) -> Iterator[str]:
    for check in checks:
        if abs(check.difference) > AGREEMENT and check.mode:
            yield (
                f"CalculiX differs by {percent(abs(check.difference))} in mode {check.mode}. Unless "
                f"'{check.analysis}' was edited, a mesh is too coarse for it, or it presses on an edge or a "
                "vertex that is held. Try a smaller mesh size, and hold faces."
            )
        elif abs(check.difference) > AGREEMENT:
            yield (
                f"CalculiX differs by {percent(abs(check.difference))} on '{check.analysis}'. Unless that "
                "analysis was edited, a mesh is too coarse for the peak. Pin a feature as kept if its "
                "footprint is loaded there, and else try a smaller mesh size."
            )
        elif check.is_given:
            yield (
                f"In '{check.analysis}' the {check.quantity.lower()} is given, so its agreement shows "
                "only that CalculiX can solve the hand-off. Compare the stresses or the heat flux in FEM."
            )


def _about_lost(result: Result, label: str, carriage: Carriage) -> str:
    features = [feature for feature in result.features if feature.id in carriage.lost]
    names = _labels(result, carriage.lost)
    shares = [weight(result, feature) or 0 for feature in features]
    cost = percent(sum(shares) if result.modes else math.hypot(*shares))
    fate = "no longer acts there" if carriage.faces or carriage.shares else "is left out"
    return (
        f"'{label}' is on {listed(names)}, which the simplified part lacks, and {fate}. That causes an error "
        f"of about {cost} {error_in(result)}, which the total of {percent(total(result))} includes. "
        f"To keep it, pin {listed(names)} as kept."
    )


def _about_peak(result: Result, physics: Physics, peak: Peak) -> Iterator[str]:
    labels = {feature.id: feature.label for feature in result.features}
    names, title = [labels[each] for each in peak.loaded], peak_title(physics, peak).lower()
    if names and peak.if_back is None:
        yield (
            f"The loads of {listed(names)} act on footprints, and what that does to the {title} could not be "
            f"measured: the part cannot be meshed with {it_or_them(names)}."
        )
    elif peak.if_back is not None and abs(error := difference(peak.value, peak.if_back, peak.level)) > LOCAL:
        yield (
            f"The {title} is {_amount(peak.value, physics)} with the loads of {listed(names)} on footprints, "
            f"and {_amount(peak.if_back, physics)} with the features themselves: "
            f"{percent(error, signed=True)}{_of(physics)}. Pin {it_or_them(names)} as kept if that matters."
        )


def _amount(value: float, physics: Physics) -> str:
    return amount(value, physics.peak_unit, 4)


def _of(physics: Physics) -> str:
    return " of the rise" if physics.is_relative else ""


def _about_deviation(problem: Problem, carried: CarriedCase) -> str:
    change = percent(carried.deviation, signed=True)
    if PHYSICS[problem.physics].is_flow:
        return (
            "FEM's inflow is uniform, where ours is a developed flow. That changes the pressure drop by "
            f"{change} on our mesh, and by more on a finer one. Drive the flow by pressures to avoid it."
        )
    return (
        "FEM's loads are even on each face, so they cannot quite stand in for uneven ones, or for those on "
        f"removed features. That changes FEM's answer by about {change}. If removed features are loaded, "
        "pin them as kept."
    )


def _labels(result: Result, ids: Iterable[int]) -> list[str]:
    wanted = set(ids)
    return [feature.label for feature in result.features if feature.id in wanted]
