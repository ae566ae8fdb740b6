"""The answers, the mass and the reactions as rows of text, for the terminal and the report."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..model.answers import Answer, Reaction
from ..model.result import Result
from .amounts import amount, interval_text, value_text, vector
from .answers import is_weakest_at_peak, ordered, place, title
from .figures import number


class AnswerRow(NamedTuple):
    """One answer, or the mass, as text."""

    title: str
    value: str
    interval: str
    where: str


class ReactionRow(NamedTuple):
    """What one support does in one load case, as text."""

    support: str
    force: str
    moment: str
    heat: str


def answer_rows(result: Result, limit: float = 1.0, has_cases: bool = False) -> Iterator[AnswerRow]:
    """A row for each answer, and one for the mass. `has_cases` says that there are several load cases."""
    has_cases = has_cases or _has_cases(result)
    for name, answer in ordered(result):
        where = [_place(result, answer), f"in '{answer.case}'" * has_cases]
        if name == "safety_factor" and is_weakest_at_peak(result):
            where[0] = place(result, answer) or ""  # its point is the stress's, in the next row
        elif answer.averaged_over:
            where.append(f"mean over {number(answer.averaged_over, 2)} mm")
        texts = value_text(answer, limit), interval_text(answer, limit), ", ".join(filter(None, where))
        yield AnswerRow(title(name), *texts)
    if result.mass is not None:
        yield AnswerRow("Mass", amount(result.mass, "kg"), "", "")


def reaction_rows(result: Result) -> Iterator[ReactionRow]:
    length = _length(result)
    for each in result.reactions:
        size = max(_size(other, length) for other in result.reactions if other.case == each.case)
        turning = max(math.hypot(*each.moment or ()), size * length)
        yield ReactionRow(
            f"{each.case}: {each.support}" if _has_cases(result) else each.support,
            "" if each.force is None else vector(each.force, "N", size),
            "" if each.moment is None else vector(each.moment, "N mm", turning),
            "" if each.heat is None else _heat(each.heat, size),
        )


def _place(result: Result, answer: Answer) -> str:
    if answer.at is None:
        return place(result, answer) or ""
    point = vector(answer.at, "mm", 10 * _length(result))
    return f"{name} at {point}" if (name := place(result, answer)) else point


def _size(reaction: Reaction, length: float) -> float:
    """As a force, or a heat."""
    force, moment = (math.hypot(*each or ()) for each in (reaction.force, reaction.moment))
    return max(force, moment / (10 * length), abs(reaction.heat or 0))


def _heat(heat: float, size: float) -> str:
    if abs(heat) <= 1e-6 * size:
        return "none"
    return f"{amount(abs(heat), 'mW')} {'in' if heat > 0 else 'out'}"


def _length(result: Result) -> float:
    return float(result.volume ** (1 / result.dimension))


def _has_cases(result: Result) -> bool:
    return len({each.case for each in result.answers.values()} | {each.case for each in result.reactions}) > 1
