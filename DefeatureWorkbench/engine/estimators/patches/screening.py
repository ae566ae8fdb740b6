"""Which absent features deserve a patch. For the others, the paper's estimate is small enough to stand."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate

from ....model.result import Bounds
from ...fem.field import Field
from ...meshing.quadrature import FeatureQuadrature
from ..stress import stress_around
from .growth import Effect

NEGLIGIBLE, ALL_NEGLIGIBLE = 0.015, 0.1  # the paper's estimate of one, and of all screened, over the error
CONCENTRATION = 3  # a feature may raise the stress this much, as a hole in a plate does


def deserving(
    features: Sequence[FeatureQuadrature],
    estimates: Mapping[int, float],
    total_lower: float,
    field: Field,
    stress_limit: float,
) -> list[FeatureQuadrature]:
    """Those that may add to a total error of at least `total_lower`, or whose stress may pass the limit.

    The features come in the order of their estimates, the largest first.
    """
    tails = list(accumulate((estimates[feature.id] for feature in reversed(features)), math.hypot))[::-1]
    return [
        feature
        for feature, tail in zip(features, tails, strict=True)
        if estimates[feature.id] > NEGLIGIBLE * total_lower
        or tail > ALL_NEGLIGIBLE * total_lower
        or CONCENTRATION * stress_around(feature, field) > stress_limit
    ]


def screened(estimate: float) -> Effect:
    """The effect of a feature that has no patch."""
    return Effect(Bounds(estimate, 0, estimate), screened=True)
