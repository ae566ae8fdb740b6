"""A wall of a flow, at rest or moving."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Vector, entry


@dataclass(frozen=True)
class Velocity(Condition):
    """The fluid's velocity on faces, in the directions that are not free."""

    vector: Vector = entry(q.SPEED, is_vector=True, may_be_free=True)

    physics = ("stokes",)
    prescribes = True
    rank = 20
    title = QT_TRANSLATE_NOOP("Defeature", "Flow velocity")
    summary = "the velocity of the fluid at these openings"
    wording_at_zero = "No slip"
