"""Gives each solid of a hand-off its material, with the user's own card and nonlinear law."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import ObjectsFem

from ...model.physics import HEAT, STOKES, THERMAL_STRESS, Physics
from ...model.problem import Material
from . import constraints
from .carrying import Carrier
from .inheriting import inherit_laws, simplified, twin_of
from .materials import write_card
from .members import members, type_of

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


def add_materials(
    copy: Any,
    solid: Any,
    carrier: Carrier,
    physics: Physics,
    expansions: Sequence[float],
    holders: Mapping[int, Any],
) -> None:
    """`holders` has the user's material object of each of their solids, and `expansions` a factor for each.

    The material with the most volume names no solids, since FEM is slow to find their cells.
    """
    groups: dict[tuple[Material, Any], list[int]] = {}
    for index, (member, factor) in enumerate(zip(carrier.body.members, expansions, strict=True)):
        material, holder = carrier.problem.material_of(member), holders.get(member)
        if holder and (holder.Material.get("Name") or holder.Label) != material.name:
            holder = None  # another has been given in its place
        if factor != 1:
            material = replace(material, expansion=factor * (material.expansion or 0))
        groups.setdefault((material, holder), []).append(index)
    volumes = [each.Volume for each in carrier.body.shape.Solids] or [1.0]
    largest = max(groups.values(), key=lambda indices: sum(volumes[each] for each in indices))
    for (material, holder), indices in groups.items():
        made = _add(copy, solid, carrier, physics, material, holder)
        if indices is not largest:
            made.References = [(solid, tuple(f"Solid{each + 1}" for each in indices))]
        if holder:
            inherit_laws(copy, made, holder)


def _add(copy: Any, solid: Any, carrier: Carrier, physics: Physics, material: Material, holder: Any) -> Any:
    label = simplified(material.name or "Material")
    if holder and type_of(holder) == "MaterialReinforced":
        made = twin_of(holder, copy)
        made.Label = label
        return made
    card = (holder.Material if holder else {}) | write_card(material)
    if physics is THERMAL_STRESS:  # a uniform temperature depends on no conductivity
        card, physics = {"ThermalConductivity": "1 W/m/K"} | card, HEAT
    carrier.notes.extend(_add_material(copy, solid, label, card, physics))
    return members(copy, "MaterialCommon")[-1]


def _add_material(analysis: Any, obj: Any, label: str, card: dict[str, str], physics: Physics) -> list[str]:
    """For the whole of an object. Returns a note, if the card lacks what FEM asks for."""
    fillers = {key: value for key, value in _PLACEHOLDERS.get(physics.name, {}).items() if not card.get(key)}
    material = constraints.add_member(analysis, ObjectsFem.makeMaterialSolid, "FemMaterial", Label=label)
    material.Category = "Fluid" if physics.is_flow else "Solid"
    material.Material = card | fillers
    if physics.is_flow:  # FEM writes no flow equation for a body that no fluid names
        material.References = [(obj, "Solid1" if obj.Shape.Solids else "Face1")]
    note = f"'{material.Label}' has placeholders, which FEM asks for and does not use: {', '.join(fillers)}."
    return [note] if fillers else []
