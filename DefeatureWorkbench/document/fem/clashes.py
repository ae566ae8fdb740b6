"""Where CalculiX would not solve what the constraints of a handed-off analysis mean."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import Any

import FreeCAD
import numpy as np

from ..parts.references import referenced
from .members import type_of

ASKEW = 1e-3  # rad
RIGID = "ConstraintRigidBody"
HOLDING = ("ConstraintFixed", "ConstraintDisplacement", RIGID)
TURNED = ("ConstraintDisplacement", "ConstraintForce")


def clashes(written: Sequence[Sequence[Any]], shape: Any) -> Iterator[str]:
    """A warning for each. `written` has the members that stand for each condition.

    Constraints that meet share the nodes where they do.
    """
    for one, other in (pair for both in permutations(written, 2) for pair in product(*both)):
        if type_of(one) == RIGID and type_of(other) in HOLDING and _shared_points(one, other, shape):
            first, second = sorted((one.Label, other.Label))
            yield (
                f"'{first}' meets '{second}', and CalculiX stops at a node of a rigid body that is also "
                "held otherwise. Move one of them to faces that do not touch the other's."
            )
        elif type_of(one) == "ConstraintTransform" and type_of(other) in TURNED and _turns(one, other, shape):
            yield (
                f"'{other.Label}' meets faces that have axes of their own, and on the nodes that they "
                "share CalculiX takes it along those. Check the solution there."
            )


def _turns(transform: Any, constraint: Any, shape: Any) -> bool:
    """On the transform's own faces, a constraint has been written along its axes."""
    if set(referenced(constraint)) <= set(referenced(transform)):
        return False
    points = _shared_points(transform, constraint, shape)
    return any(_is_turned(constraint, _axes(transform, point)) for point in points)


def _shared_points(one: Any, other: Any, shape: Any) -> list[Any]:
    def corners(constraint: Any) -> dict[int, Any]:
        elements = (shape.getElement(name) for _, name in referenced(constraint))
        return {vertex.hashCode(): vertex.Point for each in elements for vertex in each.Vertexes}

    first = corners(one)
    return [point for key, point in corners(other).items() if key in first]


def _axes(transform: Any, point: Any) -> Any:
    """The transform's at a point, in rows."""
    if transform.TransformType == "Rectangular":
        return np.array([transform.Rotation.multVec(FreeCAD.Vector(*each)) for each in np.eye(3)])
    along = np.array(transform.Axis) / transform.Axis.Length
    around = np.cross(along, point - transform.BasePoint)
    around /= np.linalg.norm(around) or 1
    return np.array([np.cross(around, along), around, along])


def _is_turned(constraint: Any, axes: Any) -> bool:
    """Whether it means something else along these axes than along the global ones."""
    if type_of(constraint) == "ConstraintForce":
        held, vector = np.eye(3), np.array(constraint.DirectionVector)
    else:
        held = np.diag([not getattr(constraint, f"{axis}Free") for axis in "xyz"]).astype(float)
        vector = held @ [getattr(constraint, f"{axis}Displacement").Value for axis in "xyz"]
    is_moved = np.linalg.norm(vector @ axes - vector) > ASKEW * np.linalg.norm(vector)
    return bool(is_moved or np.abs(axes.T @ held @ axes - held).max() > ASKEW)
