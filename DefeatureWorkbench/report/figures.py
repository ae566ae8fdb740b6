"""The relative figures that colour, rank and stop, under the criterion that a result was made with."""

import math
from collections.abc import Collection

from ..model.result import Feature, Result


def share(result: Result, feature: Feature) -> float | None:
    """What the feature's absence costs: 0.02 is 2 %. None if that is not known."""
    if result.goal:
        return None if feature.goal_change is None else abs(feature.goal_change / result.goal)
    return relative(result, feature.estimate if feature.error is None else feature.error.value)


def total(result: Result) -> float | None:
    """What the absence of all removed features costs."""
    if result.goal and result.goal_change is not None:
        return abs(result.goal_change / result.goal)
    return relative(result, result.estimate if result.error is None else result.error.value)


def predicted(result: Result, removed_ids: Collection[int]) -> float | None:
    """The total if just these features were removed, with no new solve."""
    if set(removed_ids) == {feature.id for feature in result.features if feature.state == "removed"}:
        return total(result)
    if total(result) is None:
        return None
    removed = [feature for feature in result.features if feature.id in removed_ids]
    if result.goal:
        return abs(sum(feature.goal_change or 0.0 for feature in removed) / result.goal)
    return math.hypot(*(share(result, feature) or 0.0 for feature in removed))


def relative(result: Result, energy: float | None) -> float | None:
    return None if energy is None or not result.energy_norm else energy / result.energy_norm


def ranked(result: Result) -> list[Feature]:
    """The features that matter most come first, and those with no figure last."""

    def rank(feature: Feature) -> float:
        figure = share(result, feature)
        return 1.0 if figure is None else -figure

    return sorted(result.features, key=rank)


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, with an exponent only for extremes."""
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.0f}" if 1000 <= abs(rounded) < 1e9 else f"{rounded:g}"


def percent(figure: float | None, signed: bool = False) -> str:
    if figure is None:
        return ""
    if 0 < abs(figure) < 1e-5:
        return "< 0.001 %"
    return f"{'+' if signed and figure > 0 else ''}{number(100 * figure or 0.0, 2)} %"
