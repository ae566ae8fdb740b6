"""A tie with cyclic symmetry. If the sector and its loads are their own mirror image, its two cuts slide."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD

from ...model.conditions.base import ZERO, Condition
from ...model.conditions.cylindrical import Cylindrical
from ...model.conditions.cylindrical_force import CylindricalForce
from ...model.conditions.displacement import Displacement
from ...model.conditions.force import Force
from ...model.conditions.hinge import Hinge
from ...model.conditions.slide import Slide
from ...model.conditions.spin import Spin
from ...model.physics import ELASTICITY, FREQUENCY, Physics
from ...model.problem import LoadCase
from ..parts.matching import coincide
from ..parts.references import PartBoundary
from .conditions import refusal
from .joints import sides_of
from .transforms import PolarAxes, are_parallel

_CURE = "Model the whole part, or a sector between two planes of symmetry."


@dataclass(frozen=True)
class _Sector:
    """The axis of a sector, and the normal of the plane that halves it."""

    boundary: PartBoundary
    axes: PolarAxes
    normal: Any

    def mirrors(self, elements: Sequence[Any]) -> bool:
        """Whether the elements, taken together, are their own mirror image."""
        images = (each.mirror(self.axes.point, self.normal) for each in elements)
        return all(any(coincide(each, image) for each in elements) for image in images)

    def is_axial(self, vector: Sequence[Any]) -> bool:
        return not any(vector) or are_parallel(FreeCAD.Vector(*vector).normalize(), self.axes.axis)

    def is_even(self, condition: Condition) -> bool:
        """Whether its values are the same in the mirror, and in the next sector."""
        if isinstance(condition, Spin | Cylindrical | CylindricalForce):
            axis, point = FreeCAD.Vector(*condition.axis).normalize(), FreeCAD.Vector(*condition.point)
            is_twisted = not isinstance(condition, Spin) and condition.vector[1]
            return not is_twisted and self.axes.is_like(PolarAxes("", axis, point))
        if isinstance(condition, Displacement):
            held = [each is not None for each in condition.vector]
            is_even = all(held) or self.is_axial(held)
            return is_even and self.is_axial([each or 0.0 for each in condition.vector])
        if isinstance(condition, Force):
            return self.is_axial(condition.vector)
        return isinstance(condition, Slide | Hinge) or not any(
            e.is_vector for e in condition.entries().values()
        )


def with_sliding_cuts(case: LoadCase, tie: Any, boundary: PartBoundary, physics: Physics) -> LoadCase:
    """The load case of the sector. No heat crosses a plane of symmetry, so that needs no condition."""
    if physics is FREQUENCY:
        raise refusal(tie, "repeats a sector, and most of the part's modes do not repeat", _CURE)
    one, other = sides_of(tie, boundary)
    sector = _sector(tie, boundary, one[0], other[0])
    if not all(sector.mirrors([solid]) for solid in boundary.elements("Solid")):
        raise refusal(tie, "repeats a sector that is not its own mirror image", _CURE)
    if physics.is_vector and not sector.is_axial(case.gravity or case.source or ZERO):
        raise refusal(tie, "repeats a sector whose weight is across its axis", _CURE)
    for each in case.conditions:
        is_placed = sector.mirrors([boundary.piece(name) for name in each.on]) or _only_steadies(each, case)
        if not (is_placed and sector.is_even(each)):
            raise refusal(tie, f"repeats a sector in which '{each.label}' is not its own mirror image", _CURE)
    if ELASTICITY not in physics.parts:
        return case
    return replace(case, conditions=(Slide(tie.Label, one), Slide(tie.Label, other), *case.conditions))


def _sector(tie: Any, boundary: PartBoundary, *cuts: str) -> _Sector:
    place = tie.SymmetryAxis
    axes = PolarAxes(tie.Label, place.Rotation.multVec(FreeCAD.Vector(0, 0, 1)), place.Base)
    faces = [boundary.piece(name) for name in cuts]
    for face in faces:
        plane = face.findPlane()
        offsets = plane and (plane.Axis.dot(axes.axis), plane.Axis.dot(plane.Position - axes.point))
        if not offsets or max(map(abs, offsets)) > 1e-6:
            raise refusal(tie, "repeats a sector whose cuts are not planes through its axis", _CURE)
    return _Sector(boundary, axes, (faces[0].normalAt(0, 0) - faces[1].normalAt(0, 0)).normalize())


def _only_steadies(support: Condition, case: LoadCase) -> bool:
    """Whether it holds one vertex along one direction, and nothing pushes or holds the part otherwise."""
    if not isinstance(support, Displacement) or len(support.on) > 1 or support.vector.count(None) != 2:
        return False
    others = (each for each in case.conditions if each is not support and each.kind in ELASTICITY.kinds)
    is_balanced = all(each.acts_on == "solids" for each in others) and not (case.gravity or any(case.source))
    return support.on[0].startswith("Vertex") and is_balanced
