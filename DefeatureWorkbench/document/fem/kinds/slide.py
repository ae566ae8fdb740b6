"""A sliding support, which is a displacement along a normal, with a transform if that is tilted."""

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ....model.conditions.slide import Slide
from ....model.errors import InputError
from ..conditions import FemKind
from ..constraints import Inexpressible, boundary_in, marked
from ..transforms import GLOBAL_AXES, Transforms, TurnedAxes, are_parallel, give_axes
from .displacement import add_local_displacement


def add_slide(analysis: Any, obj: Any, faces: Sequence[str]) -> Any:
    """One displacement for each normal. Returns the first."""
    boundary = boundary_in(analysis, obj)
    if boundary.planar:
        raise Inexpressible("FEM has no sliding support for a planar part.")
    groups: list[tuple[Any, list[str]]] = []
    for name in faces:
        if (plane := boundary.piece(name).findPlane()) is None:
            raise InputError(f"{name} is not flat, so it cannot slide. Pick flat faces.")
        if group := next((names for normal, names in groups if are_parallel(normal, plane.Axis)), None):
            group.append(name)
        else:
            groups.append((plane.Axis, [name]))
    return [_add(analysis, obj, names, normal) for normal, names in groups][0]


def _add(analysis: Any, obj: Any, faces: Sequence[str], normal: Any) -> Any:
    # A transform also turns its neighbours' supports on the edges that they share, so it turns the least.
    nearest = max(GLOBAL_AXES, key=lambda axis: abs(axis * normal))
    rotation = FreeCAD.Rotation(nearest, normal if normal * nearest > 0 else -normal)
    if not are_parallel(nearest, normal) or Transforms(analysis, boundary_in(analysis, obj)).shared_by(faces):
        give_axes(analysis, obj, faces, TurnedAxes("", rotation))
    vector = [0.0 if component else None for component in nearest]
    return marked(add_local_displacement(analysis, obj, faces, vector, "Slide"))


KIND = FemKind(condition=Slide, read={}, write=add_slide)  # it is read as FEM's displacement
