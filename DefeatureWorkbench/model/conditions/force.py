"""A total force."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Force(Condition):
    """A force that is spread evenly over these faces of the full part."""

    vector: Vector = entry(q.FORCE, is_vector=True, may_vary=False)

    physics = ("elasticity",)
