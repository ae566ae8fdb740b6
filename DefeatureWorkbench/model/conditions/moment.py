"""A total moment."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Moment(Condition):
    """A moment that is spread over faces as over the section of a bar: in step with the arm.

    The faces stay free to warp.
    """

    vector: Vector = entry(q.MOMENT, is_vector=True, may_vary=False, default=10_000.0, symbol="M")

    physics = ("elasticity",)
    rank = 52
    title = QT_TRANSLATE_NOOP("Defeature", "Moment")
    summary = "a total moment"
