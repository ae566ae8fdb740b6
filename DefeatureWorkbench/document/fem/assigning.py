"""Which solids of the part have which material of an analysis."""

from collections import defaultdict
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.physics import Physics
from ...model.problem import Assignment, Material
from ...model.spelling import listed
from ..parts.references import PartBoundary, referenced
from .materials import read_card
from .members import members


class Materials(NamedTuple):
    """An analysis's general material, those of some solids, and warnings."""

    general: Material
    assignments: tuple[Assignment, ...] = ()
    warnings: tuple[str, ...] = ()


def material_objects(analysis: Any) -> list[Any]:
    return members(analysis, "MaterialCommon", "MaterialReinforced")


def read_materials(analysis: Any, boundary: PartBoundary, physics: Physics) -> Materials:
    found = material_objects(analysis)
    if physics.is_flow:  # a solid material is then that of the walls
        found = [obj for obj in found if obj.Category == "Fluid"]
    if not found:
        wanted = "fluid material" if physics.is_flow else "material"
        raise InputError(f"'{analysis.Label}' has no {wanted}. Add one to the analysis.")
    if len(found) == 1:  # FEM then does not look at its references
        return Materials(_card(found[0]), warnings=_if_on_some(found[0], boundary))
    if physics.is_flow or boundary.planar:
        raise InputError(
            f"'{analysis.Label}' has several materials ({_labels(found)}), but a "
            f"{'flow' if physics.is_flow else 'planar part'} can have only one. Keep one."
        )
    solids = defaultdict(list)
    for solid, holder in sorted(holders_of_solids(analysis, found, boundary).items()):
        solids[_card(holder)].append(solid)
    general, *others = solids
    return Materials(general, tuple(Assignment(tuple(solids[each]), each) for each in others))


def holders_of_solids(analysis: Any, found: list[Any], boundary: PartBoundary) -> dict[int, Any]:
    """Of several material objects, each solid's. One with no references is for the remaining solids."""
    general = [each for each in found if not each.References]
    if len(general) > 1:
        raise InputError(
            f"'{analysis.Label}' has several materials for the whole part ({_labels(general)}). "
            "Pick the solids of each, or keep one."
        )
    holders: dict[int, Any] = {}
    for holder in (each for each in found if each.References):
        for solid in boundary.solids(holder):
            if holders.setdefault(solid, holder) != holder:
                raise InputError(
                    f"Solid{solid} of '{boundary.part_obj.Label}' has two materials, "
                    f"{_labels([holders[solid], holder])}. Take it out of one."
                )
    remaining = [solid for solid in boundary.all_solids if solid not in holders]
    if remaining and not general:
        raise InputError(
            f"'{analysis.Label}' has no material for {listed([f'Solid{solid}' for solid in remaining])} of "
            f"'{boundary.part_obj.Label}'. Add one with no references, which is for all remaining solids."
        )
    return holders | {solid: each for each in general for solid in remaining}


def _if_on_some(holder: Any, boundary: PartBoundary) -> tuple[str, ...]:
    """A warning, if the only material seems meant for only some solids."""
    if len(boundary.all_solids) == 1 or not all(name.startswith("Solid") for _, name in referenced(holder)):
        return ()
    try:
        is_whole = boundary.solids(holder) == boundary.all_solids
    except InputError:
        is_whole = False
    said = f"'{holder.Label}' is the only material, so all solids have it, in FEM and here."
    return () if is_whole else (said,)


def _card(holder: Any) -> Material:
    return read_card(holder.Material, holder.Label)


def _labels(objects: list[Any]) -> str:
    return listed([f"'{each.Label}'" for each in objects])
