"""A total heat."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Power(Condition):
    """Heat per time into the part, spread evenly over faces or edges, or shared among vertices."""

    power: Value = entry(q.POWER, may_vary=False, default=1000.0, symbol="P")

    physics = ("heat",)
    acts_on = "any"
    rank = 82
    title = QT_TRANSLATE_NOOP("Defeature", "Power")
    summary = "a total heat into the part"
