"""A hinge on a bore."""

from dataclasses import dataclass

from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition


@dataclass(frozen=True)
class Hinge(Condition):
    """Holds cylindrical faces radially and axially, and leaves them free to turn about their axis."""

    physics = ("elasticity",)
    prescribes = True
    rank = 14
    title = QT_TRANSLATE_NOOP("Defeature", "Hinge")
    summary = "hold a bore, but let it turn about its axis"
    wording = "Hinged"
