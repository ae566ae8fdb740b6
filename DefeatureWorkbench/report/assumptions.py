"""What a result rests on, as pairs of a topic and its text."""

import platform
from collections.abc import Iterator, Sequence

from ..model.problem import Condition, Material, Problem, Value
from ..model.result import Result
from .figures import number

_PHYSICS = {
    "elasticity": "Linear static elasticity: small displacements, one isotropic material",
    "heat": "Steady heat conduction in one isotropic material",
    "stokes": "Steady Stokes flow: incompressible, and slow enough to neglect inertia",
}
_CRITERIA = {
    "sharp": "Local solves around each feature. Their bounds hold for a feature, or a group of close ones, "
    "taken alone, and up to the mesh's error. The total combines them, and is an estimate.",
    "paper": "The estimator of Antolín and Chanon. It ranks features, and usually overestimates their error.",
}
_UNITS = {
    "displacement": "mm",
    "velocity": "mm/s",
    "inflow": "mm/s",
    "temperature": "K",
    "force": "N",
    "traction": "MPa",
    "pressure": "MPa",
    "flux": "mW/mm²",
}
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
    for case in problem.cases:
        prefix = f"{case.name}: " if len(problem.cases) > 1 else ""
        for condition in case.conditions:
            yield prefix + condition.label, _condition(condition)
        if any(case.source):
            name, unit = ("Body heat", "mW/mm³") if problem.physics == "heat" else ("Body force", "N/mm³")
            yield prefix + name, f"{_values(case.source)} {unit}"
    if len(problem.cases) > 1:
        yield "Load cases", "Each figure is that of the worst case"
    if problem.goal is not None:
        along = f", along {_values(problem.goal.direction)}" if problem.goal.direction else ""
        yield "Percentages", f"Of the mean value on {', '.join(problem.goal.on)}{along}"
    else:
        yield (
            "Percentages",
            "The error's energy norm, as a share of the solution's. A local stress can change more.",
        )
    yield "Method", _CRITERIA[result.criterion]


def versions() -> str:
    from importlib import metadata

    import FreeCAD

    from .. import __version__

    found = [
        f"Defeature {__version__}",
        f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}",
        f"Python {platform.python_version()}",
    ]
    for package in ("pythonocc-core", "gmsh", "scikit-fem", "scipy", "numpy"):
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
    if condition.kind == "convection":
        film, ambient = (_values([value]) for value in condition.value)
        return f"Convection of {film} mW/(mm² K) to {ambient} K on {where}"
    return f"{condition.kind.capitalize()} of {_values(condition.value)} {_UNITS[condition.kind]} on {where}"


def _values(values: Sequence[Value | None]) -> str:
    texts = [
        "free" if value is None else value if isinstance(value, str) else number(value or 0.0, 6)
        for value in values
    ]
    return texts[0] if len(texts) == 1 else f"({'; '.join(texts)})"
