"""A force with a cylindrical transform."""

from collections.abc import Sequence
from typing import Any

from ....model.conditions.cylindrical_force import CylindricalForce
from ..carrying import Carrier
from ..conditions import FemKind
from ..transforms import about_axis
from .force import add_local_force


def add_cylindrical_force(
    analysis: Any,
    obj: Any,
    faces: Sequence[str],
    vector: Sequence[float],
    axis: Sequence[float],
    point: Sequence[float],
) -> Any:
    return add_local_force(analysis, obj, faces, about_axis(analysis, obj, faces, vector, axis, point))


# It is read as FEM's force.
KIND = FemKind(condition=CylindricalForce, read={}, write=add_cylindrical_force, carry=Carrier.total)
