"""FEM's rigid body constraint."""

import math
from collections.abc import Sequence
from typing import Any

import FreeCAD
import ObjectsFem

from ....model.conditions.base import Vector
from ....model.conditions.rigid import Rigid
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint
from ..members import as_quantity, in_unit


def add_rigid(
    analysis: Any,
    obj: Any,
    faces: Sequence[str],
    point: Sequence[float],
    force: Sequence[float],
    moment: Sequence[float],
    shift: Sequence[float | None],
    turn: Sequence[float | None],
) -> Any:
    """The turn is in degrees."""
    body = add_constraint(analysis, ObjectsFem.makeConstraintRigidBody, "RigidBody", obj, faces)
    body.ReferenceNode = FreeCAD.Vector(*point)
    body.Displacement = FreeCAD.Vector(*(each or 0.0 for each in shift))
    if (about := FreeCAD.Vector(*(each or 0.0 for each in turn))).Length:
        body.Rotation = FreeCAD.Rotation(about, about.Length)
    for motion, name, unit, loads, values in (
        ("Translational", "Force", "N", force, shift),
        ("Rotational", "Moment", "N*mm", moment, turn),
    ):
        for axis, load, value in zip("XYZ", loads, values, strict=True):
            setattr(
                body, f"{motion}Mode{axis}", "Constraint" if value is not None else "Load" if load else "Free"
            )
            setattr(body, f"{name}{axis}", as_quantity(load, unit))
    return body


def _read(body: Any, part: AnalysedPart) -> Rigid:
    shifts, turns = (
        [getattr(body, f"{each}Mode{axis}") for axis in "XYZ"] for each in ("Translational", "Rotational")
    )
    return Rigid(
        body.Label,
        part.boundary.names(body),
        point=tuple(body.ReferenceNode),
        force=_loads(body, "Force", "N", shifts),
        moment=_loads(body, "Moment", "N*mm", turns),
        shift=_prescribed(body.Displacement, shifts),
        turn=_prescribed(_turn(body, turns), turns),
    )


def _loads(body: Any, name: str, unit: str, modes: Sequence[str]) -> Vector:
    loads = (in_unit(getattr(body, f"{name}{axis}"), unit) for axis in "XYZ")
    return tuple(load if mode == "Load" else 0.0 for load, mode in zip(loads, modes, strict=True))


def _prescribed(vector: Any, modes: Sequence[str]) -> Vector:
    return tuple(each if mode == "Constraint" else None for each, mode in zip(vector, modes, strict=True))


def _turn(body: Any, modes: Sequence[str]) -> Any:
    """FEM turns by the whole angle, about what the prescribed directions have of the axis."""
    axis = FreeCAD.Vector(*(each or 0.0 for each in _prescribed(body.Rotation.Axis, modes)))
    return axis.normalize() * math.degrees(body.Rotation.Angle) if axis.Length > 1e-12 else FreeCAD.Vector()


KIND = FemKind(condition=Rigid, read={"ConstraintRigidBody": _read}, write=add_rigid, carry=Carrier.total)
