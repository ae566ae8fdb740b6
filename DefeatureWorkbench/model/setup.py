"""The setup file: a problem in TOML, for work without an FEM analysis."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import quantity as q
from .conditions import KINDS
from .conditions.base import Condition, Entry, Value
from .errors import InputError
from .part import Point
from .paths import PathLike
from .physics import PHYSICS, Physics
from .problem import CONSTANTS, Goal, LoadCase, Material, Problem
from .selector import split_selectors
from .spelling import either, quote
from .tables import Table, choice, listed, place, read_toml, table

VERSION = 1

Library = Callable[[str], Material]

_CASE_KEYS = ("boundary", "source", "gravity")
_TOP_KEYS = ("version", "physics", "material", "plane", "thickness", "goal", "case", *_CASE_KEYS)
_IMPOSSIBLE_DENSITY = 100.0  # t/mm³; a problem without dimensions stays below it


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
                names = either(f'"{name}"' for name in PHYSICS)
                raise InputError(f"It is missing. Add physics = {names} at the top.")
            physics = PHYSICS[choice(top["physics"], PHYSICS)]
        with place("material"):
            material = material or _material(top.get("material", {}), library)
            if lacking := [name for name in physics.needs if getattr(material, name) is None]:
                raise InputError(f"It lacks {' and '.join(lacking)}. Add that under [material].")
        with place("plane"):
            plane = choice(top.get("plane", "stress"), ("stress", "strain"))
        with place("thickness"):
            thickness = _positive(top.get("thickness", 1.0), q.LENGTH)
        with place("goal"):
            goal = _goal(top["goal"]) if "goal" in top else None
        return Problem(physics.name, material, _cases(top, physics, material), plane, thickness, goal)


def _material(data: Any, library: Library | None) -> Material:
    entry = table({"name": data} if isinstance(data, str) else data, ("name", *CONSTANTS), _TOP_KEYS)
    material = Material()
    if "name" in entry:
        if library is None:
            raise InputError("FreeCAD's material library is not at hand. Give the properties, with no name.")
        material = library(str(entry.pop("name")))
    properties: dict[str, Any] = {}
    for name, value in entry.items():
        with place(name):
            read = {"poisson": _poisson, "density": _density}.get(name, _positive)
            properties[name] = read(value, CONSTANTS[name].dimension)
    return dataclasses.replace(material, **properties)


def _cases(top: Table, physics: Physics, material: Material) -> tuple[LoadCase, ...]:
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


def _source(entry: Table, physics: Physics, material: Material) -> tuple[Value, ...]:
    source: tuple[Value, ...] = ()
    with place("source"):
        if "source" in entry:
            items = _components(entry["source"]) if physics.is_vector else [entry["source"]]
            source = tuple(_value(item, physics.source) for item in items)
    if "gravity" not in entry:
        return source
    with place("gravity"):
        if physics.source != q.FORCE_PER_VOLUME:
            raise InputError(f"It has no effect on {physics.subject}. Leave it out.")
        if material.density is None:
            raise InputError("It needs a density. Add one under [material].")
        weight = [material.density * item for item in _point(entry["gravity"], q.ACCELERATION)]
    return tuple(
        f"({own}) + {extra!r}" if isinstance(own, str) else own + extra
        for own, extra in zip((*source, 0.0, 0.0, 0.0), weight, strict=False)
    )


def _conditions(parent: Table, physics: Physics, prefix: str = "") -> tuple[Condition, ...]:
    conditions = []
    for number, data in enumerate(listed(parent.get("boundary", [])), start=1):
        with place(f"boundary {number}"):
            entry = table(data, ("on", "name", *KINDS), _TOP_KEYS)
            label = str(entry.pop("name", f"{prefix}boundary {number}"))
            on = _selectors(entry.pop("on", []))
            allowed = f"For {physics.name}, give one of: {', '.join(physics.kinds)}."
            if not entry:
                raise InputError(f"It sets nothing. {allowed}")
            if len(entry) > 1 and any(_leaves_nothing_free(KINDS[kind]) for kind in entry):
                raise InputError(f"It sets {' and '.join(entry)} on the same faces. Keep one.")
            for kind, value in entry.items():
                with place(kind):
                    if kind not in physics.kinds:
                        raise InputError(f"It belongs to another physics. {allowed}")
                    conditions.append(KINDS[kind](label, on, *_fields(value, KINDS[kind].entries())))
    return tuple(conditions)


def _leaves_nothing_free(kind: type[Condition]) -> bool:
    entries = kind.entries().values()
    return kind.prescribes and bool(entries) and not any(each.may_be_free for each in entries)


def _fields(data: Any, entries: dict[str, Entry]) -> list[Any]:
    """A kind with one field takes its value, one with several a table of them, and one with none `true`."""
    if not entries and data is not True:
        raise InputError("It takes no value. Write true, or leave it out.")
    if len(entries) < 2:
        return [_field(data, each) for each in entries.values()]
    given = table(data, entries)
    if len(given) < len(entries):
        examples = (
            f"{name} = [{each.typed_example}]" if each.is_vector else f'{name} = "{each.typed_example}"'
            for name, each in entries.items()
        )
        raise InputError(f"It is incomplete. Write {{{', '.join(examples)}}}.")
    return [_field(given[name], each) for name, each in entries.items()]


def _field(data: Any, entry: Entry) -> Any:
    def read(item: Any) -> Value | None:
        if entry.is_free(str(item)):
            return None
        return (_value if entry.may_vary else _number)(item, entry.dimension)

    return tuple(map(read, _components(data))) if entry.is_vector else read(data)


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
