"""What a result rests on, as pairs of a topic and its text."""

import platform
from collections.abc import Iterator, Sequence
from string import ascii_uppercase

from ..model.conditions import UNITS
from ..model.conditions.base import Condition, Value
from ..model.problem import LoadCase, Material, Problem
from ..model.result import Result
from .figures import number, readable_unit

_PHYSICS = {
    "elasticity": "Linear static elasticity: small displacements, one isotropic material",
    "heat": "Steady heat conduction in one isotropic material",
    "stokes": "Steady Stokes flow: incompressible, and slow enough to neglect inertia",
}
_CRITERIA = {
    "sharp": "Local solves around each feature. Their bounds hold for a feature, or a group of close ones, "
    "taken alone, and up to the mesh's error. The total combines them, and is an estimate. "
    "The column Paper is the estimator of Antolín and Chanon, which usually overestimates.",
    "paper": "The estimator of Antolín and Chanon. It ranks features, and usually overestimates their error.",
}
_AT_REST = {"displacement": "Fixed", "velocity": "No slip"}
# A field of Material: its name, and a factor into the unit that data sheets use.
_MATERIAL = {
    "young": ("Young's modulus", 1e-3, " GPa"),
    "poisson": ("Poisson's ratio", 1, ""),
    "density": ("density", 1e12, " kg/m³"),
    "yield_strength": ("yield strength", 1, " MPa"),
    "conductivity": ("conductivity", 1, " W/(m K)"),
    "viscosity": ("viscosity", 1e6, " Pa s"),
}
_USED = {
    "elasticity": ("young", "poisson", "density", "yield_strength"),
    "heat": ("conductivity",),
    "stokes": ("viscosity", "density"),
}


def assumptions(result: Result, problem: Problem | None) -> Iterator[tuple[str, str]]:
    size, unit = ("Volume", "mm³") if result.dimension == 3 else ("Area", "mm²")
    yield size, f"{number(result.volume, 6)} {unit} in full, {number(result.simplified_volume, 6)} simplified"
    if problem is None or result.criterion is None:
        return
    yield "Physics", _PHYSICS[problem.physics]
    if result.dimension == 2:
        plane = f", in plane {problem.plane}" if problem.physics == "elasticity" else ""
        yield "Planar part", f"{number(problem.thickness, 4)} mm thick{plane}"
    yield "Material", _material(problem.material, _USED[problem.physics])
    named = "{case}: {label}" if len(problem.cases) > 1 else "{label}"
    for letter, case, condition in lettered(problem):
        yield f"{letter}. {named.format(case=case.name, label=condition.label)}", _condition(condition)
    for case in problem.cases:
        if any(case.source):
            label, unit = ("Body heat", "mW/mm³") if problem.physics == "heat" else ("Body force", "N/mm³")
            yield named.format(case=case.name, label=label), f"{_values(case.source)} {unit}"
    if len(problem.cases) > 1:
        yield "Load cases", "Totals are of the case with the largest error. Each feature shows its own worst"
    if problem.goal is not None:
        along = f", along {_values(problem.goal.direction)}" if problem.goal.direction else ""
        what = "rise of the mean temperature" if problem.physics == "heat" else "mean displacement"
        yield "Percentages", f"Of the {what} on {', '.join(problem.goal.on)}{along}"
    else:
        yield (
            "Percentages",
            "The error's energy norm, as a share of the solution's. A local stress can change more.",
        )
    yield "Method", _CRITERIA[result.criterion]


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


def _material(material: Material, fields: Sequence[str]) -> str:
    values = [
        f"{words} {number(getattr(material, field) * factor, 4)}{unit}"
        for field, (words, factor, unit) in _MATERIAL.items()
        if field in fields and getattr(material, field) is not None
    ]
    return f"{material.name}: {', '.join(values)}" if material.name else ", ".join(values)


def _condition(condition: Condition) -> str:
    where = ", ".join("all the rest" if selector == "rest" else selector for selector in condition.on)
    if condition.kind in _AT_REST and all(value == 0 for value in condition.value):
        return f"{_AT_REST[condition.kind]} on {where}"
    if condition.kind == "convection":
        film, ambient = (_values([value]) for value in condition.value)
        return f"Convection of {film} mW/(mm² K) to {ambient} K on {where}"
    values, unit = condition.value, UNITS[condition.kind].replace("^2", "²")
    if condition.kind == "pressure" and isinstance(pressure := values[0], int | float):
        factor, unit = readable_unit(unit, abs(pressure))
        values = (pressure * factor,)
    return f"{condition.kind.capitalize()} of {_values(values)} {unit} on {where}"


def _values(values: Sequence[Value | None]) -> str:
    texts = [
        "free" if value is None else value if isinstance(value, str) else number(value or 0.0, 6)
        for value in values
    ]
    return texts[0] if len(texts) == 1 else f"({'; '.join(texts)})"
