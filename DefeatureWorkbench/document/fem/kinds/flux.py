"""A heat flux: per area in FEM's heat flux constraint, or as a total in its temperature constraint."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import ObjectsFem

from ....model.conditions.base import Condition
from ....model.conditions.flux import Flux
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_member
from ..members import in_si, in_unit


def add_flux(analysis: Any, obj: Any, faces: Sequence[str], flux: float) -> Any:
    """In mW/mm², which is kW/m²; positive into the part."""
    return add_member(
        analysis,
        ObjectsFem.makeConstraintHeatflux,
        "HeatFlux",
        References=[(obj, tuple(faces))],
        ConstraintType="DFlux",
        DFlux=flux * 1000.0,
    )


def _read(constraint: Any, part: AnalysedPart) -> Flux | None:
    if constraint.ConstraintType != "DFlux":
        return None
    return Flux(constraint.Label, part.boundary.names(constraint), in_si(constraint.DFlux) / 1000)


def _read_total(constraint: Any, part: AnalysedPart) -> Flux | None:
    if constraint.ConstraintType != "CFlux":
        return None
    on = part.boundary.names(constraint)
    return Flux(
        constraint.Label, on, in_unit(constraint.CFlux, "mW") / (part.boundary.area(on) * part.thickness)
    )


def _spread(carrier: Carrier, flux: Flux, old: Sequence[str], new: tuple[str, ...]) -> list[Condition]:
    ratio = carrier.ratio(flux.label, carrier.full.area(old), carrier.simplified.area(new), "area")
    return [Flux(flux.label, new, float(flux.flux) * ratio)]


KIND = FemKind(
    condition=Flux,
    read={"ConstraintHeatflux": _read, "ConstraintTemperature": _read_total},
    write=add_flux,
    carry=partial(Carrier.keep_total, spread=_spread),
)
