"""A total force."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Force(Condition):
    """A force that is spread evenly over faces or edges of the full part, or shared among vertices."""

    vector: Vector = entry(q.FORCE, is_vector=True, may_vary=False, default=100.0, symbol="F")

    physics = ("elasticity",)
    acts_on = "any"
    rank = 50
    title = QT_TRANSLATE_NOOP("Defeature", "Force")
    summary = "a total force"
