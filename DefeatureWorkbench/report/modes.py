"""How to read a frequency analysis: which modes are judged, and what the features do to them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..model.answers import frequency_name, mode_of
from ..model.result import Feature, Result, Shift


def judged_modes(result: Result) -> list[int]:
    """The numbers of those that the tolerance and the colours refer to."""
    chosen = mode_of(result.by)
    return [chosen] if chosen else list(range(1, len(result.modes) + 1))


def largest_shift(result: Result, feature: Feature) -> tuple[int, Shift] | None:
    """Among the judged modes, with its mode's number."""
    own = ((mode, feature.shifts[mode - 1]) for mode in judged_modes(result) if feature.shifts)
    return max(own, key=lambda each: abs(each[1].value), default=None)


def focused(result: Result, mode: int | None) -> Result:
    """With each feature's share that of one mode, for colours. With none, it is as it was."""
    if mode is None or not result.goal_scale:
        return result
    features = (
        replace(each, goal_change=result.goal_scale * each.shifts[mode - 1].value) if each.shifts else each
        for each in result.features
    )
    return replace(result, by=frequency_name(mode), features=tuple(features))


def gross_shift(result: Result, removed_ids: Collection[int]) -> float:
    """The most that these features' absence moves a frequency, if none of their shifts cancel."""
    absent = {each.id for each in result.features if each.state == "removed"}

    def of_mode(mode: int) -> float:
        gross = result.modes[mode - 1].gross
        sizes = {each.id: abs(each.shifts[mode - 1].value) for each in result.features if each.shifts}
        if set(removed_ids) == absent:
            return gross
        # Those that are still absent keep what they do together beyond their own shifts.
        ratio = gross / summed if (summed := sum(sizes.get(each, 0) for each in absent)) else 1
        return sum(sizes.get(each, 0) * (ratio if each in absent else 1) for each in removed_ids)

    return max(map(of_mode, judged_modes(result)))


def reordered(result: Result) -> Iterator[tuple[int, int]]:
    """Each mode that has another place in the simplified part, with that place; 0 if it has none."""
    return (
        (number, each.resembles) for number, each in enumerate(result.modes, 1) if each.resembles != number
    )
