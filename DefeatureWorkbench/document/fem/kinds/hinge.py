"""A hinge, which is a displacement with a cylindrical transform."""

from collections.abc import Sequence
from typing import Any

from ....model.conditions.hinge import Hinge
from ....model.errors import InputError
from ...parts.references import PartBoundary
from ..conditions import FemKind
from ..constraints import Inexpressible
from ..transforms import PolarAxes, axes_of_cylinder, give_axes
from .displacement import HINGED, add_local_displacement


def add_hinge(analysis: Any, obj: Any, faces: Sequence[str]) -> Any:
    """One transform for each axis, and one displacement."""
    boundary = PartBoundary(obj)
    if boundary.planar:
        raise Inexpressible("FEM has no hinge for a planar part.")
    groups: dict[PolarAxes, list[str]] = {}
    for name in faces:
        if (axes := axes_of_cylinder(boundary.piece(name))) is None:
            raise InputError(f"{name} is not a cylinder, so it cannot be a hinge. Pick a bore or a pin.")
        groups.setdefault(next(filter(axes.is_like, groups), axes), []).append(name)
    for axes, names in groups.items():
        give_axes(analysis, obj, names, axes)
    return add_local_displacement(analysis, obj, faces, HINGED, "Hinge")


KIND = FemKind(condition=Hinge, read={}, write=add_hinge)  # it is read as FEM's displacement
