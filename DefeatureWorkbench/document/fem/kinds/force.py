"""FEM's force constraint."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import FreeCAD
import ObjectsFem
import Part

from ....model.conditions.base import Condition
from ....model.conditions.cylindrical_force import CylindricalForce
from ....model.conditions.force import Force
from ....model.errors import InputError
from ...parts.matching import size_of
from ...parts.references import PartBoundary, by_sort, container_placement, sort_of
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind, refusal, without_bending
from ..constraints import add_constraint, add_guide, boundary_in
from ..members import as_quantity, in_unit
from ..transforms import Axes, PolarAxes, Transforms, TurnedAxes

_ASKEW = 1e-3  # rad
_NOTICEABLE = 0.01  # of a force


def add_force(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float]) -> Any:
    """The total force, along global axes."""
    axes = Transforms(analysis, boundary_in(analysis, obj)).shared_by(faces)
    if isinstance(axes, PolarAxes):
        raise axes.taken()
    return add_local_force(analysis, obj, faces, axes.local(vector) if axes else vector)


def add_local_force(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float]) -> Any:
    """The total force, along the axes that a transform may have given the faces."""
    if not any(vector):
        raise InputError("The force is zero. Give at least one of its components.")
    if len(by_sort(faces)) > 1:
        raise InputError("A force acts on faces, on edges or on vertices. Pick only one of these sorts.")
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintForce, "Force", obj, faces)
    constraint.Force = as_quantity(FreeCAD.Vector(*vector).Length, "N")
    constraint.Direction = (add_guide(analysis, "ForceDirection", (0, 0, 0), vector), ["Edge1"])
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> list[Condition]:
    shares = _shares(constraint, part)
    force = _direction(constraint, part, next(iter(shares))) * in_unit(constraint.Force, "N")
    groups: dict[tuple[Axes | None, str], list[str]] = {}
    for name, share in shares.items():
        density = f"{share / part.boundary.area([name]):.4g}"
        groups.setdefault((part.transforms.at(name), density), []).append(name)
    return [
        _along(axes, constraint, part, tuple(on), force * round(sum(shares[name] for name in on), 12))
        for (axes, _), on in groups.items()
    ]


def _shares(constraint: Any, part: AnalysedPart) -> dict[str, float]:
    """The share of the force that FEM gives to each face, edge or vertex of the part."""
    picks = part.boundary.picks(constraint, any_sort=True)
    if len({pick.shape.ShapeType for pick in picks}) > 1:
        raise refusal(
            constraint, "acts on a mix of faces, edges and vertices", "Make one force for each sort."
        )
    shares: dict[str, float] = defaultdict(float)
    if picks[0].shape.ShapeType == "Vertex":  # first among the objects, and then among each one's vertices
        counts = [len(elements) for _, elements in constraint.References for _ in elements]
        for pick, count in zip(picks, counts, strict=True):
            shares[pick.names[0]] += 1 / (count * len(constraint.References))
        return shares
    picked = sum(size_of(pick.shape) for pick in picks)
    for name in (name for pick in picks for name in pick.names):
        shares[name] += part.boundary.area([name]) / picked
    if abs((total := sum(shares.values())) - 1) > _NOTICEABLE:
        part.warnings.append(
            f"Only {100 * total:.0f} % of '{constraint.Label}' acts: FEM spreads it over what was picked on "
            "an earlier object, and the part has no more of that. To have it all, pick on the finished part."
        )
    return shares


def _along(
    axes: Axes | None, constraint: Any, part: AnalysedPart, on: tuple[str, ...], force: Any
) -> Condition:
    """CalculiX takes the components of a force along the axes of a transform."""
    if isinstance(axes, TurnedAxes):
        force = axes.rotation.multVec(force)
    elif axes and sort_of(on[0]) == "Face":
        return CylindricalForce(constraint.Label, on, tuple(force), tuple(axes.axis), tuple(axes.point))
    elif axes:
        if math.hypot(force.x, force.y) > 1e-9 * force.Length:
            raise axes.only_on_faces(constraint)
        force = axes.axis * force.z
    return Force(constraint.Label, on, without_bending(constraint, force, part.boundary))


def _direction(constraint: Any, part: AnalysedPart, first: str) -> Any:
    """FEM's `DirectionVector`, which already includes `Reversed`, and which CalculiX gets as it is."""
    direction, seen = FreeCAD.Vector(constraint.DirectionVector), _seen(constraint, part.boundary, first)
    if not direction.Length:
        raise InputError(f"'{constraint.Label}' has no direction. Edit it and pick one.")
    direction.normalize()
    if seen is not None and (seen - direction).Length > _ASKEW:
        part.warnings.append(
            f"'{constraint.Label}' seems to act along {_shown(seen)}, but FEM solves it along "
            f"{_shown(direction)}, and so does Defeature. That happens in a turned Body or Part. Edit the "
            "force, and pick an edge for its direction that is in no turned container."
        )
    return direction


def _seen(constraint: Any, boundary: PartBoundary, first_face: str) -> Any:
    """The unit vector of the force's edge, datum or face in the 3D view. None if it is not known."""
    sign = -1 if constraint.Reversed else 1
    if not constraint.Direction:
        face = boundary.piece(first_face)
        is_normal = constraint.DirectionVector.cross(constraint.NormalDirection).Length < 1e-9
        if face.ShapeType != "Face" or not is_normal or face.findPlane() is None:
            return None
        return face.normalAt(0, 0) * constraint.DirectionVector.dot(constraint.NormalDirection)
    guide, elements = constraint.Direction
    if any("?" in element for element in elements):
        raise InputError(f"'{constraint.Label}' has lost its direction. Edit it and pick that again.")
    shape = Part.getShape(guide, next(iter(elements), ""), needSubElement=True)
    if len(shape.Faces) == 1 and isinstance(shape.Faces[0].Surface, Part.Plane):
        axis = shape.Faces[0].Surface.Axis
    elif len(shape.Edges) == 1 and isinstance(shape.Edges[0].Curve, Part.Line):
        axis = shape.Edges[0].Curve.Direction
    else:
        return None
    return container_placement(guide).Rotation.multVec(axis) * sign


def _shown(vector: Any) -> str:
    return "({})".format(", ".join(f"{round(each, 3) + 0.0:g}" for each in vector))


KIND = FemKind(
    condition=Force,
    read={"ConstraintForce": _read},
    write=add_force,
    carry=Carrier.total,
    of_total=lambda faces, total, area: Force("", faces, total),
    suits_any_plane=True,
)
