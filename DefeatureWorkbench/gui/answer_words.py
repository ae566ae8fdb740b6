"""The full part's answers in the user's language and units."""

import math
from collections.abc import Iterator

from ..model.answers import Answer, AnswerName, mode_of
from ..model.result import Feature, Result
from ..report import amounts
from ..report.answers import MODE_TITLE, TITLES, is_wide, ordered, place, verdict
from ..report.figures import rounded_down, rounded_up
from .qt import translate
from .units import HERTZ, KELVIN, difference, localised, percent, quantity, stress

_LEAST_SPREAD = 0.001
_MOST_LISTED = 5  # frequencies after the first


def title(name: AnswerName) -> str:
    if mode := mode_of(name):
        return translate("Defeature", MODE_TITLE).format(mode)
    return translate("Defeature", TITLES[name])


def lead(result: Result) -> str:
    """The sentence to read first. A result with no answers has none."""
    if not (answers := _in_order(result)):
        return ""
    name, answer = answers[0]
    if result.modes:
        return translate("Defeature", "Lowest frequency {}.").format(_figure(result, name, answer))
    text = {
        "yields": translate("Defeature", "The part yields: safety factor {value}{place}."),
        "marginal": translate("Defeature", "The part may yield: safety factor {range}{place}."),
        "unchecked": translate("Defeature", "Safety factor {value} or less{place}."),
        "holds": translate("Defeature", "Safety factor {figure}{place}."),
    }.get(verdict(result) or "", translate("Defeature", "{title} {figure}{place}."))
    is_exact = name == "safety_factor" and not is_wide(answer)  # the stress that follows has its spread
    return text.format(
        title=title(name),
        value=amount(name, answer, answer.value),
        figure=amount(name, answer, answer.value) if is_exact else _figure(result, name, answer),
        range=interval(name, answer),
        place=translate("Defeature", ", at {}").format(where) if (where := place(result, answer)) else "",
    )


def others(result: Result) -> Iterator[str]:
    """A sentence for each answer after the first."""
    if len(result.modes) > 1:
        values = [amount(name, answer, answer.value) for name, answer in ordered(result)[1:]]
        shown = [*values[:_MOST_LISTED], *["…"] * bool(values[_MOST_LISTED:])]
        yield translate("Defeature", "Then {}.").format("; ".join(shown)).replace("….", "…")
    for name, answer in [] if result.modes else _in_order(result)[1:]:
        text = translate("Defeature", "{title} {figure}.")
        yield text.format(title=title(name), figure=_figure(result, name, answer))


def mode_lines(result: Result) -> Iterator[str]:
    return (f"{title(name)}: {_figure(result, name, answer)}" for name, answer in ordered(result))


def mean_over(answer: Answer) -> str:
    """Marks a stress at a sharp corner or a support's edge."""
    return (
        translate("Defeature", "mean over {}").format(length(answer.averaged_over))
        if answer.averaged_over
        else ""
    )


def amount(name: AnswerName, answer: Answer, value: float, digits: int = 3) -> str:
    """The answer's value, or another of its kind."""
    if not math.isfinite(value):
        return translate("Defeature", "unknown")
    if name == "safety_factor":
        return safety_factor(value)
    if name == "stress":
        return stress(value)
    return quantity(value, answer.unit, digits + (answer.unit == HERTZ), like=answer.value - answer.level)


def interval(name: AnswerName, answer: Answer) -> str:
    lower, upper = (amount(name, answer, end) for end in (answer.lower, answer.upper))
    if name == "safety_factor":
        ends = (answer.lower, rounded_down), (answer.upper, rounded_up)
        lower, upper = (localised(amounts.factor(end, rounding=rounding)) for end, rounding in ends)
    if not math.isfinite(answer.upper):
        return translate("Defeature", "at least {}").format(lower)
    return translate("Defeature", "{lower} to {upper}").format(lower=lower.split("\N{NBSP}")[0], upper=upper)


def is_prescribed(answer: Answer) -> bool:
    return answer.spread < amounts.EXACT


def safety_factor(value: float) -> str:
    return localised(amounts.factor(value))


def feature_safety(feature: Feature) -> str:
    return localised(amounts.feature_safety(feature))


def length(value: float) -> str:
    return quantity(value, "mm", 2)


def _in_order(result: Result) -> list[tuple[AnswerName, Answer]]:
    """A flow is given its pressure drop or its flow rate, and the other one is the news."""
    answers = ordered(result)
    return sorted(answers, key=lambda each: is_prescribed(each[1])) if result.physics == "stokes" else answers


def _figure(result: Result, name: AnswerName, answer: Answer) -> str:
    mean = mean_over(answer) * (name == "stress")
    return _with_spread(result, name, answer) + f" ({mean})" * bool(mean)


def _with_spread(result: Result, name: AnswerName, answer: Answer) -> str:
    value = amount(name, answer, answer.value)
    if is_wide(answer):
        return f"{value} ({interval(name, answer)})"
    if result.check == "failed":
        return translate("Defeature", "{} (not checked)").format(value)
    if is_prescribed(answer):
        return value
    if answer.unit == KELVIN:  # a share of °C would mean nothing
        spread = difference(
            amounts.rounded_spread(answer.spread * abs(answer.value - answer.level)), KELVIN, 2
        )
    else:
        spread = percent(amounts.rounded_spread(100 * max(answer.spread, _LEAST_SPREAD)) / 100)
    return f"{value}\N{NBSP}±\N{NBSP}{spread}"
