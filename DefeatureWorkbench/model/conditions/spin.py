"""The centrifugal load of a part that turns."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import ZERO, Condition, Value, Vector, axis_entry, entry, point_entry


@dataclass(frozen=True)
class Spin(Condition):
    """A steady rotation about an axis through a point."""

    speed: Value = entry(
        q.ROTATION,
        may_vary=False,
        default=3000.0,
        title=QT_TRANSLATE_NOOP("Defeature", "Speed"),
        example="3000 rpm",
    )
    axis: Vector = axis_entry()
    point: Vector = point_entry(QT_TRANSLATE_NOOP("Defeature", "Through"), if_left_out=ZERO)

    physics = ("elasticity",)
    acts_on = "solids"
    rank = 72
    title = QT_TRANSLATE_NOOP("Defeature", "Spin")
    summary = "a rotation about an axis through a point"
    wording = "Spin of {speed} about {axis} through {point}"

    @property
    def drives(self) -> bool:
        return bool(self.speed)
