"""Make an FEM analysis and its members, and give it a material and a thickness."""

from collections.abc import Callable, Sequence
from typing import Any

import ObjectsFem

from ...model.errors import InputError
from ...model.physics import HEAT, STOKES, Physics
from ..parts.references import PartBoundary, referenced
from .materials import is_fluid, library_entry
from .members import in_unit, members

# FEM asks for these, though steady conduction and a flow without inertia do not depend on them.
_PLACEHOLDERS = {
    HEAT.name: {
        "YoungsModulus": "1 MPa",
        "PoissonRatio": "0",
        "Density": "1000 kg/m^3",
        "SpecificHeat": "1 J/kg/K",
        "ThermalExpansionCoefficient": "0 1/K",
    },
    STOKES.name: {"Density": "1000 kg/m^3"},
}


def new_analysis(doc: Any) -> Any:
    return ObjectsFem.makeAnalysis(doc, "Analysis")


def set_material(analysis: Any, name: str, solids: Sequence[str] = (), obj: Any = None) -> Any:
    """Gives some solids of the part `obj` this material of FreeCAD's library, in place of theirs.

    With no solids, it is the material of all that have none of their own.
    """
    entry = library_entry(name)
    material = _material_for(analysis, solids, obj) if solids else _general_material(analysis)
    if material is None:
        material = add_member(analysis, ObjectsFem.makeMaterialSolid, "FemMaterial")
        material.References = [(obj, tuple(solids))] if solids else []
    material.Category = "Fluid" if is_fluid(entry) else "Solid"
    material.Material = entry.Properties
    material.UUID = entry.UUID
    material.Label = entry.Name
    return material


def _general_material(analysis: Any) -> Any:
    found = members(analysis, "MaterialCommon")
    return next((each for each in found if not each.References), found[0] if len(found) == 1 else None)


def _material_for(analysis: Any, solids: Sequence[str], obj: Any) -> Any:
    """The material object that has just these solids, if any."""
    wanted = {(obj, name) for name in solids}
    return next(
        (each for each in members(analysis, "MaterialCommon") if set(referenced(each)) == wanted), None
    )


def add_material(analysis: Any, obj: Any, label: str, card: dict[str, str], physics: Physics) -> list[str]:
    """For the whole of an object. Returns a note, if the card lacks what FEM asks for."""
    fillers = {key: value for key, value in _PLACEHOLDERS.get(physics.name, {}).items() if not card.get(key)}
    material = add_member(analysis, ObjectsFem.makeMaterialSolid, "FemMaterial", Label=label)
    material.Category = "Fluid" if physics.is_flow else "Solid"
    material.Material = card | fillers
    if physics.is_flow:  # FEM writes no flow equation for a body that no fluid names
        material.References = [(obj, "Solid1" if obj.Shape.Solids else "Face1")]
    note = f"'{material.Label}' has placeholders, which FEM asks for and does not use: {', '.join(fillers)}."
    return [note] if fillers else []


def set_thickness(analysis: Any, thickness: float) -> Any:
    section = next(iter(members(analysis, "ElementGeometry2D")), None)
    if section is None:
        section = analysis.addObject(ObjectsFem.makeElementGeometry2D(analysis.Document, name="Thickness"))[0]
    section.Thickness = thickness
    return section


def read_thickness(analysis: Any, boundary: PartBoundary) -> float:
    found = members(analysis, "ElementGeometry2D")
    if not found:
        return 1.0
    section, *others = found
    if not boundary.planar:
        raise InputError(
            f"'{section.Label}' makes this a shell analysis, which Defeature cannot model. "
            "Remove it, and use a solid or a planar face."
        )
    if others:
        raise InputError(f"'{others[0].Label}' is a second thickness. Keep one, for the whole part.")
    boundary.check_whole(section)
    if section.Thickness.Value <= 0:
        raise InputError(f"The thickness in '{section.Label}' is not above 0. Enter the part's thickness.")
    return in_unit(section.Thickness, "mm")


def add_member(analysis: Any, make: Callable[[Any, str], Any], name: str, **properties: Any) -> Any:
    member = make(analysis.Document, name)
    for key, value in properties.items():
        setattr(member, key, value)
    analysis.addObject(member)
    return member
