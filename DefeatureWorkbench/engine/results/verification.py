"""Adds the true errors to a result."""

from dataclasses import replace

from ...model.result import Progress, Result
from ..adapt import Round
from ..study import Study
from ..truth import Truth


def verified(result: Result, study: Study, last: Round) -> Result:
    """With several load cases, each figure is the largest relative one, scaled to the worst case."""
    worst = last.worst.case
    absent = frozenset(outline.id for outline in worst.absent)
    if not absent:
        return replace(
            result, true_error=0.0, true_pressure_error=0.0 if study.physics.incompressible else None
        )
    totals, each = [], dict[int, float]()
    for case in (verdict.case for verdict in last.verdicts):
        truth, scale = Truth(study, case), worst.solution.energy_norm / case.solution.energy_norm
        found = truth.error(absent)
        totals.append((scale * found.energy, found.pressure and scale * found.pressure))
        for done, number in enumerate(sorted(absent) if study.settings.verify_each else ()):
            study.clock.report(
                Progress(f"Solving with {study.features[number].label} alone", done / len(absent))
            )
            each[number] = max(each.get(number, 0), scale * truth.error(frozenset([number])).energy)
    energy, pressure = max(totals, key=lambda errors: errors[0])
    return replace(
        result,
        features=tuple(replace(feature, true_error=each.get(feature.id)) for feature in result.features),
        true_error=energy,
        true_pressure_error=pressure,
        effectivity=worst.estimate / energy if worst.estimate and energy else None,
    )
