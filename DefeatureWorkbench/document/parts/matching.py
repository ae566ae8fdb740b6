"""Finds the elements of one shape that lie within an element of another, as FEM finds a mesh's nodes."""

from collections.abc import Sequence
from typing import Any

import Part

COVERED = 1e-4  # the share of an element that round-off may leave in or out of another
_NEAR = 1e-6  # mm
_MEASURES = {"Solid": "Volume", "Face": "Area", "Edge": "Length"}


def size_of(element: Any) -> float:
    """The volume, the area or the length. A vertex counts as one."""
    return float(getattr(element, _MEASURES[element.ShapeType])) if element.ShapeType in _MEASURES else 1.0


def shares_within(elements: Sequence[Any], other: Any) -> dict[int, float]:
    """By their indices, how much of each element lies within the other. Those outside it are left out."""
    if other.ShapeType == "Solid" and (
        same := [i for i, each in enumerate(elements) if is_twin(each, other)]
    ):
        return {same[0]: 1.0}  # its booleans with its neighbours would take seconds
    box = other.BoundBox
    box.enlarge(COVERED * box.DiagonalLength + _NEAR)
    near = (index for index, each in enumerate(elements) if box.intersect(each.BoundBox) and size_of(each))
    shares = {index: _share_within(elements[index], other) for index in near}
    return {index: share for index, share in shares.items() if share > COVERED}


def is_twin(one: Any, other: Any) -> bool:
    """Whether two elements are the very same geometry, in the same place. It integrates nothing."""
    return bool(one.isPartner(other) and one.Placement.isSame(other.Placement, 1e-9))


def coincide(one: Any, other: Any) -> bool:
    """Whether two elements of one sort have the same size, centre and moments of inertia."""
    if one.ShapeType == "Vertex":
        return bool((one.Point - other.Point).Length < _NEAR)
    if abs(size_of(one) - size_of(other)) > 1e-7 * size_of(one):
        return False
    if (one.CenterOfMass - other.CenterOfMass).Length > _NEAR:
        return False
    moments = [
        [row[i] for i in (0, 1, 2, 5, 6, 10)] for row in (one.MatrixOfInertia.A, other.MatrixOfInertia.A)
    ]
    return all(abs(a - b) <= 1e-7 * max(moments[0]) for a, b in zip(*moments, strict=True))


def face_alike(face: Any, other: Any) -> bool:
    """Whether two faces that lie on each other have their material on the same side."""
    _, ((here, there), *_), _ = face.distToShape(other)
    normals = (each.normalAt(*each.Surface.parameter(at)) for each, at in ((face, here), (other, there)))
    return bool(next(normals).dot(next(normals)) > 0)


def _may_overlap(face: Any, other: Any) -> bool:
    """False for most neighbours of a flat face, which spares their booleans."""
    if not isinstance(plane := getattr(other, "Surface", None), Part.Plane):
        return True
    heights = (abs((each.Point - plane.Position).dot(plane.Axis)) - each.Tolerance for each in face.Vertexes)
    return max(heights, default=0.0) <= COVERED * face.BoundBox.DiagonalLength + _NEAR


def _share_within(element: Any, other: Any) -> float:
    if is_twin(element, other):
        return 1.0
    if element.ShapeType == "Face" and not _may_overlap(element, other):
        return 0.0
    if coincide(element, other):
        return 1.0
    if element.ShapeType == "Vertex":
        return 0.0
    common = element.common(other)
    return float(getattr(Part.makeCompound([common]), _MEASURES[element.ShapeType])) / size_of(element)
