"""Compares a study's inputs with the fingerprints of format 1: SHA-256 digests of rounded numbers.

A digest cannot be converted, so a study keeps its own until its next result. Every name, order and
rounding here is that of release 0.1.0, and must not follow the model.
"""

import functools
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, islice
from typing import Any

from ...model.job import Pin, Settings
from ...model.problem import Problem
from .fingerprints import Inputs, PartInputs, counted_fields, is_as_before

_PART = ("shapes", "added_faces", "ports")
_PROBLEM = ("physics", "plane", "thickness", "goal", "material", "cases")
_GOAL = ("on", "direction")
_CASE = ("source", "conditions")
_CONSTANTS = ("young", "poisson", "density", "yield_strength", "conductivity", "viscosity")
_SETTINGS = ("criterion", "extension", "mesh_size", "size_limit")
_PIN = ("label", "group", "choice")

_DECIMALS = 5  # of a coordinate, before it is cut to eight digits like any other number
_COORDINATE_DRIFT = 1e-10  # mm that saving may have moved one
_DRIFT = 1e-12  # the same for other numbers, as a share of each
_EFFORT = 5_000_000  # words to hash in the search for one digest: about a tenth of a second
_FEWEST_TRIES = 16

Word = tuple[str, str]  # a piece of the hashed text, and what it may have been before saving


class _Coordinate(float):
    """A number that was rounded to decimals first."""


def differences(digests: Mapping[str, str], inputs: Inputs) -> list[str]:
    """The names of the groups of the inputs that differ from their stored digests."""
    same = {
        "part": _is_part(inputs.part, digests.get("part", "")),
        "loads": _are_loads(inputs.loads, digests.get("loads", "")),
        "pins": _are_pins(inputs.pins, digests.get("pins", "")),
        "settings": _are_settings(inputs.settings, digests.get("settings", "")),
    }
    return [name for name in same if not same[name]]


@functools.lru_cache(maxsize=8)  # the window asks after every change
def _is_part(part: PartInputs, digest: str) -> bool:
    shapes = [
        [list(map(_Coordinate, shape.coordinates)), shape.faces, shape.length, shape.area] if shape else []
        for shape in part.shapes
    ]
    return _has_only(part, _PART) and _has_digest([shapes, [part.added_faces, part.ports]], digest)


def _are_loads(problem: Problem | None, digest: str) -> bool:
    if problem is None:
        return _has_digest(None, digest)
    goal = problem.goal and {name: getattr(problem.goal, name) for name in _GOAL}
    material = {"name": ""} | {name: getattr(problem.material, name) for name in _CONSTANTS}
    cases = [
        (case.source, [(each.kind, each.on, each.value) for each in case.conditions])
        for case in problem.cases
    ]
    return (
        _has_only(problem, _PROBLEM)
        and (problem.goal is None or _has_only(problem.goal, _GOAL))
        and all(_has_only(case, _CASE) for case in problem.cases)
        and _has_digest([[problem.physics, problem.plane, problem.thickness, goal], material, cases], digest)
    )


def _are_pins(pins: Sequence[Pin], digest: str) -> bool:
    rows = [[getattr(pin, name) for name in _PIN] for pin in pins]
    return all(_has_only(pin, _PIN) for pin in pins) and _has_digest(rows, digest)


def _are_settings(settings: Settings, digest: str) -> bool:
    row = [getattr(settings, name) for name in _SETTINGS]
    return _has_only(settings, _SETTINGS) and _has_digest(row, digest)


def _has_only(value: Any, known: Sequence[str]) -> bool:
    """Whether no field is set that a digest does not know of."""
    return all(name in known or is_as_before(value, name) for name in counted_fields(value))


def _has_digest(data: Any, digest: str) -> bool:
    """Whether the data had this digest, allowing for numbers that saving has pushed over a rounding's edge.

    That passes no edit: a text with the digest is the stored one, and each that is tried is a rounding
    of numbers within round-off of these.
    """
    words = list(_words(data))
    usual = [word for word, _ in words]
    for flipped in islice(_flips(words), max(_EFFORT // len(words), _FEWEST_TRIES)):
        text = usual.copy()
        for index in flipped:
            text[index] = words[index][1]
        if hashlib.sha256("".join(text).encode()).hexdigest() == digest:
            return True
    return False


def _flips(words: Sequence[Word]) -> Iterator[Iterable[int]]:
    """Sets of the words that may have been the other way, the likeliest first: equal numbers go together."""
    equals: dict[Word, list[int]] = defaultdict(list)
    for index, word in enumerate(words):
        if word[0] != word[1]:
            equals[word].append(index)
    yield from map(chain.from_iterable, _subsets(list(equals.values())))
    yield from _subsets(list(chain.from_iterable(equals.values())))


def _subsets(items: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def _words(data: Any) -> Iterator[Word]:
    """The data as JSON with sorted keys, in which each float is a string of eight digits."""
    if isinstance(data, float):
        drift = _COORDINATE_DRIFT if isinstance(data, _Coordinate) else _DRIFT * abs(data)
        usual, below, above = (_rounded(type(data)(data + shift)) for shift in (0.0, -drift, drift))
        yield usual, above if below == usual else below
    elif isinstance(data, tuple | list):
        yield from _enclosed("[", [("", item) for item in data], "]")
    elif isinstance(data, dict):
        yield from _enclosed("{", [(f'"{key}": ', data[key]) for key in sorted(data)], "}")
    else:
        yield (json.dumps(data),) * 2


def _enclosed(opening: str, items: Sequence[tuple[str, Any]], closing: str) -> Iterator[Word]:
    yield opening, opening
    for index, (key, item) in enumerate(items):
        yield (f", {key}" if index else key,) * 2
        yield from _words(item)
    yield closing, closing


def _rounded(number: float) -> str:
    if isinstance(number, _Coordinate):
        number = round(number, _DECIMALS)
    return f'"{number + 0.0:.8g}"'
