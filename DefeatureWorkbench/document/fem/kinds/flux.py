"""A heat flux: per area in FEM's heat flux constraint, or as a total in its temperature constraint."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.flux import Flux
from ...parts.references import sort_of
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint
from ..members import in_unit
from ..versions import flux_of, in_si, set_flux


def add_flux(analysis: Any, obj: Any, faces: Sequence[str], flux: float) -> Any:
    """In mW/mm², which is kW/m²; positive into the part."""
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintHeatflux, "HeatFlux", obj, faces)
    set_flux(constraint, "DFlux", flux * 1000.0)
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Flux | None:
    if (flux := flux_of(constraint, "DFlux")) is None:
        return None
    return Flux(constraint.Label, part.boundary.names(constraint), in_si(flux) / 1000)


def _read_total(constraint: Any, part: AnalysedPart) -> Flux | None:
    if (power := flux_of(constraint, "CFlux")) is None:
        return None
    on = part.boundary.names(constraint, any_sort=True)
    if any(sort_of(name) != part.boundary.kind for name in on):
        return None
    return Flux(constraint.Label, on, in_unit(power, "mW") / (part.boundary.area(on) * part.thickness))


KIND = FemKind(
    condition=Flux,
    read={"ConstraintHeatflux": _read, "ConstraintTemperature": _read_total},
    write=add_flux,
    carry=Carrier.scaled,
    of_total=lambda faces, total, area: Flux("", faces, total[0] / area),
)
