"""The relative figures that colour, rank and stop, under the criterion that a result was made with."""

import math
from collections.abc import Collection
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from ..model.result import Bounds, Feature, Iteration, Result
from .modes import gross_shift

_NEGLIGIBLE = 1e-5


def share(result: Result, feature: Feature) -> float | None:
    """What the feature's absence costs: 0.02 is 2 %. None if that is not known."""
    if result.goal_scale:
        return None if feature.goal_change is None else abs(feature.goal_change / result.goal_scale)
    return relative(result, feature.estimate if feature.error is None else feature.error.value)


def weight(result: Result, feature: Feature) -> float | None:
    """What ranks and colours a feature: its share alone, or among those that it acts with if that is more."""
    alone = share(result, feature)
    return None if alone is None else max(alone, feature.joint_share or 0.0)


def total(result: Result) -> float | None:
    """What the absence of all removed features costs."""
    if result.modes:
        return gross_shift(result, [feature.id for feature in result.features if feature.state == "removed"])
    if result.goal_scale and result.goal_change is not None:
        return abs(result.goal_change / result.goal_scale)
    return relative(result, result.estimate if result.error is None else result.error.value)


def predicted(result: Result, removed_ids: Collection[int]) -> float | None:
    """The total if just these features were removed, with no new solve."""
    absent = {feature.id for feature in result.features if feature.state == "removed"}
    whole = total(result)
    if whole is None or set(removed_ids) == absent:
        return whole
    if result.modes:
        return gross_shift(result, removed_ids)
    removed = [feature for feature in result.features if feature.id in removed_ids]
    shares, before = _shares_among(result, set(removed_ids)), _shares_among(result, absent)
    if result.goal_scale:
        return abs(sum(math.copysign(shares[each.id], each.goal_change or 1.0) for each in removed))
    # Slighter interactions are left, so the total is not quite the sum of the squares. Those still absent
    # keep that ratio, or else putting one back could seem to raise the error.
    ratio = whole / summed if (summed := math.hypot(*before.values())) else 1.0
    return math.hypot(*(shares[each.id] * (ratio if each.id in absent else 1) for each in removed))


def _shares_among(result: Result, removed_ids: set[int]) -> dict[int, float]:
    """Each of these features' share: the nearer to its joint one, the more of its partners are among them."""

    def among(feature: Feature) -> float:
        alone, others = share(result, feature) or 0.0, feature.acts_with
        gone = len(removed_ids.intersection(others)) / len(others) if others else 0.0
        return math.sqrt((1 - gone) * alone**2 + gone * (feature.joint_share or 0.0) ** 2)

    return {feature.id: among(feature) for feature in result.features if feature.id in removed_ids}


def partners(result: Result, feature: Feature, most: int = 2) -> tuple[list[str], int]:
    """The labels of the first features that it acts with, and how many more there are."""
    named = feature.acts_with if len(feature.acts_with) <= most else feature.acts_with[: most - 1]
    return [each.label for each in result.features if each.id in named], len(feature.acts_with) - len(named)


def step_error(step: Iteration) -> float:
    """The relative error of one solve, in the energy norm or in the frequencies."""
    if step.shift is not None:
        return step.shift
    return (step.estimate if step.error is None else step.error.value) / (step.energy_norm or 1.0)


def relative(result: Result, energy: float | None) -> float | None:
    return None if energy is None or not result.energy_norm else energy / result.energy_norm


def bounds(result: Result, error: Bounds) -> str:
    """As percentages, rounded outwards so that they still enclose the error."""
    lower = rounded_down(relative(result, error.lower) or 0, 2)
    upper = rounded_up(relative(result, error.upper) or 0, 2)
    if upper < _NEGLIGIBLE:
        return percent(upper)
    return f"{number(100 * lower) if lower >= _NEGLIGIBLE else 0} to {percent(upper)}"


def ranked(result: Result) -> list[Feature]:
    """The features that matter most come first, and those with no figure last."""

    def rank(feature: Feature) -> float:
        figure = weight(result, feature)
        return 1.0 if figure is None else -figure

    return sorted(result.features, key=rank)


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, with an exponent only for extremes.

    Thousands are not marked, since much of the world would read 1,200 MPa as 1.2.
    """
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.0f}" if 1000 <= abs(rounded) < 1e9 else f"{rounded:g}"


def rounded_down(value: float, digits: int) -> float:
    """To significant digits, as the lower end of an interval or a safety factor must be rounded."""
    return float(Context(digits, ROUND_FLOOR).create_decimal(f"{value:.9g}"))


def rounded_up(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.9g}"))


def percent(figure: float | None, signed: bool = False) -> str:
    if figure is None:
        return ""
    if 0 < abs(figure) < _NEGLIGIBLE:
        return "< 0.001 %"
    return f"{'+' if signed and figure > 0 else ''}{number(100 * figure or 0.0, 2)} %"


def about(figure: float) -> str:
    text = percent(figure)
    return text.replace("<", "less than") if text.startswith("<") else f"about {text}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
