"""Restate what a setup file or a flag says in the terms of FEM's constraints: named faces, and forces."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.conditions import PRESCRIBED
from ...model.conditions.base import Condition
from ...model.conditions.force import Force
from ...model.conditions.pressure import Pressure
from ...model.planes import in_plane
from ...model.problem import LoadCase, Problem
from ...model.selector import Numbered, Rest, parse_selector
from ..parts.references import PartBoundary

PER_POINT = (*PRESCRIBED, "convection")  # these have no total to keep, so they carry over as they are
REST = "rest"


def beyond_fem(problem: Problem) -> Iterator[str]:
    """What an FEM analysis cannot state in any way."""
    takes_source = problem.physics == "heat" or (problem.physics == "elasticity" and problem.material.density)
    for case in problem.cases:
        if any(isinstance(value, str) for value in case.source):
            yield "its source is a formula, which FEM cannot express"
        elif any(case.source) and not takes_source:
            yield "FEM has a body force only as the weight of a solid with a density"
        for condition in case.conditions:
            if any(isinstance(value, str) for value in condition.value):
                yield f"'{condition.label}' is a formula, which FEM cannot express"
            elif problem.physics == "stokes" and condition.kind == "traction" and any(condition.value):
                yield f"'{condition.label}' is a traction on a flow, which FEM cannot express"


def in_fem_terms(case: LoadCase, problem: Problem, part: PartBoundary) -> LoadCase:
    """`rest` stays only where it also covers the faces that simplifying creates."""
    conditions = [
        replace(each, on=tuple(dict.fromkeys(name for text in each.on for name in _names(text, part))))
        for each in case.conditions
    ]
    named = {name for condition in conditions for name in condition.on}
    rest = tuple(name for name in part.all_names if name not in named)
    restated = []
    for condition in conditions:
        if REST in condition.on and condition.kind not in PER_POINT:
            condition = replace(condition, on=(*(name for name in condition.on if name != REST), *rest))
        restated.append(_without_traction(_in_space(condition), problem, part))
    source = (*case.source, 0.0) if len(case.source) == 2 else case.source
    return LoadCase(case.name, tuple(restated), source)


def _names(selector: str, part: PartBoundary) -> list[str]:
    match parse_selector(selector):
        case Rest():
            return [REST]
        case Numbered(kind, number):
            return [f"{kind}{number}"]
        case plane:
            return [f"{part.kind}{number}" for number in in_plane(plane, part.boxes)]


def _in_space(condition: Condition) -> Condition:
    """Give the vector of a planar part its z component."""
    if len(condition.value) != 2 or condition.kind == "convection":
        return condition
    return condition.of(condition.label, condition.on, (*condition.value, 0.0))


def _without_traction(condition: Condition, problem: Problem, part: PartBoundary) -> Condition:
    if condition.kind != "traction":
        return condition
    if problem.physics == "stokes":  # an open outlet
        return Pressure(condition.label, condition.on, 0.0)
    area = part.area(condition.on) * (problem.thickness if part.planar else 1)
    return Force(condition.label, condition.on, tuple(float(each or 0) * area for each in condition.value))
