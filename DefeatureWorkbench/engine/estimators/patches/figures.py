"""Each absent feature's sharp error alone, for one load case."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ....model.errors import ComputationError
from ...analyses.static import SolvedCase
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.executor import Executor
from ..paper.figures import PaperFigures
from .cutter import Cutter
from .growth import Effect, effect_of
from .screening import Screening, screened

FIRST = 2  # features that get a patch before any is screened
MINOR, MINOR_IN_SOLUTION = 0.1, 0.02  # an error over the total, and over the energy norm


@dataclass(frozen=True)
class SharpFigures:
    """What the patches say of each absent feature, if it alone is put back."""

    each: Mapping[int, Effect]
    unsolved: frozenset[int]  # those whose patch has failed

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warning for _, effect in sorted(self.each.items()) for warning in effect.warnings)


def sharp_figures(
    case: SolvedCase,
    paper: PaperFigures,
    screening: Screening,
    known: Mapping[int, Effect],
    cutter: Cutter,
    executor: Executor,
    tell: Callable[[int, Effect], None],
) -> SharpFigures:
    """Each absent feature's effect alone. `known` hold from an earlier round; `tell` gets each new one."""
    estimates = {
        each.id: paper.each[each.id].value if each.id in paper.each else math.inf for each in case.absent
    }
    ranked = sorted(
        (each for each in case.absent if each.id not in known), key=lambda feature: -estimates[feature.id]
    )

    def effects_of(features: Sequence[FeatureQuadrature], minor: float) -> dict[int, Effect]:
        def work(feature: FeatureQuadrature) -> Effect:
            tell(feature.id, effect := _alone(feature, case, estimates, cutter, minor))
            return effect

        found = executor.map(work, features, "Solving around features")
        return {feature.id: effect for feature, effect in zip(features, found, strict=True)}

    # The largest come first, and tell which of the others are too small to matter.
    first = max(FIRST - len(known), 0)
    each, others = {**known, **effects_of(ranked[:first], minor_error((), case))}, ranked[first:]
    needed = others if case.adjoint else screening.deserving(others, paper, _least(each.values()), case)
    each |= effects_of(needed, minor_error(each.values(), case))
    unsolved = frozenset(number for number, effect in each.items() if effect.screened)
    each |= {feature.id: screened(estimates[feature.id]) for feature in others if feature.id not in each}
    return SharpFigures(each, unsolved)


def minor_error(effects: Iterable[Effect], case: SolvedCase) -> float:
    """An error that is small beside these effects, or beside the solution."""
    return max(MINOR * _least(effects), MINOR_IN_SOLUTION * case.solution.energy_norm)


def _least(effects: Iterable[Effect]) -> float:
    return math.hypot(*(effect.error.lower for effect in effects))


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
        warning = f"{failure}, so its own error is the paper's estimate. {error}"
        return replace(screened(estimates[feature.id]), warnings=(warning,))
