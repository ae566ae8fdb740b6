"""FEM's gmsh mesh object, with finer cells at the features that came back."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import Any

import Fem
import ObjectsFem

from ...model.handover import MeshAdvice
from .body import HandedBody
from .members import members
from .record import Record


def add_mesh(analysis: Any, obj: Any, size: float | None) -> Any:
    """A gmsh mesh of second order, not yet computed."""
    mesh = ObjectsFem.makeMeshGmsh(analysis.Document, "Mesh")
    mesh.Shape = obj
    mesh.ElementOrder = "2nd"
    mesh.HighOrderOptimize = "Optimization"  # CalculiX stops at a curved cell that is inside out
    mesh.CoherenceMesh = False  # merging the nodes of a tiny edge would turn its cells inside out
    mesh.CharacteristicLengthMax = size or 0.0
    analysis.addObject(mesh)
    return mesh


def settings_for(advice: MeshAdvice) -> dict[str, bool | float | str]:
    """The mesh object's properties."""
    return {
        "CharacteristicLengthMax": advice.largest,
        "CharacteristicLengthMin": advice.smallest,
        "Algorithm2D": advice.algorithm,
        "Algorithm3D": "HXT" if advice.by_hxt else "Automatic",
        "SecondOrderLinear": advice.is_straight,
    }


def updated_mesh(analysis: Any, solid: Any, before: Record, after: Record) -> Any:
    """The analysis's gmsh mesh, with the settings that the user has not changed. A missing one is made.

    None if the user has put another kind of mesh in its place.
    """
    found = members(analysis, "FemMeshGmsh")
    if not found and any(is_mesh_of(each, solid) for each in analysis.Group):
        return None
    mesh = found[0] if found else add_mesh(analysis, solid, None)
    for name, value in after.mesh_settings.items():
        now, given = getattr(mesh, name), before.mesh_settings.get(name)
        if not found or now == given or (isinstance(given, float) and math.isclose(now.Value, given)):
            setattr(mesh, name, value)
    if before.digest != after.digest:
        mesh.FemMesh = Fem.FemMesh()
    return mesh


def is_mesh_of(obj: Any, solid: Any) -> bool:
    return bool(obj.isDerivedFrom("Fem::FemMeshObject") and getattr(obj, "Shape", None) == solid)


def add_regions(mesh: Any, body: HandedBody, advice: MeshAdvice, features: Mapping[int, str]) -> list[Any]:
    """One for each size of cell, the finest last: at a vertex that two share, the later one holds."""
    regions = []
    for size, alike in groupby(advice.fine, key=lambda each: each.size):
        first, *others = fine = list(alike)
        region = ObjectsFem.makeMeshRegion(mesh.Document, mesh, size)
        place = features[first.feature] if first.feature else "uneven loads"
        region.Label = f"Fine at {place}" + f" and {len(others)} more" * bool(others)
        faces = dict.fromkeys(face for each in fine for face in each.faces)
        region.References = [(mesh.Shape, body.names(list(faces)))]
        region.Visibility = False
        regions.append(region)
    return regions
