"""FEM's flow velocity constraint, along global axes."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.velocity import Velocity
from ....model.errors import InputError
from ..conditions import AnalysedPart, FemKind, refusal
from ..constraints import add_constraint


def add_velocity(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None]) -> Any:
    """None leaves that component free."""
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintFlowVelocity, "Velocity", obj, faces)
    for axis, component in zip("XYZ", vector, strict=True):
        setattr(constraint, f"Velocity{axis}Unspecified", component is None)
        setattr(constraint, f"Velocity{axis}", component or 0.0)
    return constraint


def velocity_components(constraint: Any) -> tuple[float | None, ...]:
    """The constraint's X, Y and Z. None is one that it does not specify."""
    given = [axis for axis in "XYZ" if not getattr(constraint, f"Velocity{axis}Unspecified")]
    if not given:
        raise InputError(f"'{constraint.Label}' specifies no velocity. Enter one, or suppress it.")
    if any(getattr(constraint, f"Velocity{axis}HasFormula") for axis in given):
        raise refusal(constraint, "has an Elmer formula", "Enter numbers, or use a setup file.")
    return tuple(getattr(constraint, f"Velocity{axis}").Value if axis in given else None for axis in "XYZ")


def _read(constraint: Any, part: AnalysedPart) -> Velocity | None:
    if constraint.NormalToBoundary:
        return None
    return Velocity(constraint.Label, part.boundary.names(constraint), velocity_components(constraint))


KIND = FemKind(
    condition=Velocity,
    read={"ConstraintFlowVelocity": _read},
    write=add_velocity,
)
