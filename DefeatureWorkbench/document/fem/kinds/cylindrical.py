"""A displacement with a cylindrical transform."""

from collections.abc import Sequence
from typing import Any

from ....model.conditions.cylindrical import Cylindrical
from ..conditions import FemKind
from ..transforms import about_axis
from .displacement import add_local_displacement


def add_cylindrical(
    analysis: Any,
    obj: Any,
    faces: Sequence[str],
    vector: Sequence[float | None],
    axis: Sequence[float],
    point: Sequence[float],
) -> Any:
    return add_local_displacement(analysis, obj, faces, about_axis(analysis, obj, faces, vector, axis, point))


KIND = FemKind(condition=Cylindrical, read={}, write=add_cylindrical)  # it is read as FEM's displacement
