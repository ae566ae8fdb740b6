"""A uniform change of temperature."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Warming(Condition):
    """Solids are so much warmer than they are when free of stress, and expand."""

    change: Value = entry(q.TEMPERATURE_CHANGE, may_vary=False, default=50.0, symbol="DT", example="50 K")

    physics = ("elasticity",)
    acts_on = "solids"
    rank = 74
    title = QT_TRANSLATE_NOOP("Defeature", "Temperature change")
    summary = "a uniform change of temperature"
    is_coupled = False
