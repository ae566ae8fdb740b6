"""Adds the true errors to a result."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...model.result import Progress, Result
from ..adapt.loop import Round
from ..estimators.reference import ReferenceSolve


def verified(result: Result, last: Round, each_alone: bool, report: Callable[[Progress], None]) -> Result:
    """With several load cases, each figure is the largest relative one, scaled to the worst case."""
    worst = last.worst.case
    if not worst.absent:
        is_flow = worst.solution.field.pressure is not None
        return replace(result, true_error=0.0, true_pressure_error=0.0 if is_flow else None)
    totals, each, absent = [], dict[int, float](), frozenset(feature.id for feature in worst.absent)
    for verdict, reference in zip(
        last.verdicts, last.checker.references(last.state, thorough=True), strict=True
    ):
        scale = worst.solution.energy_norm / verdict.case.solution.energy_norm
        found = reference.difference(absent)
        totals.append((scale * found.energy, (pressure := found.pressure) and scale * pressure))
        for done, feature in enumerate(worst.absent if each_alone else ()):
            report(Progress(f"Solving with {feature.label} alone", done / len(absent)))
            each[feature.id] = max(
                each.get(feature.id, 0), scale * reference.alone(feature.id, absent).energy
            )
    # With a goal, the worst case need not have the largest error. The bounds are still that case's.
    energy, pressure = (
        totals[last.verdicts.index(last.worst)] if worst.adjoint else max(totals, key=lambda each: each[0])
    )
    estimate = last.worst.paper.total
    return replace(
        result,
        features=tuple(replace(feature, true_error=each.get(feature.id)) for feature in result.features),
        true_error=energy,
        true_pressure_error=pressure,
        effectivity=estimate / energy if estimate and energy else None,
        warnings=(*result.warnings, *reference.warnings, *_about_truth(reference, absent)),
    )


def _about_truth(reference: ReferenceSolve, absent: frozenset[int]) -> Iterator[str]:
    fillets = [feature.id for feature in reference.among(absent) if feature.coarse_corners]
    if fillets and reference.wanted_refinements(absent, fillets):
        yield (
            "The full part's mesh is still too coarse in the corners of long, small fillets, so the true "
            "error is higher than its solve gives. Go by the bounds."
        )
