"""The setup file: a problem in TOML, for work without an FEM analysis."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

from . import quantity as q
from .conditions import KINDS, condition_of
from .conditions.base import Condition, Value
from .errors import InputError
from .part import Point
from .paths import PathLike
from .problem import Goal, LoadCase, Material, PhysicsName, Problem
from .selector import split_selectors
from .spelling import quote
from .tables import Table, choice, listed, place, read_toml, table

VERSION = 1

Library = Callable[[str], Material]

_CASE_KEYS = ("boundary", "source", "gravity")
_TOP_KEYS = ("version", "physics", "material", "plane", "thickness", "goal", "case", *_CASE_KEYS)
_PROPERTIES = {
    "young": q.STRESS,
    "poisson": q.NUMBER,
    "density": q.DENSITY,
    "yield_strength": q.STRESS,
    "conductivity": q.CONDUCTIVITY,
    "viscosity": q.VISCOSITY,
}
NEEDED = {"elasticity": ("young", "poisson"), "heat": ("conductivity",), "stokes": ("viscosity",)}
_KINDS: dict[PhysicsName, tuple[str, ...]] = {
    "elasticity": ("displacement", "force", "traction", "pressure"),
    "heat": ("temperature", "flux", "convection"),
    "stokes": ("velocity", "inflow", "traction", "pressure"),
}
_IMPOSSIBLE_DENSITY = 100.0  # t/mm³; a problem without dimensions stays below it
_SCALARS = {"temperature": q.TEMPERATURE, "flux": q.HEAT_FLUX, "pressure": q.STRESS, "inflow": q.SPEED}
_PRESCRIBED_VECTORS = {"displacement": q.LENGTH, "velocity": q.SPEED}


def read_setup(path: PathLike, library: Library | None = None, material: Material | None = None) -> Problem:
    """The problem in a setup file.

    `library` finds a material by its name. `material`, if given, takes the place of the file's own.
    """
    data = read_toml(Path(path))
    with place(path):
        top = table(data, _TOP_KEYS)
        if str(top.get("version", VERSION)).strip() not in (f"{VERSION}", f"{VERSION}.0"):
            raise InputError(
                f"The version is {quote(top['version'])}, but this Defeature reads version {VERSION}. "
                "Correct the file, or update Defeature."
            )
        with place("physics"):
            if "physics" not in top:
                raise InputError('It is missing. Add physics = "elasticity", "heat" or "stokes" at the top.')
            physics = choice(top["physics"], get_args(PhysicsName))
        with place("material"):
            material = material or _material(top.get("material", {}), library)
            if lacking := [name for name in NEEDED[physics] if getattr(material, name) is None]:
                raise InputError(f"It lacks {' and '.join(lacking)}. Add that under [material].")
        with place("plane"):
            plane = choice(top.get("plane", "stress"), ("stress", "strain"))
        with place("thickness"):
            thickness = _positive(top.get("thickness", 1.0), q.LENGTH)
        with place("goal"):
            goal = _goal(top["goal"]) if "goal" in top else None
        return Problem(physics, material, _cases(top, physics, material), plane, thickness, goal)


def _material(data: Any, library: Library | None) -> Material:
    entry = table({"name": data} if isinstance(data, str) else data, ("name", *_PROPERTIES), _TOP_KEYS)
    material = Material()
    if "name" in entry:
        if library is None:
            raise InputError("FreeCAD's material library is not at hand. Give the properties, with no name.")
        material = library(str(entry.pop("name")))
    properties: dict[str, Any] = {}
    for name, value in entry.items():
        with place(name):
            read = {"poisson": _poisson, "density": _density}.get(name, _positive)
            properties[name] = read(value, _PROPERTIES[name])
    return dataclasses.replace(material, **properties)


def _cases(top: Table, physics: PhysicsName, material: Material) -> tuple[LoadCase, ...]:
    """What stands outside any [[case]] holds in all of them."""
    shared = LoadCase("Setup", _conditions(top, physics), _source(top, physics, material))
    cases = []
    for number, data in enumerate(listed(top.get("case", [])), start=1):
        with place(f"case {number}"):
            entry = table(data, ("name", *_CASE_KEYS), _TOP_KEYS)
            name = str(entry.get("name", f"Case {number}"))
            conditions = shared.conditions + _conditions(entry, physics, f"{name}, ")
            cases.append(LoadCase(name, conditions, _source(top | entry, physics, material)))
    return tuple(cases) or (shared,)


def _source(entry: Table, physics: PhysicsName, material: Material) -> tuple[Value, ...]:
    source: tuple[Value, ...] = ()
    with place("source"):
        if "source" in entry and physics == "heat":
            source = (_value(entry["source"], q.HEAT_PER_VOLUME),)
        elif "source" in entry:
            source = tuple(_value(item, q.FORCE_PER_VOLUME) for item in _components(entry["source"]))
    if "gravity" not in entry:
        return source
    with place("gravity"):
        if physics == "heat":
            raise InputError("It has no effect on heat conduction. Leave it out.")
        if material.density is None:
            raise InputError("It needs a density. Add one under [material].")
        weight = [material.density * item for item in _point(entry["gravity"], q.ACCELERATION)]
    return tuple(
        f"({own}) + {extra!r}" if isinstance(own, str) else own + extra
        for own, extra in zip((*source, 0.0, 0.0, 0.0), weight, strict=False)
    )


def _conditions(parent: Table, physics: PhysicsName, prefix: str = "") -> tuple[Condition, ...]:
    conditions = []
    for number, data in enumerate(listed(parent.get("boundary", [])), start=1):
        with place(f"boundary {number}"):
            entry = table(data, ("on", "name", *KINDS), _TOP_KEYS)
            label = str(entry.pop("name", f"{prefix}boundary {number}"))
            on = _selectors(entry.pop("on", []))
            allowed = f"For {physics}, give one of: {', '.join(_KINDS[physics])}."
            if not entry:
                raise InputError(f"It sets nothing. {allowed}")
            if len(entry) > 1 and not {"temperature", "inflow"}.isdisjoint(entry):
                raise InputError(f"It sets {' and '.join(entry)} on the same faces. Keep one.")
            for kind, value in entry.items():
                with place(kind):
                    if kind not in _KINDS[physics]:
                        raise InputError(f"It belongs to another physics. {allowed}")
                    known = choice(kind, _KINDS[physics])
                    conditions.append(condition_of(label, known, on, _condition_value(known, value)))
    return tuple(conditions)


def _condition_value(kind: str, data: Any) -> tuple[Value | None, ...]:
    if kind in _SCALARS:
        return (_value(data, _SCALARS[kind]),)
    if kind in _PRESCRIBED_VECTORS:
        return tuple(
            None if str(item).strip().lower() == "free" else _value(item, _PRESCRIBED_VECTORS[kind])
            for item in _components(data)
        )
    if kind == "force":
        return tuple(_number(item, q.FORCE) for item in _components(data))
    if kind == "traction":
        return tuple(_value(item, q.STRESS) for item in _components(data))
    film = table(data, ("coefficient", "ambient"))
    if len(film) < 2:
        raise InputError('It is incomplete. Write {coefficient = "10 W/m^2/K", ambient = "293 K"}.')
    return _value(film["coefficient"], q.FILM_COEFFICIENT), _value(film["ambient"], q.TEMPERATURE)


def _goal(data: Any) -> Goal:
    entry = table(data, ("on", "direction"))
    direction = _point(entry["direction"], q.NUMBER) if "direction" in entry else None
    return Goal(_selectors(entry.get("on", [])), direction)


def _selectors(data: Any) -> tuple[str, ...]:
    if not listed(data):
        raise InputError('It names no faces. Add a line such as on = ["Face3"].')
    with place("on"):
        return tuple(selector for item in listed(data) for selector in split_selectors(str(item)))


def _components(data: Any) -> list[Any]:
    if data == 0 and not isinstance(data, bool):
        return [0, 0, 0]
    if not isinstance(data, list) or len(data) not in (2, 3):
        raise InputError(f"{quote(data)} is not a vector. Write [x, y, z], or [x, y] for a planar part.")
    return data


def _point(data: Any, dimension: q.Dimension) -> Point:
    x, y, z, *_ = [_number(item, dimension) for item in _components(data)] + [0.0]
    return x, y, z


def _value(data: Any, dimension: q.Dimension) -> Value:
    if isinstance(data, str) and not q.is_quantity(data):
        from .formula import parse_formula  # it loads numpy, which most runs can do without here

        return parse_formula(data)
    return q.parse_quantity(str(data), dimension)


def _number(data: Any, dimension: q.Dimension) -> float:
    value = _value(data, dimension)
    if isinstance(value, str):
        raise InputError(f"{quote(data)} varies from place to place. Give one value.")
    return value


def _positive(data: Any, dimension: q.Dimension) -> float:
    value = _number(data, dimension)
    if value <= 0:
        raise InputError(f"It is {quote(data)}. Give a value above 0.")
    return value


def _density(data: Any, dimension: q.Dimension) -> float:
    value = _positive(data, dimension)
    if value >= _IMPOSSIBLE_DENSITY:
        raise InputError(f'A bare number is in t/mm^3, where steel has 7.85e-9. Write "{value:g} kg/m^3".')
    return value


def _poisson(data: Any, dimension: q.Dimension) -> float:
    value = _number(data, dimension)
    if not -1 < value < 0.5:
        raise InputError(f"It is {quote(data)}. Give a value above -1 and below 0.5.")
    return value
