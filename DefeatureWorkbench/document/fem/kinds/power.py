"""A total heat, which is the concentrated flux of FEM's temperature constraint."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.base import Condition
from ....model.conditions.flux import Flux
from ....model.conditions.power import Power
from ....model.handover import Carriage
from ...parts.references import by_sort
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind, refusal
from ..constraints import add_constraint
from ..members import as_quantity, in_unit
from ..versions import flux_of, set_flux


def add_power(analysis: Any, obj: Any, on: Sequence[str], power: float) -> Any:
    """On faces it is read back as a flux."""
    constraint = add_constraint(analysis, ObjectsFem.makeConstraintTemperature, "Power", obj, on)
    set_flux(constraint, "CFlux", as_quantity(power, "mW"))
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Power | None:
    if (power := flux_of(constraint, "CFlux")) is None:
        return None
    on, *others = by_sort(part.boundary.names(constraint, any_sort=True))
    if others:  # FEM shares it among the nodes, so its mesh decides what each sort gets
        raise refusal(constraint, "acts on a mix of faces, edges and vertices", "Make one for each sort.")
    return Power(constraint.Label, on, in_unit(power, "mW"))


def _carry(carrier: Carrier, power: Power, carriage: Carriage) -> Condition:
    """On faces as a flux, since FEM shares a power among nodes, however they lie."""
    flux = float(power.power) / (carriage.full_area * carrier.problem.thickness)
    return carrier.scaled(Flux(power.label, power.on, flux), carriage)


KIND = FemKind(condition=Power, read={"ConstraintTemperature": _read}, write=add_power, carry=_carry)
