"""A support."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Shorthand, Vector, entry


@dataclass(frozen=True)
class Displacement(Condition):
    """Holds faces, edges or vertices at a displacement, in the directions that are not free."""

    vector: Vector = entry(q.LENGTH, is_vector=True, may_be_free=True, default=0.1)

    physics = ("elasticity",)
    prescribes = True
    acts_on = "any"
    rank = 10
    title = QT_TRANSLATE_NOOP("Defeature", "Displacement")
    summary = "a displacement"
    shorthand = Shorthand("fix", "hold these faces", "elasticity")
    wording_at_zero = "Fixed"
