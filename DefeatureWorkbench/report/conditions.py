"""Supports and loads in words."""

import math
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import Any

from ..model import quantity as q
from ..model.conditions.base import Condition, Entry, Value
from ..model.physics import PHYSICS
from ..model.problem import LoadCase, Problem
from .amounts import ShownUnit, typeset
from .figures import number


def load_rows(problem: Problem) -> Iterator[tuple[str, str, str, str]]:
    """For each support and load: its letter, its case if there are several, its name, and what it is."""
    physics, has_cases = PHYSICS[problem.physics], len(problem.cases) > 1
    for letter, case, condition in lettered(problem):
        name = "" if condition.label.startswith("--") else condition.label  # a flag only repeats what it is
        yield letter, case.name * has_cases, name, described(condition)
    for case in problem.cases:
        if any(case.source):
            amount = f"{values_text(case.source)} {typeset(physics.source.unit)}"
            text = f"{amount} in the whole part{_as_weight(case.source, problem)}"
            yield "", case.name * has_cases, physics.source_name, text
        if case.gravity and any(case.gravity):
            gravity = values_text([each / 1e3 for each in case.gravity])
            yield "", case.name * has_cases, "Gravity", f"{gravity} m/s², on each solid by its own density"


def _as_weight(source: Sequence[Value], problem: Problem) -> str:
    numbers, density = [each for each in source if not isinstance(each, str)], problem.material.density
    if not density or len(problem.materials) > 1 or len(source) < 2 or len(numbers) < len(source):
        return ""
    return f", which is its weight at {number(math.hypot(*numbers) / density / 1e3)} m/s²"


def described(condition: Condition) -> str:
    """A condition in one line, such as "Force of (0; 0; -100) N on Face3"."""
    amounts = {name: _amount(condition.given[name], entry) for name, entry in condition.entries().items()}
    if condition.wording_at_zero and all(value == 0 for value in condition.value):
        what = condition.wording_at_zero
    elif condition.wording:
        what = _without_idle_clauses(condition).format(**amounts)
    else:
        what = condition.kind.replace("_", " ").capitalize()
        what = condition.title if condition.title.startswith(what) else what  # as "Bearing load" does
        what += f" of {' and '.join(amounts.values())}" if amounts else ""
    names = ", ".join("all the rest" if each == "rest" else each for each in condition.on)
    where = f"in {names or 'the whole part'}" if condition.acts_on == "solids" else f"on {names}"
    is_long = len(amounts) > 1 and "elasticity" in condition.physics
    return f"{what}{',' * is_long} {where}"


def _without_idle_clauses(condition: Condition) -> str:
    """After a colon, a wording lists values. Those that could have been left out are not worth reading."""
    opening, _, rest = condition.wording.partition(": ")
    entries = condition.entries()
    idle = [f"{{{name}}}" for name, value in condition.given.items() if _is_idle(value, entries[name])]
    clauses = [each for each in rest.split(", ") if each and not any(name in each for name in idle)]
    return f"{opening}: {', '.join(clauses)}" if clauses else opening


def _is_idle(value: Any, entry: Entry) -> bool:
    if isinstance(entry.if_left_out, tuple):
        return tuple(value) == entry.if_left_out[: len(value)]
    return bool(value == entry.if_left_out)


def lettered(problem: Problem) -> Iterator[tuple[str, LoadCase, Condition]]:
    """The conditions of all cases, each with the letter that marks it in pictures."""
    pairs = ((case, condition) for case in problem.cases for condition in case.conditions)
    for index, (case, condition) in enumerate(pairs):
        yield ascii_uppercase[index % 26] * (1 + index // 26), case, condition


def _amount(value: Any, entry: Entry) -> str:
    values, shown = value if entry.is_vector else [value], ShownUnit(entry.dimension.unit)
    if entry.dimension == q.MOMENT:
        shown = ShownUnit.suiting("N mm", max(map(abs, values)))
    elif isinstance(value, int | float) and entry.dimension != q.TEMPERATURE_CHANGE:  # which is not in °C
        shown = ShownUnit.suiting(shown.name, value)
    values = [_converted(each, shown) if isinstance(each, int | float) else each for each in values]
    return f"{values_text(values)} {typeset(shown.name)}".strip()


def _converted(value: float, unit: ShownUnit) -> float:
    return round(unit.of(value), 9) if unit.zero else unit.of(value)


def values_text(values: Sequence[Value | None]) -> str:
    # A turned axis or a face's centre has round-off where it should have 0.
    noise = 1e-12 * max((abs(each) for each in values if isinstance(each, int | float)), default=0.0)
    texts = [
        "free"
        if each is None
        else each
        if isinstance(each, str)
        else number(each * (abs(each) > noise) + 0.0, 6)
        for each in values
    ]
    return texts[0] if len(texts) == 1 else f"({'; '.join(texts)})"
