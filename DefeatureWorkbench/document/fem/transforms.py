"""FEM's transforms. CalculiX takes the displacements and the forces on their faces along their axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import FreeCAD
import ObjectsFem
import Part

from ...model.conditions.base import Vector
from ...model.errors import InputError
from ..parts.references import PartBoundary, sort_of
from .constraints import Inexpressible, add_constraint, boundary_in, marked, unit_vector
from .members import members

GLOBAL_AXES = (FreeCAD.Vector(1, 0, 0), FreeCAD.Vector(0, 1, 0), FreeCAD.Vector(0, 0, 1))
_ASKEW = 1e-6  # rad
_OFF_AXIS = 1e-5  # mm


def are_parallel(one: Any, other: Any) -> bool:
    """Of two unit vectors, in either sense."""
    return bool(one.cross(other).Length < _ASKEW)


@dataclass(frozen=True, eq=False)
class _Axes:
    """What both types of transform share."""

    label: str

    @property
    def directions(self) -> tuple[Any, ...]:
        """Its three axes as unit vectors. None is one that varies from place to place."""
        raise NotImplementedError

    def in_global(self, vector: Vector) -> Vector | None:
        """The same displacement along global axes, if it can be said so."""
        held = [(axis, size) for axis, size in zip(self.directions, vector, strict=True) if size is not None]
        if any(axis is None for axis, _ in held):
            return None
        total = sum((axis * size for axis, size in held), FreeCAD.Vector())
        reach = [sum(axis[i] ** 2 for axis, _ in held) for i in range(3)]
        if any(_ASKEW**2 < each < 1 - _ASKEW**2 for each in reach):
            return None
        return tuple(total[i] if reach[i] > 0.5 else None for i in range(3))

    def taken(self) -> Inexpressible:
        return Inexpressible(f"FEM cannot give other axes to a condition on the faces of '{self.label}'.")

    def only_on_faces(self, constraint: Any) -> InputError:
        return InputError(
            f"'{constraint.Label}' acts on edges or vertices along the axes of '{self.label}', which "
            "Defeature can model only on faces. Edit it and pick faces."
        )


@dataclass(frozen=True, eq=False)
class TurnedAxes(_Axes):
    """Those of a rectangular transform."""

    rotation: Any

    @property
    def directions(self) -> tuple[Any, ...]:
        return tuple(self.rotation.multVec(axis) for axis in GLOBAL_AXES)

    def directions_at(self, point: Any) -> tuple[Any, ...]:
        return self.directions

    def local(self, vector: Sequence[float]) -> tuple[float, ...]:
        return tuple(self.rotation.inverted().multVec(FreeCAD.Vector(*vector)))

    def is_like(self, other: object) -> bool:
        return isinstance(other, TurnedAxes) and self.rotation.isSame(other.rotation, _ASKEW**2)


@dataclass(frozen=True, eq=False)
class PolarAxes(_Axes):
    """Those of a cylindrical transform: radial, tangential and axial."""

    axis: Any
    point: Any

    @property
    def directions(self) -> tuple[Any, ...]:
        return (None, None, self.axis)

    def directions_at(self, point: Any) -> tuple[Any, ...]:
        tangential = self.axis.cross(point - self.point)
        tangential /= tangential.Length or 1.0
        return (tangential.cross(self.axis), tangential, self.axis)

    def is_like(self, other: object) -> bool:
        """Whether the other has the same axis, in either sense."""
        if not isinstance(other, PolarAxes) or not are_parallel(self.axis, other.axis):
            return False
        return bool((other.point - self.point).cross(self.axis).Length < _OFF_AXIS)

    def is_axis_of(self, face: Any) -> bool:
        return self.is_like(axes_of_cylinder(face))


Axes = TurnedAxes | PolarAxes


def axes_of_cylinder(face: Any) -> PolarAxes | None:
    surface = face.Surface
    return PolarAxes("", surface.Axis, surface.Center) if isinstance(surface, Part.Cylinder) else None


class Transforms:
    """The axes that an analysis gives to the elements of its part."""

    def __init__(self, analysis: Any, boundary: PartBoundary) -> None:
        self.boundary = boundary
        self.on_faces: dict[str, Axes] = {}
        for constraint in members(analysis, "ConstraintTransform"):
            if boundary.planar:
                raise InputError(
                    f"'{constraint.Label}' is a transform on a planar part, which Defeature cannot model. "
                    "Model a solid."
                )
            axes = _read_axes(constraint)
            for name in boundary.names(constraint):
                self.on_faces.pop(name, None)  # the later one holds, also where two faces meet
                self.on_faces[name] = axes

    def at(self, name: str) -> Axes | None:
        """An edge or a vertex has the axes of a face that it bounds."""
        if sort_of(name) == "Face" or not self.on_faces:
            return self.on_faces.get(name)
        element = self.boundary.piece(name)
        for face_name, axes in reversed(self.on_faces.items()):
            face = self.boundary.piece(face_name)
            if any(map(element.isSame, face.Edges if sort_of(name) == "Edge" else face.Vertexes)):
                return axes
        return None

    def grouped(self, names: Sequence[str]) -> dict[Axes | None, tuple[str, ...]]:
        groups: dict[Axes | None, tuple[str, ...]] = {}
        for name in names:
            axes = self.at(name)
            groups[axes] = (*groups.get(axes, ()), name)
        return groups

    def shared_by(self, names: Sequence[str]) -> Axes | None:
        """The axes of a new constraint on these elements."""
        first, *others = self.grouped(names) or [None]
        for axes in (first, *others) if others else ():
            if axes:
                raise axes.taken()
        return first


def give_axes(analysis: Any, obj: Any, faces: Sequence[str], wanted: Axes) -> Axes:
    """Adds a transform, unless the faces have such a one. Returns its axes, whose sense may be opposite."""
    boundary = boundary_in(analysis, obj)
    if boundary.planar:
        raise Inexpressible("FEM has no transform for a planar part.")
    if axes := Transforms(analysis, boundary).shared_by(faces):
        if not wanted.is_like(axes):
            raise axes.taken()
        return axes
    transform = marked(add_constraint(analysis, ObjectsFem.makeConstraintTransform, "Transform", obj, faces))
    if isinstance(wanted, TurnedAxes):
        transform.Rotation = wanted.rotation
    else:
        transform.TransformType, transform.Axis, transform.BasePoint = (
            "Cylindrical",
            wanted.axis,
            wanted.point,
        )
        transform.References = transform.References  # FEM now takes the axis of a cylinder, if it is on one
    if not wanted.is_like(axes := _read_axes(transform)):
        raise Inexpressible("FEM's cylindrical transform takes the axis of the cylinder that it is on.")
    for other in _users(analysis, transform, boundary):
        raise Inexpressible(f"A transform would turn '{other.Label}', which is on the same faces.")
    return axes


def about_axis(
    analysis: Any,
    obj: Any,
    faces: Sequence[str],
    vector: Sequence[Any],
    axis: Sequence[float],
    point: Sequence[float],
) -> tuple[Any, ...]:
    """Gives the faces cylindrical axes. Returns the radial, tangential and axial vector in their sense."""
    wanted = PolarAxes("", unit_vector(axis), FreeCAD.Vector(*point))
    sense = round(give_axes(analysis, obj, faces, wanted).directions[2].dot(wanted.axis))
    return (vector[0], *(each and sense * each for each in vector[1:]))


def is_idle(analysis: Any, transform: Any, obj: Any) -> bool:
    """Whether no displacement and no force goes by the transform's axes."""
    return not _users(analysis, transform, boundary_in(analysis, obj))


def _users(analysis: Any, transform: Any, boundary: PartBoundary) -> list[Any]:
    transforms = Transforms(analysis, boundary)
    return [
        each
        for each in members(analysis, "ConstraintDisplacement", "ConstraintForce")
        if each.References
        and any(
            axes and axes.label == transform.Label for axes in transforms.grouped(boundary.names(each, True))
        )
    ]


def _read_axes(constraint: Any) -> Axes:
    """As they are stored, which is how CalculiX gets them."""
    if constraint.TransformType == "Rectangular":
        return TurnedAxes(constraint.Label, constraint.Rotation)
    return PolarAxes(constraint.Label, FreeCAD.Vector(constraint.Axis).normalize(), constraint.BasePoint)
