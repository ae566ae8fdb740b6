"""A support."""

from dataclasses import dataclass

from .. import quantity as q
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Displacement(Condition):
    """Holds faces at a displacement, in the directions that are not free."""

    vector: Vector = entry(q.LENGTH, is_vector=True, may_be_free=True)

    physics = ("elasticity",)
    prescribes = True
