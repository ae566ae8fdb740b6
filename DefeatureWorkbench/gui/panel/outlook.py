"""What the Result page says of the features, for the ticks and the tolerance as they are now."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...model.pins import Choice
from ...model.result import Result, reinserted_ids
from .. import sentences
from ..preview import needed_for, predicted_with
from ..qt import translate
from ..units import percent


@dataclass(frozen=True)
class Outlook:
    """Sentences for the card of answers, and for the line under it."""

    on_card: str  # how many features can go; for a result with no answers, what their going does
    below: str


def outlook(result: Result, present: set[int], tolerance: float, pinned: Mapping[int, Choice]) -> Outlook:
    headline = sentences.headline(result, present)
    if (error := predicted_with(result, present)) is None:
        advice = translate("Defeature", "Press Estimate to see how much each feature matters.")
        return Outlook("", f"{headline} {advice}") if result.answers else Outlook(headline, advice)
    is_solved = tuple(sorted(present)) == reinserted_ids(result)
    needed = needed_for(result, tolerance, pinned)
    # Judged by stress, a solve within the tolerance may still lack the feature where the stress peaks.
    is_short = error > tolerance or (is_solved and not result.converged and result.check != "failed")
    more = len(needed - present) if is_short else 0
    is_met = error <= tolerance and not more
    lacks_any = any(each.state != "kept" and each.id not in present for each in result.features)
    lines = [
        sentences.verdict(result, error <= tolerance, more) * lacks_any,
        sentences.meaning(result) * is_solved,
    ]
    if not result.answers:
        return Outlook(headline, " ".join(filter(None, lines)))
    count = sentences.can_go(result, present if is_met else needed, is_met and is_solved)
    if count and is_met and lacks_any:
        text = translate("Defeature", "The {what} then changes by about {error}.")
        if result.modes:
            text = translate("Defeature", "The {what} may then be off by {error}.")
        headline = text.format(what=sentences.judged(result), error=percent(error))
    return Outlook(count, " ".join(filter(None, (headline, *lines))))
