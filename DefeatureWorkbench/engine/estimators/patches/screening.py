"""Which absent features deserve a patch. For the others, the paper's estimate is small enough to stand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from ....model.result import Bounds
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase
from ...conditions.loading import Loading
from ...conditions.terms import Film
from ...meshing.quadrature import FeatureQuadrature
from ..ligaments import leaves_ligament
from ..paper.figures import PaperFigures, joint_response
from ..stress.walls import stress_around
from .growth import Effect

NEGLIGIBLE, ALL_NEGLIGIBLE = 0.015, 0.1  # the paper's estimate of one, and of all screened, over the error
FAR_BELOW = 0.4  # that estimate, over the tolerance. The error itself is a half to a ninth of it


@dataclass(frozen=True)
class Screening:
    """What one load case's features are screened against."""

    stress_limit: float  # a feature whose stress may pass it gets a patch, however small its error
    least_total: float  # the total error counts as at least this
    tolerated: float | None = None  # the error that the tolerance allows, if the full part is solved too

    def deserving(
        self, features: Sequence[FeatureQuadrature], paper: PaperFigures, total_lower: float, case: SolvedCase
    ) -> list[FeatureQuadrature]:
        """Those that may add to a total error of at least `total_lower`, or whose stress may pass the limit.

        The features come in the order of their estimates, the largest first.
        """
        total, solution = max(total_lower, self.least_total), case.solution
        estimates = [paper.each[each.id].value if each.id in paper.each else math.inf for each in features]
        if self.tolerated is not None:  # the total and the stresses are then the full part's
            most = max(FAR_BELOW * min(total, self.tolerated), NEGLIGIBLE * total)
            pairs = zip(features, estimates, strict=True)
            return [each for each, estimate in pairs if estimate > most or _is_underrated(each, solution)]
        tails = list(accumulate(reversed(estimates), math.hypot))[::-1]
        small = {
            feature.id
            for feature, estimate, tail in zip(features, estimates, tails, strict=True)
            if estimate <= NEGLIGIBLE * total
            and tail <= ALL_NEGLIGIBLE * total
            and feature.concentration * stress_around(feature, solution.field) <= self.stress_limit
            and not _is_underrated(feature, solution)
        }
        if small and joint_response(paper, small, solution) > ALL_NEGLIGIBLE * total:
            return list(features)
        return [feature for feature in features if feature.id not in small]


def _is_underrated(feature: FeatureQuadrature, solution: Solution) -> bool:
    """Whether it may do far more than the paper's estimate says."""
    return _is_loaded(feature, solution.loading) or leaves_ligament(feature, solution.system, feature.depth)


def _is_loaded(feature: FeatureQuadrature, loading: Loading) -> bool:
    """A thin lead that is heated may be the hottest place of all, and nothing in energy."""
    return any(load.faces & feature.body.walls for load in loading.loads if not isinstance(load, Film))


def screened(estimate: float) -> Effect:
    """The effect of a feature that has no patch."""
    return Effect(Bounds(estimate, 0, estimate))
