"""Each absent feature's sharp error, and the total, for one load case."""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ....model.errors import ComputationError
from ...analyses.static import SolvedCase
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.executor import Executor
from ..paper.figures import PaperFigures
from .cutter import Cutter
from .far_field import far_field
from .growth import Effect, effect_of, summed
from .neighbours import interacting
from .peak import peak_among_others
from .screening import deserving, screened

FIRST = 2  # features that get a patch before any is screened
MINOR, MINOR_IN_SOLUTION = 0.1, 0.02  # an error over the total, and over the energy norm
CORRECTED = 16  # peak stresses


@dataclass(frozen=True)
class SharpFigures:
    """What the patches say of the absent features: of each one alone, by its id, and of all together."""

    each: Mapping[int, Effect]
    total: Effect
    warnings: tuple[str, ...]


def sharp_figures(
    case: SolvedCase, paper: PaperFigures, stress_limit: float, cutter: Cutter, executor: Executor
) -> SharpFigures:
    """A feature whose stress may pass the limit gets a patch, however small its error."""
    estimates = {
        each.id: paper.each[each.id].value if each.id in paper.each else math.inf for each in case.absent
    }
    ranked = sorted(case.absent, key=lambda feature: -estimates[feature.id])

    def on_patches(features: Sequence[FeatureQuadrature], total_lower: float) -> dict[int, Effect]:
        work = partial(_alone, case=case, estimates=estimates, cutter=cutter, minor=_minor(total_lower, case))
        found = executor.map(work, features, "Solving around features")
        return {feature.id: effect for feature, effect in zip(features, found, strict=True)}

    # The largest come first, and tell which of the others are too small to matter.
    each, others = on_patches(ranked[:FIRST], total_lower=0), ranked[FIRST:]
    total_lower = summed(each.values()).error.lower
    needed = (
        others
        if case.adjoint
        else deserving(others, estimates, total_lower, case.solution.field, stress_limit)
    )
    each |= on_patches(needed, total_lower)
    each |= {feature.id: screened(estimates[feature.id]) for feature in others if feature.id not in each}
    each |= _with_corrected_peaks(each, case, cutter, executor)

    shared = interacting(case, each)
    minor = _minor(summed(each.values()).error.lower, case)
    work = partial(_together, case=case, each=each, cutter=cutter, minor=minor)
    together = executor.map(work, shared, "Solving around close neighbours")
    grouped = {feature.id for group in shared for feature in group}
    total = summed([*together, *(effect for number, effect in each.items() if number not in grouped)])
    effects = [*(each[feature.id] for feature in case.absent), *together]
    return SharpFigures(each, total, tuple(warning for effect in effects for warning in effect.warnings))


def _minor(total_lower: float, case: SolvedCase) -> float:
    """An error that is small beside a lower bound of the total error, or beside the solution."""
    return max(MINOR * total_lower, MINOR_IN_SOLUTION * case.solution.energy_norm)


def _alone(
    feature: FeatureQuadrature, case: SolvedCase, estimates: Mapping[int, float], cutter: Cutter, minor: float
) -> Effect:
    """One feature's effect. If no patch can be solved, the paper's estimate stands in where it can."""
    try:
        return effect_of([feature], case, cutter, minor)
    except ComputationError as error:
        failure = f"No patch around {feature.label} can be solved"
        if estimates[feature.id] == math.inf or case.adjoint:
            raise ComputationError(f"{failure}. {error} Or pin it as kept.") from error
        warning = f"{failure}, so its error is the paper's higher estimate. {error}"
        return replace(screened(estimates[feature.id]), potential=None, warnings=(warning,))


def _together(
    features: Sequence[FeatureQuadrature],
    case: SolvedCase,
    each: Mapping[int, Effect],
    cutter: Cutter,
    minor: float,
) -> Effect:
    """The joint effect of features that feel one another."""
    parts = [each[feature.id] for feature in features]
    try:
        # A patch that was too small for each feature alone is not tried again for all together.
        return effect_of(features, case, cutter, minor, least_margin=min(part.margin for part in parts))
    except ComputationError:
        # The triangle inequality holds whatever they do to one another.
        total = summed(parts)
        return replace(total, error=replace(total.error, upper=sum(part.error.upper for part in parts)))


def _with_corrected_peaks(
    each: Mapping[int, Effect], case: SolvedCase, cutter: Cutter, executor: Executor
) -> dict[int, Effect]:
    """Those with the highest peaks, solved again with what the other features do to their surroundings."""
    peaks = {
        n: effect.stress.highest or 0
        for n, effect in each.items()
        if effect.stress and not effect.stress.singular
    }
    if not (highest := heapq.nlargest(CORRECTED, peaks, peaks.__getitem__)):
        return {}
    far = far_field(case.solution, [effect.rim for effect in each.values() if effect.rim])
    features = {feature.id: feature for feature in case.absent}

    def corrected(number: int) -> Effect:
        try:
            patch = cutter.patch([features[number]], each[number].margin)
            return replace(each[number], stress=peak_among_others(patch, case.solution, far))
        except ComputationError:
            return each[number]  # it keeps its own peak, as the lower ones do

    return dict(zip(highest, executor.map(corrected, highest, "Finding peak stresses"), strict=True))
