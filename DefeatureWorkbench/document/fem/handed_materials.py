"""Gives each solid of a hand-off its material, with the user's own card and nonlinear law."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...model.physics import HEAT, THERMAL_STRESS, Physics
from ...model.problem import Material
from . import constraints
from .carrying import Carrier
from .inheriting import inherit_laws, simplified, twin_of
from .materials import write_card
from .members import members, type_of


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
    carrier.notes.extend(constraints.add_material(copy, solid, label, card, physics))
    return members(copy, "MaterialCommon")[-1]
