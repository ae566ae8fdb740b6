"""A force that acts away from the part."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, entry, point_entry


@dataclass(frozen=True)
class Remote(Condition):
    """A force at a point. The faces carry it with its moment, and stay free to warp."""

    vector: Vector = entry(
        q.FORCE,
        is_vector=True,
        may_vary=False,
        default=100.0,
        symbol="F",
        noun="force",
        title=QT_TRANSLATE_NOOP("Defeature", "Force"),
    )
    point: Vector = point_entry(QT_TRANSLATE_NOOP("Defeature", "At"))

    physics = ("elasticity",)
    rank = 54
    title = QT_TRANSLATE_NOOP("Defeature", "Remote force")
    summary = "a force that acts at a point"
    wording = "Force of {vector} at {point}"
