"""Make an FEM analysis and its members, and give it a material and a thickness."""

from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD
import ObjectsFem
import Part

from ...model.errors import InputError
from ..parts.references import PartBoundary, leads_to, links_to, owner
from .materials import is_fluid, library_entry
from .members import in_unit, members


class Inexpressible(InputError):
    """FEM's constraints cannot state a condition in this analysis. An object of Defeature's own can."""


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
    material.Category = "Fluid" if is_fluid(entry) else "Solid"
    material.Material = entry.Properties
    material.UUID = entry.UUID
    material.Label = entry.Name
    return material


def _general_material(analysis: Any) -> Any:
    """The material object of the solids that no other names. A lone one is that, whatever it refers to."""
    found = members(analysis, "MaterialCommon")
    is_lone = len(found) == 1 and not is_added(found[0])
    return next((each for each in found if is_lone or not each.References), None)


def _material_for(analysis: Any, solids: Sequence[str], obj: Any) -> Any:
    """The material object of just these solids. The others give them up."""
    boundary, found = boundary_in(analysis, obj), members(analysis, "MaterialCommon")
    wanted = set(boundary.solid_numbers(solids))
    if len(found) == 1 and not is_added(found[0]) and wanted != set(boundary.all_solids):
        found[0].References = []  # alone, it was for the whole part
    own = None
    for each in (each for each in found if each.References):
        if (has := set(boundary.solids(each))) <= wanted and own is None:
            own = each
        elif has & wanted and (rest := [f"Solid{number}" for number in sorted(has - wanted)]):
            each.References = links_to(obj, rest)
        elif has & wanted:
            analysis.Document.removeObject(each.Name)
    own = own or marked(add_member(analysis, ObjectsFem.makeMaterialSolid, "FemMaterial"))
    own.References = links_to(obj, solids)
    return own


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
    boundary.solids(section)  # refuses one that is on only some of the part
    if section.Thickness.Value <= 0:
        raise InputError(f"The thickness in '{section.Label}' is not above 0. Enter the part's thickness.")
    return in_unit(section.Thickness, "mm")


def add_member(analysis: Any, make: Callable[[Any, str], Any], name: str, **properties: Any) -> Any:
    member = make(analysis.Document, name)
    for key, value in properties.items():
        setattr(member, key, value)
    analysis.addObject(member)
    return member


def add_constraint(
    analysis: Any, make: Callable[[Any, str], Any], name: str, obj: Any, on: Sequence[str], **properties: Any
) -> Any:
    """A member that refers to some elements of the part `obj`."""
    return add_member(analysis, make, name, References=links_to(obj, on), **properties)


def add_guide(analysis: Any, name: str, start: Sequence[float], direction: Sequence[float]) -> Any:
    """A hidden line. FEM keeps a direction or an axis only as a link to a shape."""
    point = FreeCAD.Vector(*start)
    guide = analysis.Document.addObject("Part::Feature", name)
    guide.Shape = Part.makeLine(point, point + unit_vector(direction))
    guide.Visibility = False
    guide.purgeTouched()
    analysis.addObject(guide)
    return guide


def unit_vector(direction: Sequence[float]) -> Any:
    if not any(direction):
        raise InputError("The axis has no direction. Give at least one of its components.")
    return FreeCAD.Vector(*direction).normalize()


def marked(member: Any) -> Any:
    """Notes on a member that Defeature has added it for a purpose that FEM has no word for."""
    member.addProperty("App::PropertyBool", "AddedByDefeature", "Defeature", hidden=True)
    member.AddedByDefeature = True
    return member


def is_added(member: Any) -> bool:
    return bool(getattr(member, "AddedByDefeature", False))


def meshed_objects(analysis: Any) -> list[Any]:
    shapes = (getattr(mesh, "Shape", None) for mesh in members(analysis, "FemMesh"))
    return [owner(obj) for obj in shapes if obj is not None]


def boundary_in(analysis: Any, part_obj: Any) -> PartBoundary:
    """The part, as this analysis refers to it."""
    return PartBoundary(part_obj, is_meshed=any(leads_to(obj, part_obj) for obj in meshed_objects(analysis)))
