"""Materials from FreeCAD's library and from the cards of FEM material objects."""

import difflib
import math
import re
from collections.abc import Mapping
from typing import Any

import FreeCAD

from ...model.errors import InputError
from ...model.physics import PHYSICS
from ...model.problem import CONSTANTS, Material, PhysicsName
from .members import in_unit

# For each field of Material, its key on a card.
_KEYS = {
    "young": "YoungsModulus",
    "poisson": "PoissonRatio",
    "density": "Density",
    "yield_strength": "YieldStrength",
    "conductivity": "ThermalConductivity",
    "viscosity": "DynamicViscosity",
    "expansion": "ThermalExpansionCoefficient",
}
_OF_ANY_SIGN = ("PoissonRatio", "ThermalExpansionCoefficient")
_NUMBER_THEN_UNIT = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?(\s*[^-+.,\d\s].*|\s+1/.+)?")
_SYNONYMS = {"aluminium": "aluminum", "titanium": "ti6al4v", "nylon": "pa6", "acrylic": "acrylicglass"}


def material_names(fluid: bool = False) -> list[str]:
    """Of the library's fluids, or of those solids that have both elastic constants."""
    needed = "DynamicViscosity" if fluid else "PoissonRatio"
    names = (
        name for name, entry in _library().items() if is_fluid(entry) == fluid and needed in entry.Properties
    )
    return sorted(names, key=str.casefold)


def library_material(name: str) -> Material:
    entry = library_entry(name)
    return read_card(entry.Properties, entry.Name)


def library_entry(name: str) -> Any:
    """The library's material of this name, in any letter case. `steel` finds `Steel-Generic`."""
    entries = {_plain(entry_name): entry for entry_name, entry in sorted(_library().items())}
    wanted = _SYNONYMS.get(_plain(name), _plain(name))
    for key in (wanted, f"{wanted}generic", f"steel{wanted}"):
        if wanted and key in entries:
            return entries[key]
    short = {key.removesuffix("generic"): entry.Name for key, entry in entries.items()}
    close = [key for key in short if wanted and wanted in key] or difflib.get_close_matches(wanted, short)
    hint = f"Did you mean {' or '.join(short[key] for key in close[:4])}?" if close else "Try steel or water."
    raise InputError(f"FreeCAD's library has no material '{name}'. {hint}")


def is_fluid(entry: Any) -> bool:
    return "DynamicViscosity" in entry.Properties


def read_card(card: Mapping[str, str], label: str) -> Material:
    values = {
        field: _read_value(card, label, _KEYS[field], constant.words, constant.dimension.unit)
        for field, constant in CONSTANTS.items()
    }
    if not values["viscosity"] and values["density"]:
        kinematic = _read_value(card, label, "KinematicViscosity", "kinematic viscosity", "mm^2/s")
        values["viscosity"] = kinematic and kinematic * values["density"]
    # FEM's editor writes 0 for what is not known, but some constants may truly be 0.
    known = {field: value for field, value in values.items() if value or _KEYS[field] in _OF_ANY_SIGN}
    return Material(name=card.get("Name") or label, **known)


def write_card(material: Material) -> dict[str, str]:
    card = {
        _KEYS[field]: f"{value:.12g} {constant.dimension.unit}".strip()
        for field, constant in CONSTANTS.items()
        if (value := getattr(material, field)) is not None
    }
    return {"Name": material.name} | card


def check_complete(material: Material, physics: PhysicsName) -> None:
    for field in PHYSICS[physics].needs:
        needed(material, field)


def needed(material: Material, field: str) -> float:
    value: float | None = getattr(material, field)
    if value is None:
        unit = ", with its unit" * (field == "expansion")
        raise InputError(
            f"The material '{material.name}' has no {CONSTANTS[field].words}. "
            f"Enter one in the material{unit}, or choose another."
        )
    return value


def _library() -> dict[str, Any]:
    import Materials

    # Most entries are only a look or a hatching.
    return {
        entry.Name: entry
        for entry in Materials.MaterialManager().Materials.values()
        if entry.Name != "None" and {"YoungsModulus", "DynamicViscosity"} & entry.Properties.keys()
    }


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _read_value(card: Mapping[str, str], label: str, key: str, words: str, unit: str) -> float | None:
    text = card.get(key, "").strip()
    if not text:
        return None
    try:
        quantity = FreeCAD.Units.Quantity(text)
    except (ValueError, OSError, FreeCAD.Base.FreeCADError):
        quantity = FreeCAD.Units.Quantity(math.nan)
    fits = quantity.Unit == FreeCAD.Units.Quantity(f"1 {unit}").Unit or quantity.Value == 0
    fits &= bool(_NUMBER_THEN_UNIT.fullmatch(text))  # FreeCAD's parser skips what it does not know
    if not (fits and math.isfinite(quantity.Value)) or (quantity.Value < 0 and key not in _OF_ANY_SIGN):
        if key == _KEYS["expansion"]:
            return None  # few analyses need it, and those say that it is missing
        form = f"a positive number with a unit such as {unit}" if unit else "a plain number"
        raise InputError(f"The {words} of the material '{label}' reads '{text}'. Enter {form}.")
    return in_unit(quantity, unit)
