"""An inlet of a flow."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Inflow(Condition):
    """Fluid enters along the faces' inward normal. An even speed is the mean of a developed profile."""

    speed: Value = entry(q.SPEED)

    physics = ("stokes",)
    prescribes = True
