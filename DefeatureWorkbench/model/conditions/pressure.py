"""A pressure."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Pressure(Condition):
    """A force per area along the faces' normal, positive into the part."""

    pressure: Value = entry(q.STRESS)

    physics = ("elasticity", "stokes")
