"""FEM's centrifugal load."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem
import Part

from ....model.conditions.base import ZERO, Vector
from ....model.conditions.spin import Spin
from ....model.errors import InputError
from ...parts.references import container_placement
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint, add_guide
from ..materials import needed
from ..members import as_quantity, in_unit


def add_spin(
    analysis: Any,
    obj: Any,
    solids: Sequence[str],
    speed: float,
    axis: Sequence[float],
    point: Sequence[float],
) -> Any:
    """The speed is in turns per minute."""
    guide = add_guide(analysis, "SpinAxis", point, axis)
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintCentrif, "Spin", obj, solids)
    constraint.RotationFrequency = as_quantity(abs(speed) / 60, "Hz")
    constraint.RotationAxis = [(guide, "Edge1")]
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Spin:
    solids = part.boundary.solids(constraint)
    for solid in solids:
        needed(part.material_of(solid), "density")
    speed = 60 * in_unit(constraint.RotationFrequency, "Hz")
    return Spin(constraint.Label, part.boundary.solid_names(solids), speed, *_axis(constraint, part))


def _axis(constraint: Any, part: AnalysedPart) -> tuple[Vector, Vector]:
    """Its direction, and a point on it."""
    guide, (element, *_) = constraint.RotationAxis[0] if constraint.RotationAxis else (None, ("",))
    try:
        (edge,) = Part.getShape(guide, element, needSubElement=True).Edges if guide else []
    except (ValueError, IndexError, Part.OCCError):
        raise InputError(f"'{constraint.Label}' has no axis. Edit it and pick a straight edge.") from None
    if not isinstance(edge.Curve, Part.Line):
        part.warnings.append(
            f"The axis of '{constraint.Label}' is not a straight edge, so FEM spins the part about the "
            "global Z axis, and so does Defeature."
        )
        return (0.0, 0.0, 1.0), ZERO
    around = container_placement(guide)
    return tuple(around.Rotation.multVec(edge.Curve.Direction)), tuple(around.multVec(edge.Curve.Location))


KIND = FemKind(condition=Spin, read={"ConstraintCentrif": _read}, write=add_spin)
