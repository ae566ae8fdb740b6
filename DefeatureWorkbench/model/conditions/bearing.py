"""The load of a pin or a shaft in a bore."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Bearing(Condition):
    """A force on a cylinder, as a pressure that goes with the cosine on the half which it presses.

    What it has along the axis is spread evenly.
    """

    vector: Vector = entry(q.FORCE, is_vector=True, may_vary=False, default=100.0, symbol="F")

    physics = ("elasticity",)
    rank = 56
    title = QT_TRANSLATE_NOOP("Defeature", "Bearing load")
    summary = "a pin's force on a bore"
