"""A force per area."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Shorthand, Vector, entry


@dataclass(frozen=True)
class Traction(Condition):
    """A force per area on faces, in a fixed direction. On a flow, a traction of zero is an open outlet."""

    vector: Vector = entry(q.STRESS, is_vector=True)

    physics = ("elasticity", "stokes")
    rank = 60
    title = QT_TRANSLATE_NOOP("Defeature", "Traction")
    summary = "a force per area"
    shorthand = Shorthand("outlet", "fluid leaves the passages here", "stokes")
