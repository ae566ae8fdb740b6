"""The materials in a setup file: the general one, and those of its [[solid]] entries."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .. import quantity as q
from ..errors import InputError
from ..materials import MaterialChoice
from ..problem import CONSTANTS, Material
from ..solids import SolidNames
from ..spelling import quote
from ..tables import Table, as_list, place, table
from .keys import SOLID_KEYS, TOP_KEYS
from .values import number, positive, solid_numbers

Library = Callable[[str], Material]

_IMPOSSIBLE_DENSITY = 100.0  # t/mm³; a problem without dimensions stays below it
_IMPOSSIBLE_EXPANSION = 0.01  # 1/K; ten times that of any solid


def read_materials(top: Table, library: Library | None, solids: SolidNames) -> MaterialChoice:
    own: dict[int, Material] = {}
    for index, data in enumerate(as_list(top.get("solid", [])), start=1):
        with place(f"solid {index}"):
            entry = table(data, SOLID_KEYS, TOP_KEYS)
            if "material" in entry:
                numbers = solid_numbers(entry.get("on", []), solids)
                own |= dict.fromkeys(numbers, _material(entry["material"], library))
    if own and "material" not in top:
        return MaterialChoice(None, own)
    return MaterialChoice(_material(top.get("material", {}), library), own)


def _material(data: Any, library: Library | None) -> Material:
    with place("material"):
        entry = table({"name": data} if isinstance(data, str) else data, ("name", *CONSTANTS), TOP_KEYS)
        material = Material()
        if "name" in entry:
            if library is None:
                raise InputError(
                    "FreeCAD's material library is not at hand. Give the properties, with no name."
                )
            material = library(str(entry.pop("name")))
        properties: dict[str, Any] = {}
        for name, value in entry.items():
            with place(name):
                read = {"poisson": _poisson, "density": _density, "expansion": _expansion}.get(name, positive)
                properties[name] = read(value, CONSTANTS[name].dimension)
        return replace(material, **properties)


def _density(data: Any, dimension: q.Dimension) -> float:
    value = positive(data, dimension)
    if value >= _IMPOSSIBLE_DENSITY:
        raise InputError(f'A bare number is in t/mm^3, where steel has 7.85e-9. Write "{value:g} kg/m^3".')
    return value


def _poisson(data: Any, dimension: q.Dimension) -> float:
    value = number(data, dimension)
    if not -1 < value < 0.5:
        raise InputError(f"It is {quote(data)}. Give a value above -1 and below 0.5.")
    return value


def _expansion(data: Any, dimension: q.Dimension) -> float:
    """It may be zero, and some materials shrink when they warm."""
    value = number(data, dimension)
    if abs(value) >= _IMPOSSIBLE_EXPANSION:
        raise InputError(f'It is {value:g} for each K, where steel has 12e-6. Write it like "12 um/m/K".')
    return value
