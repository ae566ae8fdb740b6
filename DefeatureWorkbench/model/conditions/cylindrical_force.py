"""A force in cylindrical coordinates."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import ZERO, Condition, Vector, axis_entry, entry, point_entry


@dataclass(frozen=True)
class CylindricalForce(Condition):
    """A radial, a tangential and an axial force, each the sum of an even traction's size over the faces."""

    vector: Vector = entry(
        q.FORCE,
        is_vector=True,
        may_vary=False,
        default=100.0,
        symbol="F",
        noun="force",
        title=QT_TRANSLATE_NOOP("Defeature", "Radial, tangential, axial"),
    )
    axis: Vector = axis_entry()
    point: Vector = point_entry(QT_TRANSLATE_NOOP("Defeature", "Through"), if_left_out=ZERO)

    physics = ("elasticity",)
    rank = 58
    title = QT_TRANSLATE_NOOP("Defeature", "Cylindrical force")
    summary = "a radial, tangential and axial force"
    wording = "Radial, tangential and axial force of {vector}, about {axis} through {point}"
