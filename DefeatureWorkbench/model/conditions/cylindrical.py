"""A support in cylindrical coordinates."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import ZERO, Condition, Vector, axis_entry, entry, point_entry


@dataclass(frozen=True)
class Cylindrical(Condition):
    """A radial, a tangential and an axial displacement, about an axis through a point."""

    vector: Vector = entry(
        q.LENGTH,
        is_vector=True,
        may_be_free=True,
        may_vary=False,
        default=0.1,
        noun="displacement",
        title=QT_TRANSLATE_NOOP("Defeature", "Radial, tangential, axial"),
        example="0,free,0",
    )
    axis: Vector = axis_entry()
    point: Vector = point_entry(QT_TRANSLATE_NOOP("Defeature", "Through"), if_left_out=ZERO)

    physics = ("elasticity",)
    prescribes = True
    rank = 18
    title = QT_TRANSLATE_NOOP("Defeature", "Cylindrical displacement")
    summary = "a radial, tangential and axial displacement"
    wording = "Radial, tangential and axial displacement of {vector}, about {axis} through {point}"

    @property
    def held_at(self) -> Vector:
        return self.vector
