"""Adds the true errors to a result."""

from collections.abc import Callable
from dataclasses import replace

from ...model.result import Progress, Result
from ..adapt.loop import Round
from ..discretisation.discretiser import Discretiser
from ..estimators.reference import solve_for_reference


def verified(
    result: Result,
    last: Round,
    discretiser: Discretiser,
    each_alone: bool,
    report: Callable[[Progress], None],
) -> Result:
    """With several load cases, each figure is the largest relative one, scaled to the worst case."""
    worst = last.worst.case
    if not worst.absent:
        is_flow = worst.solution.field.pressure is not None
        return replace(result, true_error=0.0, true_pressure_error=0.0 if is_flow else None)
    totals, each = [], dict[int, float]()
    for case in (verdict.case for verdict in last.verdicts):
        reference = solve_for_reference(case, last.state, discretiser)
        scale = worst.solution.energy_norm / case.solution.energy_norm
        found = reference.error({feature.id for feature in case.absent})
        totals.append((scale * found.energy, found.pressure and scale * found.pressure))
        for done, feature in enumerate(case.absent if each_alone else ()):
            report(Progress(f"Solving with {feature.label} alone", done / len(case.absent)))
            each[feature.id] = max(each.get(feature.id, 0), scale * reference.error({feature.id}).energy)
    (energy, pressure), estimate = max(totals, key=lambda errors: errors[0]), last.worst.paper.total
    return replace(
        result,
        features=tuple(replace(feature, true_error=each.get(feature.id)) for feature in result.features),
        true_error=energy,
        true_pressure_error=pressure,
        effectivity=estimate / energy if estimate and energy else None,
        warnings=(*result.warnings, *reference.warnings),
    )
