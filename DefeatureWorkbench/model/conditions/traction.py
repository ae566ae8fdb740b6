"""A force per area."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Traction(Condition):
    """A force per area on faces, in a fixed direction. On a flow, a traction of zero is an open outlet."""

    vector: Vector = entry(q.STRESS, is_vector=True)

    physics = ("elasticity", "stokes")
