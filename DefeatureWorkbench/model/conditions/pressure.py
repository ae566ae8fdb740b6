"""A pressure."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Pressure(Condition):
    """A force per area along the faces' normal, positive into the part."""

    pressure: Value = entry(q.STRESS, symbol="P")

    physics = ("elasticity", "stokes")
    rank = 70
    title = QT_TRANSLATE_NOOP("Defeature", "Pressure")
    summary = "a pressure"
