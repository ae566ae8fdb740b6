"""Cooling or heating by a fluid around the part."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Convection(Condition):
    """Heat leaves the faces at coefficient · (temperature - ambient) per area."""

    coefficient: Value = entry(q.FILM_COEFFICIENT)
    ambient: Value = entry(q.TEMPERATURE)

    physics = ("heat",)
