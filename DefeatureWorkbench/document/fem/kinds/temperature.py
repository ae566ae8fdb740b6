"""FEM's temperature constraint."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.temperature import Temperature
from ...parts.references import by_sort
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint
from ..members import in_unit


def add_temperature(analysis: Any, obj: Any, faces: Sequence[str], temperature: float) -> Any:
    return add_constraint(
        analysis,
        ObjectsFem.makeConstraintTemperature,
        "Temperature",
        obj,
        faces,
        Temperature=temperature,
    )


def _read(constraint: Any, part: AnalysedPart) -> list[Temperature] | None:
    if constraint.ConstraintType != "Temperature":
        return None
    names, value = part.boundary.names(constraint, any_sort=True), in_unit(constraint.Temperature, "K")
    return [Temperature(constraint.Label, on, value) for on in by_sort(names)]


KIND = FemKind(
    condition=Temperature,
    read={"ConstraintTemperature": _read},
    write=add_temperature,
    suits_any_plane=True,
)
