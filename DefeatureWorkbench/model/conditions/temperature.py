"""A prescribed temperature."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Temperature(Condition):
    """Holds faces, edges or vertices at a temperature."""

    temperature: Value = entry(q.TEMPERATURE, default=293.15, symbol="T")

    physics = ("heat",)
    prescribes = True
    acts_on = "any"
    rank = 40
    title = QT_TRANSLATE_NOOP("Defeature", "Temperature")
    summary = "a temperature"
