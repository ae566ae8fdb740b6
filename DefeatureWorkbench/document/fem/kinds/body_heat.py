"""FEM's body heat source on the whole part. It is read as a `Heating`."""

from typing import Any

from ....model import quantity as q
from ....model.conditions.base import Entry
from ....model.translatable import QT_TRANSLATE_NOOP
from ...parts.references import PartBoundary
from ..conditions import AnalysedPart, FemSource, Offer
from ..constraints import read_thickness
from .heating import add_heating


def add_body_heat(analysis: Any, obj: Any, power: float) -> Any:
    """The total power, spread over the whole part."""
    boundary = PartBoundary(obj)
    return add_heating(analysis, obj, (), power / (boundary.size * read_thickness(analysis, boundary)))


def _write(analysis: Any, part: AnalysedPart, source: tuple[float, ...]) -> Any:
    return add_body_heat(analysis, part.boundary.part_obj, source[0] * part.boundary.size * part.thickness)


_POWER = Offer(
    "body_heat",
    QT_TRANSLATE_NOOP("Defeature", "Body heat"),
    "heat",
    lambda analysis, obj, faces, power: add_body_heat(analysis, obj, power),
    {"power": Entry(q.POWER, default=1000.0, title=QT_TRANSLATE_NOOP("Defeature", "Power"))},
    acts_on="part",
)
KIND = FemSource(
    physics="heat",
    label="Body heat",
    fem_type="ConstraintBodyHeatSource",
    write=_write,
    offers=(_POWER,),
)
