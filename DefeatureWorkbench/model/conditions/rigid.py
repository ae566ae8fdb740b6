"""Faces that move as one rigid body."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import FREE, ZERO, Condition, Vector, entry, point_entry


@dataclass(frozen=True)
class Rigid(Condition):
    """Ties faces rigidly to a point, which takes a force and a moment, or is moved and turned.

    A component that is prescribed takes no load.
    """

    point: Vector = point_entry(QT_TRANSLATE_NOOP("Defeature", "Point"))
    force: Vector = entry(
        q.FORCE,
        is_vector=True,
        may_vary=False,
        if_left_out=ZERO,
        default=100.0,
        symbol="F",
        title=QT_TRANSLATE_NOOP("Defeature", "Force"),
    )
    moment: Vector = entry(
        q.MOMENT,
        is_vector=True,
        may_vary=False,
        if_left_out=ZERO,
        default=0.0,
        symbol="M",
        title=QT_TRANSLATE_NOOP("Defeature", "Moment"),
    )
    shift: Vector = entry(
        q.LENGTH,
        is_vector=True,
        may_be_free=True,
        may_vary=False,
        if_left_out=FREE,
        symbol="U",
        title=QT_TRANSLATE_NOOP("Defeature", "Shift"),
    )
    turn: Vector = entry(
        q.ANGLE,
        is_vector=True,
        may_be_free=True,
        may_vary=False,
        if_left_out=FREE,
        symbol="R",
        title=QT_TRANSLATE_NOOP("Defeature", "Turn"),
    )

    physics = ("elasticity",)
    holds = True
    rank = 20
    title = QT_TRANSLATE_NOOP("Defeature", "Rigid body")
    summary = "faces that follow a point rigidly, with its loads or its motion"
    wording = "Rigid about {point}: force {force}, moment {moment}, shift {shift}, turn {turn}"

    @property
    def held_at(self) -> Vector | None:
        motion = (*self.shift, *self.turn)
        return None if all(each is None for each in motion) else motion

    @property
    def drives(self) -> bool:
        return any((*self.force, *self.moment))
