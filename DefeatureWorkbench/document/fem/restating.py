"""Restate what a setup file or a flag says in the terms of FEM's constraints: named faces, and 3D vectors."""

from dataclasses import replace
from typing import Any

from ...model.planes import in_plane
from ...model.problem import LoadCase
from ...model.selector import Numbered, Rest, parse_selector
from ..parts.references import PartBoundary

REST = "rest"


def in_fem_terms(case: LoadCase, part: PartBoundary) -> LoadCase:
    """`rest` stays only where it also covers the faces that simplifying creates."""
    conditions = [
        replace(each, on=tuple(dict.fromkeys(name for text in each.on for name in _names(text, part))))
        for each in case.conditions
    ]
    named = {name for condition in conditions for name in condition.on}
    rest = tuple(name for name in part.all_names if name not in named)
    restated = []
    for condition in conditions:
        if REST in condition.on and not condition.holds:
            condition = replace(condition, on=(*(name for name in condition.on if name != REST), *rest))
        fields = {name: _in_space(value) for name, value in condition.given.items()}
        restated.append(replace(condition, **fields))
    return LoadCase(case.name, tuple(restated), _in_space(case.source))


def _names(selector: str, part: PartBoundary) -> list[str]:
    match parse_selector(selector):
        case Rest():
            return [REST]
        case Numbered(kind, number):
            return [f"{kind}{number}"]
        case plane:
            return [f"{part.kind}{number}" for number in in_plane(plane, part.boxes)]


def _in_space(value: Any) -> Any:
    """Gives the vector of a planar part its z component."""
    return (*value, 0.0) if isinstance(value, tuple) and len(value) == 2 else value
