"""Cooling or heating by a fluid around the part."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Convection(Condition):
    """Heat leaves the faces at coefficient · (temperature - ambient) per area."""

    coefficient: Value = entry(
        q.FILM_COEFFICIENT,
        default=0.025,
        title=QT_TRANSLATE_NOOP("Defeature", "Film coefficient"),
        noun="film coefficient",
        example="10 W/m^2/K",
    )
    ambient: Value = entry(
        q.TEMPERATURE,
        default=293.15,
        title=QT_TRANSLATE_NOOP("Defeature", "Ambient"),
        noun="ambient temperature",
        example="293 K",
    )

    physics = ("heat",)
    holds = True
    rank = 90
    title = QT_TRANSLATE_NOOP("Defeature", "Convection")
    summary = "a film coefficient and an ambient temperature"
    wording = "Convection of {coefficient} to {ambient}"

    @property
    def held_at(self) -> tuple[Value, ...] | None:
        return (self.ambient,) if self.coefficient else None
