"""FEM's fixed and displacement constraints."""

from collections.abc import Sequence
from typing import Any

import FreeCAD
import ObjectsFem

from ....model.conditions.displacement import Displacement
from ....model.errors import InputError
from ....model.translatable import QT_TRANSLATE_NOOP
from ..conditions import AnalysedPart, FemKind, Offer, refusal, without_bending
from ..constraints import add_member


def add_fixed(analysis: Any, obj: Any, faces: Sequence[str]) -> Any:
    return add_member(analysis, ObjectsFem.makeConstraintFixed, "Fixed", References=[(obj, tuple(faces))])


def add_displacement(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None]) -> Any:
    """None leaves that component free. All zeros make a fixed constraint."""
    if tuple(vector) == (0, 0, 0):
        return add_fixed(analysis, obj, faces)
    constraint = add_member(
        analysis, ObjectsFem.makeConstraintDisplacement, "Displacement", References=[(obj, tuple(faces))]
    )
    for axis, component in zip("xyz", vector, strict=True):
        setattr(constraint, f"{axis}Free", component is None)
        setattr(constraint, f"{axis}Displacement", component or 0.0)
    return constraint


def _read_fixed(constraint: Any, part: AnalysedPart) -> Displacement:
    return Displacement(constraint.Label, part.boundary.names(constraint), (0.0, 0.0, 0.0))


def _read(constraint: Any, part: AnalysedPart) -> Displacement:
    on = part.boundary.names(constraint)
    if not all(getattr(constraint, f"rot{axis}Free") for axis in "xyz"):
        raise refusal(constraint, "prescribes a rotation", "Leave its rotations free.")
    if constraint.useFlowSurfaceForce:
        raise refusal(constraint, "takes its force from a flow", "Use a pressure instead.")
    if any(getattr(constraint, f"has{axis}Formula") for axis in "XYZ"):
        raise refusal(constraint, "has an Elmer formula", "Enter numbers, or use a setup file.")
    vector = tuple(
        None if getattr(constraint, f"{axis}Free") else getattr(constraint, f"{axis}Displacement").Value
        for axis in "xyz"
    )
    if vector == (None, None, None):
        raise InputError(f"'{constraint.Label}' leaves every direction free. Prescribe one, or suppress it.")
    without_bending(constraint, FreeCAD.Vector(*(component or 0 for component in vector)), part.boundary)
    return Displacement(constraint.Label, on, vector)


_FIXED = Offer(
    "fixed",
    QT_TRANSLATE_NOOP("Defeature", "Fixed support"),
    "elasticity",
    add_fixed,
    acts_on="any",
    then="force",
)
KIND = FemKind(
    condition=Displacement,
    read={"ConstraintFixed": _read_fixed, "ConstraintDisplacement": _read},
    write=add_displacement,
    suits_any_plane=True,
    offers=(_FIXED,),
)
