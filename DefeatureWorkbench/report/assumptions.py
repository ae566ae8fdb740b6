"""What a result rests on, as pairs of a topic and its text."""

import math
import platform
import re
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import Any

from ..model.conditions.base import Condition, Entry, Value
from ..model.part import Part
from ..model.physics import PHYSICS, Physics
from ..model.problem import CONSTANTS, LoadCase, Material, Problem
from ..model.quantity import parse_quantity
from ..model.result import Result
from .amounts import ShownUnit
from .answers import judged_quantity
from .figures import number

_CRITERIA = {
    "sharp": "Local solves around each feature, whose bounds hold for it alone and up to the mesh's error. "
    "The total also counts what the features do to one another.",
    "paper": "The estimator of Antolín and Chanon. It ranks features, and takes each one alone.",
}


def assumptions(result: Result, part: Part, problem: Problem | None) -> Iterator[tuple[str, str]]:
    size, unit = ("Volume", "mm³") if result.dimension == 3 else ("Area", "mm²")
    yield size, f"{number(result.volume, 6)} {unit} in full, {number(result.simplified_volume, 6)} simplified"
    if part.ports:
        ports, plugs = (", ".join(f"Face{each}" for each in faces) for faces in (part.ports, part.plugs))
        yield "Fluid", f"In the passage that opens on {ports}" + f", plugged at {plugs}" * bool(plugs)
    if problem is None or result.criterion is None:
        return
    physics = PHYSICS[problem.physics]
    yield "Physics", physics.description
    if result.dimension == 2:
        plane = f", in plane {problem.plane}" if physics.has_plane else ""
        yield "Planar part", f"{number(problem.thickness, 4)} mm thick{plane}"
    yield "Material", _material(problem.material, physics)
    if len(problem.cases) > 1:
        yield "Load cases", "Each answer, each feature and the total error show their own worst case"
    if problem.goal is not None:
        along = f", along {_values(problem.goal.direction)}" if problem.goal.direction else ""
        what = f"rise of the {physics.goal}" if physics.is_relative else physics.goal
        yield "Percentages", f"Of the {what} on {', '.join(problem.goal.on)}{along}"
    elif judged := judged_quantity(result):
        yield "Percentages", f"Of the full part's {judged}"
    else:
        yield (
            "Percentages",
            "The error's energy norm, as a share of the solution's. A local stress can change more.",
        )
    yield "Method", _CRITERIA[result.criterion]


def load_rows(problem: Problem) -> Iterator[tuple[str, str, str, str]]:
    """For each support and load: its letter, its case if there are several, its name, and what it is."""
    physics, has_cases = PHYSICS[problem.physics], len(problem.cases) > 1
    for letter, case, condition in lettered(problem):
        name = "" if condition.label.startswith("--") else condition.label  # a flag only repeats what it is
        yield letter, case.name * has_cases, name, described(condition)
    for case in problem.cases:
        if any(case.source):
            amount = f"{_values(case.source)} {_typeset(physics.source.unit)}"
            text = f"{amount} in the whole part{_as_weight(case.source, problem.material)}"
            yield "", case.name * has_cases, physics.source_name, text


def _as_weight(source: Sequence[Value], material: Material) -> str:
    numbers = [each for each in source if not isinstance(each, str)]
    if not material.density or len(source) < 2 or len(numbers) < len(source):
        return ""
    return f", which is its weight at {number(math.hypot(*numbers) / material.density / 1e3)} m/s²"


def described(condition: Condition) -> str:
    """A condition in one line, such as "Force of (0; 0; -100) N on Face3"."""
    amounts = {name: _amount(condition.given[name], entry) for name, entry in condition.entries().items()}
    if condition.wording_at_zero and all(value == 0 for value in condition.value):
        what = condition.wording_at_zero
    elif condition.wording:
        what = condition.wording.format(**amounts)
    else:
        what = condition.kind.replace("_", " ").capitalize()
        what += f" of {' and '.join(amounts.values())}" if amounts else ""
    return f"{what} on {', '.join('all the rest' if each == 'rest' else each for each in condition.on)}"


def lettered(problem: Problem) -> Iterator[tuple[str, LoadCase, Condition]]:
    """The conditions of all cases, each with the letter that marks it in pictures."""
    pairs = ((case, condition) for case in problem.cases for condition in case.conditions)
    for index, (case, condition) in enumerate(pairs):
        yield ascii_uppercase[index % 26] * (1 + index // 26), case, condition


def versions() -> str:
    from importlib import metadata

    import FreeCAD
    import Part

    from .. import __version__

    found = [
        f"Defeature {__version__}",
        f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}",
        f"OCCT {Part.OCC_VERSION}",
        f"Python {platform.python_version()}",
    ]
    for package in ("gmsh", "scikit-fem", "scipy", "numpy"):
        found += [f"{package} {each.version}" for each in metadata.distributions(name=package)][:1]
    return ", ".join(found)


def _material(material: Material, physics: Physics) -> str:
    values = []
    for field, constant in CONSTANTS.items():
        if field in physics.needs + physics.may_use and (value := getattr(material, field)) is not None:
            unit = constant.customary_unit
            amount = number(value * (1 / parse_quantity(f"1 {unit}", constant.dimension)), 4)
            values.append(f"{constant.short or constant.words} {amount} {unit}".strip())
    return f"{material.name}: {', '.join(values)}" if material.name else ", ".join(values)


def _amount(value: Any, entry: Entry) -> str:
    unit = entry.dimension.unit
    if isinstance(value, int | float):
        shown = ShownUnit.suiting(unit, value)
        value, unit = round(shown.of(value), 9) if shown.zero else shown.of(value), shown.name
    return f"{_values(value if entry.is_vector else [value])} {_typeset(unit)}".strip()


def _typeset(unit: str) -> str:
    """mW/mm^2/K as mW/(mm² K)."""
    return re.sub("/(.+)/(.+)", r"/(\1 \2)", unit).replace("^2", "²").replace("^3", "³")


def _values(values: Sequence[Value | None]) -> str:
    texts = [
        "free" if value is None else value if isinstance(value, str) else number(value or 0.0, 6)
        for value in values
    ]
    return texts[0] if len(texts) == 1 else f"({'; '.join(texts)})"
