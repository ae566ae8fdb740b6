"""FEM's force constraint."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
import ObjectsFem
import Part

from ....model.conditions.base import Condition
from ....model.conditions.force import Force
from ....model.errors import InputError
from ...parts.references import PartBoundary, container_placement
from ..carrying import Carrier, centroid
from ..conditions import AnalysedPart, FemKind, without_bending
from ..constraints import add_member
from ..members import as_quantity, in_unit


def add_force(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float]) -> Any:
    """The total force, along global axes."""
    if not any(vector):
        raise InputError("The force is zero. Give at least one of its components.")
    constraint = add_member(
        analysis, ObjectsFem.makeConstraintForce, "Force", References=[(obj, tuple(faces))]
    )
    force = FreeCAD.Vector(*vector)
    # FEM keeps a direction only as a link to a shape: without one, it reverts to the face's normal.
    guide = analysis.Document.addObject("Part::Feature", "ForceDirection")
    guide.Shape = Part.makeLine(FreeCAD.Vector(), force / force.Length)
    guide.Visibility = False
    guide.purgeTouched()
    analysis.addObject(guide)
    constraint.Force = as_quantity(force.Length, "N")
    constraint.Direction = (guide, ["Edge1"])
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Force:
    on = part.boundary.names(constraint)
    vector = _direction(constraint, part.boundary, on[0]) * in_unit(constraint.Force, "N")
    return Force(constraint.Label, on, without_bending(constraint, vector, part.boundary))


def _direction(constraint: Any, boundary: PartBoundary, first_face: str) -> Any:
    """A unit vector. FEM's `DirectionVector` already includes `Reversed`."""
    direction = FreeCAD.Vector(constraint.DirectionVector)
    if constraint.Direction:
        guide, elements = constraint.Direction
        if any("?" in element for element in elements):
            raise InputError(f"'{constraint.Label}' has lost its direction. Edit it and pick that again.")
        # FEM takes this direction in the coordinates of the guide's container.
        direction = container_placement(guide).Rotation.multVec(direction)
    elif not boundary.planar and direction.cross(constraint.NormalDirection).Length < 1e-9:
        # FEM's stored normal does not follow a container that has been turned since.
        face = boundary.piece(first_face)
        if face.findPlane() is not None:
            direction = face.normalAt(0, 0) * direction.dot(constraint.NormalDirection)
    if not direction.Length:
        raise InputError(f"'{constraint.Label}' has no direction. Edit it and pick one.")
    return direction.normalize()


def _spread(carrier: Carrier, force: Force, old: Sequence[str], new: tuple[str, ...]) -> list[Condition]:
    """The old faces' share of the force."""
    vector = np.array(force.vector, dtype=float) * (carrier.full.area(old) / carrier.full.area(force.on))
    shift = centroid(carrier.simplified, new) - centroid(carrier.full, old)
    carrier.check_moment(force.label, np.cross(shift, vector), float(np.linalg.norm(vector)))
    return [Force(force.label, new, tuple(vector.tolist()))]


KIND = FemKind(
    condition=Force,
    read={"ConstraintForce": _read},
    write=add_force,
    carry=partial(Carrier.keep_total, spread=_spread),
)
