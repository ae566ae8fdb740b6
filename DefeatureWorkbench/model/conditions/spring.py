"""An elastic support."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Spring(Condition):
    """A bed of springs, spread evenly over faces. Each stiffness is that of all the faces together."""

    normal: Value = entry(
        q.STIFFNESS,
        may_vary=False,
        default=1e4,
        title=QT_TRANSLATE_NOOP("Defeature", "Normal stiffness"),
        noun="normal stiffness",
        example="1e4 N/mm",
    )
    tangential: Value = entry(
        q.STIFFNESS,
        may_vary=False,
        default=1e4,
        if_left_out=0.0,
        title=QT_TRANSLATE_NOOP("Defeature", "Tangential stiffness"),
        noun="tangential stiffness",
        example="1e4 N/mm",
    )

    physics = ("elasticity",)
    holds = True
    rank = 22
    title = QT_TRANSLATE_NOOP("Defeature", "Spring")
    summary = "a stiffness across the faces, and one along them"
    wording = "Spring of {normal} across and {tangential} along the faces"

    @property
    def held_at(self) -> tuple[Value, ...] | None:
        return (0.0, 0.0, 0.0) if self.normal or self.tangential else None
