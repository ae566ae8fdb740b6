"""A prescribed temperature."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Temperature(Condition):
    """Holds faces at a temperature."""

    temperature: Value = entry(q.TEMPERATURE)

    physics = ("heat",)
    prescribes = True
