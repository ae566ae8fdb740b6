"""A heat flux."""

from dataclasses import dataclass

from .. import quantity as q
from ..translatable import QT_TRANSLATE_NOOP
from .base import Condition, Value, entry


@dataclass(frozen=True)
class Flux(Condition):
    """Heat per area through faces, positive into the part."""

    flux: Value = entry(q.HEAT_FLUX)

    physics = ("heat",)
    rank = 80
    title = QT_TRANSLATE_NOOP("Defeature", "Heat flux")
    summary = "heat per area into the part"
