"""A record of a study's inputs, which is stored beside its result and tells whether they have changed.

It holds the numbers themselves, to be compared within a tolerance. Saving a document changes last digits,
and a hash of rounded numbers would change with any that lies on the edge between two roundings.
The names of the fields that go into it are a file format.
"""

import dataclasses
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...model.conditions.base import Condition
from ...model.job import Pin, Settings
from ...model.part import Tie
from ...model.problem import LoadCase, Material, Problem
from .measurements import Measurements, Projections

_TOLERANCE = 1e-8  # of a number
_ROUND_OFF = 1e-12  # of the largest number in a row: what a vector's zero component may come back as

# Any field that is not named here counts, so a new one cannot be forgotten.
_LEFT_OUT: dict[type, set[str]] = {
    Material: {"name"},
    LoadCase: {"name"},
    Problem: {"warnings"},
    Tie: {"label"},
    Measurements: {"coordinates"},  # its projections stand for them
    Pin: {"centre", "others"},  # they only find the feature again
    # The pins have a fingerprint of their own. The rest only steer the next run.
    Settings: {"pins", "tolerance", "theta", "marking", "reinserted", "whole", "max_steps", "verify_each"},
}


@dataclass(frozen=True)
class PartInputs:
    """The geometry that a study is of, and the faces that the user has picked on it."""

    shapes: tuple[Measurements | None, ...]  # the part, and the user's own simplification if any
    added_faces: tuple[str, ...]
    ports: tuple[str, ...]
    plugs: tuple[str, ...] = ()
    bonded: bool = False
    ties: tuple[Tie, ...] = ()


@dataclass(frozen=True)
class Inputs:
    """All that a study's result depends on, in the groups of which the user is told that they changed."""

    part: PartInputs
    loads: Problem | None  # None while they are incomplete
    pins: tuple[Pin, ...]
    settings: Settings


def fingerprints(inputs: Inputs) -> dict[str, str]:
    """JSON text for each group of the inputs."""
    return {name: json.dumps(_record(group), separators=(",", ":")) for name, group in vars(inputs).items()}


def differences(stored: Mapping[str, str], inputs: Inputs) -> list[str]:
    """The names of the groups of the inputs that differ from their stored fingerprints."""
    return [name for name, group in vars(inputs).items() if not _fits(stored.get(name, ""), group)]


def has_setting(stored: Mapping[str, str], name: str, value: Any) -> bool:
    """Whether the stored fingerprints were taken with this value of one setting."""
    try:
        return _agrees(json.loads(stored["settings"])[name], value)
    except (ValueError, TypeError, KeyError):
        return False


def counted_fields(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that a result depends on."""
    if isinstance(value, Condition):
        return {"kind": value.kind, "on": value.on, "value": value.value}
    left_out = next((names for cls, names in _LEFT_OUT.items() if isinstance(value, cls)), set())
    counted = {
        each.name: getattr(value, each.name)
        for each in dataclasses.fields(value)
        if each.name not in left_out
    }
    if isinstance(value, Problem):  # its sentences have labels, and a later release may reword them
        counted["as_linear"] = len(value.as_linear)
    return counted


def is_as_before(value: Any, name: str) -> bool:
    """Whether a field that is newer than the record is as the release that made the record had it."""
    if isinstance(value, Material):
        return True  # a card brings its constants unasked, so the same card now fills one more
    field = next(each for each in dataclasses.fields(value) if each.name == name)
    default = field.default_factory() if callable(field.default_factory) else field.default
    return bool(getattr(value, name) == default)


def _fits(text: str, group: Any) -> bool:
    try:
        return _agrees(json.loads(text), group)
    except (ValueError, TypeError):  # it is missing or damaged
        return False


def _record(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_record(item) for item in value]
    if dataclasses.is_dataclass(value):
        return _record(counted_fields(value))
    if isinstance(value, dict):
        return {key: _record(item) for key, item in value.items()}
    return value


def _agrees(record: Any, value: Any, slack: float = 0.0) -> bool:
    """Whether a value is the one that was recorded as this JSON data, but for round-off."""
    if isinstance(value, Projections):
        return value.agree_with(record)
    if isinstance(value, tuple | list):
        slack = _ROUND_OFF * max((abs(item) for item in value if isinstance(item, float)), default=0.0)
        same_length = isinstance(record, tuple | list) and len(record) == len(value)
        return same_length and all(_agrees(old, new, slack) for old, new in zip(record, value, strict=True))
    if dataclasses.is_dataclass(value):
        return isinstance(record, dict) and all(
            _agrees(record[name], item) if name in record else is_as_before(value, name)
            for name, item in counted_fields(value).items()
        )
    if isinstance(value, dict):
        same_keys = isinstance(record, dict) and record.keys() == value.keys()
        return same_keys and all(_agrees(record[key], item) for key, item in value.items())
    if isinstance(value, int | float) and isinstance(record, int | float):
        return math.isclose(record, value, rel_tol=_TOLERANCE, abs_tol=slack)
    return bool(record == value)
