"""FEM's fixed and displacement constraints."""

import re
from collections.abc import Sequence
from typing import Any

import FreeCAD
import ObjectsFem

from ....model.conditions.base import FREE, ZERO, Condition, Vector
from ....model.conditions.cylindrical import Cylindrical
from ....model.conditions.displacement import Displacement
from ....model.conditions.hinge import Hinge
from ....model.conditions.oblique import Oblique
from ....model.conditions.slide import Slide
from ....model.errors import InputError
from ....model.translatable import QT_TRANSLATE_NOOP
from ...parts.references import PartBoundary, by_sort, sort_of
from ..conditions import AnalysedPart, FemKind, Offer, refusal, without_bending
from ..constraints import add_constraint, boundary_in, is_added
from ..solvers import end_time
from ..transforms import Axes, Transforms, TurnedAxes, are_parallel

HINGED = (0.0, None, 0.0)  # radially, tangentially and axially
# The one formula that is read: a displacement that grows in step with time.
_RAMP = re.compile(
    r'Variable "?time"?\s*;\s*Real MATC "\s*([-+]?\d*\.?\d+(?:e[-+]?\d+)?)\s*\*\s*tx\s*"', re.I
)


def add_fixed(analysis: Any, obj: Any, faces: Sequence[str]) -> Any:
    return add_constraint(analysis, ObjectsFem.makeConstraintFixed, "Fixed", obj, faces)


def add_displacement(analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None]) -> Any:
    """Along global axes. None leaves that component free. All zeros make a fixed constraint."""
    if tuple(vector) == (0, 0, 0):
        return add_fixed(analysis, obj, faces)
    if axes := Transforms(analysis, boundary_in(analysis, obj)).shared_by(faces):
        raise axes.taken()
    return add_local_displacement(analysis, obj, faces, vector)


def add_local_displacement(
    analysis: Any, obj: Any, faces: Sequence[str], vector: Sequence[float | None], name: str = "Displacement"
) -> Any:
    """Along the axes that a transform may have given the faces."""
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintDisplacement, name, obj, faces)
    for axis, component in zip("xyz", vector, strict=True):
        setattr(constraint, f"{axis}Free", component is None)
        setattr(constraint, f"{axis}Displacement", component or 0.0)
    return constraint


def _read_fixed(constraint: Any, part: AnalysedPart) -> list[Displacement]:
    names = part.boundary.names(constraint, any_sort=True)
    return [Displacement(constraint.Label, on, ZERO) for on in by_sort(names)]


def _read(constraint: Any, part: AnalysedPart) -> list[Condition]:
    names = part.boundary.names(constraint, any_sort=True)
    if constraint.useFlowSurfaceForce:
        raise refusal(constraint, "takes its force from a flow", "Use a pressure instead.")
    vector = tuple(_component(constraint, axis, part) for axis in "xyz")
    _check_rotations(constraint, vector, part)
    if vector == FREE:
        raise InputError(f"'{constraint.Label}' leaves every direction free. Prescribe one, or suppress it.")
    if vector == ZERO:  # along any axes
        return [*_read_fixed(constraint, part)]
    without_bending(constraint, FreeCAD.Vector(*(component or 0 for component in vector)), part.boundary)
    return [
        _along(axes, constraint, part.boundary, on, vector)
        for alike in by_sort(names)
        for axes, on in part.transforms.grouped(alike).items()
    ]


def _component(constraint: Any, axis: str, part: AnalysedPart) -> float | None:
    if getattr(constraint, f"has{axis.upper()}Formula"):
        ramp = _RAMP.fullmatch(getattr(constraint, f"{axis}DisplacementFormula").strip())
        if not ramp or (end := end_time(part.analysis)) is None:
            raise refusal(constraint, "has an Elmer formula", "Enter numbers, or use a setup file.")
        value = 1000 * float(ramp[1]) * end  # Elmer's lengths are in metres
    else:
        value = getattr(constraint, f"{axis}Displacement").Value
    return None if getattr(constraint, f"{axis}Free") else value


def _check_rotations(constraint: Any, vector: Vector, part: AnalysedPart) -> None:
    if all(getattr(constraint, f"rot{axis}Free") for axis in "xyz"):
        return
    if vector == FREE or part.boundary.planar:
        raise refusal(
            constraint, "prescribes a rotation of nodes", "Turn faces with a rigid body constraint."
        )
    part.warnings.append(f"The rotations in '{constraint.Label}' have no effect on a solid, in FEM or here.")


def _along(
    axes: Axes | None, constraint: Any, boundary: PartBoundary, on: tuple[str, ...], vector: Vector
) -> Condition:
    """CalculiX takes the components of a displacement along the axes of a transform."""
    label, faces = constraint.Label, [boundary.piece(name) for name in on if sort_of(name) == "Face"]
    if axes is None:
        is_slide = is_added(constraint) and _slides(faces, vector, FreeCAD.Rotation())
        return Slide(label, on) if is_slide else Displacement(label, on, vector)
    if not faces:
        if (in_global := axes.in_global(vector)) is None:
            raise axes.only_on_faces(constraint)
        return Displacement(label, on, in_global)
    if isinstance(axes, TurnedAxes):
        if _slides(faces, vector, axes.rotation):
            return Slide(label, on)
        return Oblique(label, on, vector, *(tuple(each) for each in axes.directions[:2]))
    if vector == HINGED and all(axes.is_axis_of(face) for face in faces):
        return Hinge(label, on)
    return Cylindrical(label, on, vector, tuple(axes.axis), tuple(axes.point))


def _slides(faces: Sequence[Any], vector: Vector, rotation: Any) -> bool:
    """Whether these are flat faces that are held along their normal, and along nothing else."""
    if not faces or [each for each in vector if each is not None] != [0]:
        return False
    held = rotation.multVec(FreeCAD.Vector(*(each is not None for each in vector)))
    return all((plane := face.findPlane()) and are_parallel(plane.Axis, held) for face in faces)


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
