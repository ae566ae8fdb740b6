"""Which absent features deserve a patch. For the others, the paper's estimate is small enough to stand."""

import math
from collections.abc import Sequence
from itertools import accumulate

from ....model.result import Bounds
from ...analyses.static import SolvedCase
from ...conditions.loading import Loading
from ...conditions.terms import Film
from ...meshing.quadrature import FeatureQuadrature
from ..ligaments import leaves_ligament
from ..paper.figures import PaperFigures, joint_response
from ..stress.walls import stress_around
from .growth import Effect

NEGLIGIBLE, ALL_NEGLIGIBLE = 0.015, 0.1  # the paper's estimate of one, and of all screened, over the error


def deserving(
    features: Sequence[FeatureQuadrature],
    paper: PaperFigures,
    total_lower: float,
    case: SolvedCase,
    stress_limit: float,
) -> list[FeatureQuadrature]:
    """Those that may add to a total error of at least `total_lower`, or whose stress may pass the limit.

    The features come in the order of their estimates, the largest first.
    """
    estimates = [paper.each[each.id].value if each.id in paper.each else math.inf for each in features]
    tails = list(accumulate(reversed(estimates), math.hypot))[::-1]
    small = {
        feature.id
        for feature, estimate, tail in zip(features, estimates, tails, strict=True)
        if estimate <= NEGLIGIBLE * total_lower
        and tail <= ALL_NEGLIGIBLE * total_lower
        and feature.concentration * stress_around(feature, case.solution.field) <= stress_limit
        and not _is_loaded(feature, case.solution.loading)
        and not leaves_ligament(feature, case.solution.system, feature.depth)
    }
    if small and joint_response(paper, small, case.solution) > ALL_NEGLIGIBLE * total_lower:
        return list(features)
    return [feature for feature in features if feature.id not in small]


def _is_loaded(feature: FeatureQuadrature, loading: Loading) -> bool:
    """A thin lead that is heated may be the hottest place of all, and nothing in energy."""
    return any(load.faces & feature.body.walls for load in loading.loads if not isinstance(load, Film))


def screened(estimate: float) -> Effect:
    """The effect of a feature that has no patch."""
    return Effect(Bounds(estimate, 0, estimate))
