"""Heat that arises in some solids."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Heating(Condition):
    """A power per volume."""

    heating: Value = entry(q.HEAT_PER_VOLUME, default=0.1, symbol="Q")

    physics = ("heat",)
    acts_on = "solids"
    rank = 92
    title = QT_TRANSLATE_NOOP("Defeature", "Heat in solids")
    summary = "a power per volume"
