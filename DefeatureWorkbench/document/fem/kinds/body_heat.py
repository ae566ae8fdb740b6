"""FEM's body heat source."""

from typing import Any

import ObjectsFem
import Part

from ....model import quantity as q
from ....model.conditions.base import Entry
from ....model.translatable import QT_TRANSLATE_NOOP
from ..conditions import AnalysedPart, FemSource, Offer
from ..constraints import add_member
from ..materials import needed
from ..members import as_quantity, in_unit


def add_body_heat(analysis: Any, obj: Any, power: float) -> Any:
    """The total power, spread over the whole part."""
    return add_member(
        analysis,
        ObjectsFem.makeConstraintBodyHeatSource,
        "BodyHeat",
        References=[(obj, "Solid1" if Part.getShape(obj).Solids else "Face1")],
        Mode="Total Power",
        TotalPower=as_quantity(power, "mW"),
    )


def _read(constraint: Any, part: AnalysedPart) -> tuple[float, ...]:
    part.boundary.check_whole(constraint)
    if constraint.Mode == "Total Power":
        return (in_unit(constraint.TotalPower, "mW") / (part.boundary.size * part.thickness),)
    return (in_unit(constraint.DissipationRate, "mW/t") * needed(part.material, "density"),)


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
    read={"ConstraintBodyHeatSource": _read},
    write=_write,
    offers=(_POWER,),
)
