"""The temperature from which thermal expansion counts."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class StressFree(Condition):
    """The temperature at which solids have the shape that was drawn, and no stress."""

    temperature: Value = entry(q.TEMPERATURE, may_vary=False, default=293.15, symbol="T")

    physics = ("thermal_stress",)
    acts_on = "solids"
    rank = 94
    title = QT_TRANSLATE_NOOP("Defeature", "Stress-free temperature")
    summary = "the temperature at which the part has no stress"
    wording = "Free of stress at {temperature}"

    @property
    def drives(self) -> bool:
        return True  # any other temperature strains the part
