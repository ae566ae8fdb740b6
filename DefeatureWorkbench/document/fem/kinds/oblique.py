"""A displacement with a rectangular transform."""

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ....model.conditions.oblique import Oblique
from ....model.errors import InputError
from ..conditions import FemKind
from ..constraints import unit_vector
from ..transforms import TurnedAxes, are_parallel, give_axes
from .displacement import add_local_displacement


def add_oblique(
    analysis: Any,
    obj: Any,
    faces: Sequence[str],
    vector: Sequence[float | None],
    x_axis: Sequence[float],
    y_axis: Sequence[float],
) -> Any:
    x, y = unit_vector(x_axis), unit_vector(y_axis)
    if are_parallel(x, y):
        raise InputError("The x axis and the y axis are parallel. Give two that span a plane.")
    give_axes(analysis, obj, faces, TurnedAxes("", FreeCAD.Rotation(x, y, x.cross(y), "XYZ")))
    return add_local_displacement(analysis, obj, faces, vector)


KIND = FemKind(condition=Oblique, read={}, write=add_oblique)  # it is read as FEM's displacement
