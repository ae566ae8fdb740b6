"""An inlet of a flow."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Inflow(Condition):
    """Fluid enters along the faces' inward normal. An even speed is the mean of a developed profile."""

    speed: Value = entry(q.SPEED, title=QT_TRANSLATE_NOOP("Defeature", "Speed"))

    physics = ("stokes",)
    prescribes = True
    rank = 30
    title = QT_TRANSLATE_NOOP("Defeature", "Flow inlet")
    summary = "fluid enters the passages that open here"
    flag = "inlet"
