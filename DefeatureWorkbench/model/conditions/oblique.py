"""A support along turned axes."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, axis_entry, entry


@dataclass(frozen=True)
class Oblique(Condition):
    """A displacement along axes of its own: these two, and the one that is normal to both."""

    vector: Vector = entry(
        q.LENGTH,
        is_vector=True,
        may_be_free=True,
        may_vary=False,
        default=0.1,
        noun="displacement",
        title=QT_TRANSLATE_NOOP("Defeature", "Displacement"),
    )
    x_axis: Vector = axis_entry(QT_TRANSLATE_NOOP("Defeature", "Its x axis"), "A", "1,1,0")
    y_axis: Vector = axis_entry(QT_TRANSLATE_NOOP("Defeature", "Its y axis"), "B", "-1,1,0")

    physics = ("elasticity",)
    prescribes = True
    rank = 16
    title = QT_TRANSLATE_NOOP("Defeature", "Displacement along turned axes")
    summary = "a displacement along an x and a y axis of its own"
    wording = "Displacement of {vector}, with x along {x_axis} and y along {y_axis}"

    @property
    def held_at(self) -> Vector:
        return self.vector
