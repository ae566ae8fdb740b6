"""Which features would be in the part, worked out from the last result with no solve."""

import bisect
from collections.abc import Collection, Mapping

from ..model.pins import Choice
from ..model.result import Result
from ..report.answers import feature_of
from ..report.figures import predicted, ranked, share


def solved_with(result: Result, pinned: Mapping[int, Choice]) -> set[int]:
    """The features that were put back, after the pins have had their word."""
    back = {feature.id for feature in result.features if feature.state == "reinserted"}
    return {
        feature.id
        for feature in result.features
        if feature.state != "kept" and pinned.get(feature.id, "keep" if feature.id in back else "") == "keep"
    }


def after_tick(result: Result, present: set[int], ids: Collection[int], wanted: bool) -> set[int]:
    """A nested feature brings its parent, and leaves with it."""
    if wanted:
        return _with_parents(result, present.union(ids))
    return present.difference(ids, (each.id for each in result.features if each.parent in ids))


def predicted_with(result: Result, present: Collection[int]) -> float | None:
    """The error with just these features put back. None if a figure that it needs is unknown."""
    absent = [each for each in result.features if each.state != "kept" and each.id not in present]
    if any(share(result, feature) is None and feature.state == "reinserted" for feature in absent):
        return None
    return predicted(result, {feature.id for feature in absent})


def needed_for(result: Result, tolerance: float, pinned: Mapping[int, Choice]) -> set[int]:
    """The features that matter most, as few as meet the tolerance."""
    hot = feature_of(result, result.answers["stress"]) if "stress" in result.answers else None
    free = [each for each in ranked(result) if each.state != "kept" and each.id not in pinned]
    order = [feature.id for feature in free if share(result, feature) is not None]
    fixed = solved_with(result, pinned).difference(order)
    if (
        result.by in ("stress", "safety_factor") and hot is not None and hot in free
    ):  # as in the engine, it stays
        fixed.add(hot.id)

    def suffices(count: int) -> bool:
        return (predicted_with(result, fixed.union(order[:count])) or 0.0) <= tolerance

    count = 0 if suffices(0) else bisect.bisect_left(range(len(order)), True, key=suffices)
    return _with_parents(result, fixed.union(order[:count]))


def _with_parents(result: Result, present: set[int]) -> set[int]:
    parents = {each.parent for each in result.features if each.id in present}
    return present.union(each.id for each in result.features if each.id in parents and each.state != "kept")
