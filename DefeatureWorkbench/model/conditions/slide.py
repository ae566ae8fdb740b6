"""A sliding support, or a plane of symmetry."""

from dataclasses import dataclass

from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Shorthand


@dataclass(frozen=True)
class Slide(Condition):
    """Holds flat faces along their normal, and leaves them free in their plane."""

    physics = ("elasticity",)
    prescribes = True
    rank = 12
    title = QT_TRANSLATE_NOOP("Defeature", "Sliding or symmetry")
    summary = "hold flat faces, but let them slide in their plane"
    shorthand = Shorthand("symmetry", "these faces lie in planes of symmetry", "elasticity")
    wording = "Free to slide"
