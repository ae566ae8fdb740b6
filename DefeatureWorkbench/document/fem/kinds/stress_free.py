"""FEM's initial temperature, from which CalculiX counts the expansion."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.stress_free import StressFree
from ..conditions import AnalysedPart, FemKind
from ..constraints import Inexpressible, add_constraint
from ..members import in_unit, members
from ..versions import HAS_FINAL_TEMPERATURE

INITIAL = "ConstraintInitialTemperature"


def add_stress_free(analysis: Any, obj: Any, solids: Sequence[str], temperature: float) -> Any:
    """For the whole part, it sets the initial temperature that is there, since FEM allows only one."""
    if solids and not HAS_FINAL_TEMPERATURE:
        raise Inexpressible("FEM 1.0 has one initial temperature for the whole part.")
    found = [
        each for each in members(analysis, INITIAL) if not (solids or each.References or has_final(each))
    ]
    make = ObjectsFem.makeConstraintInitialTemperature
    constraint = found[-1] if found else add_constraint(analysis, make, "InitialTemperature", obj, solids)
    constraint.initialTemperature = temperature
    return constraint


def has_final(constraint: Any) -> bool:
    return bool(getattr(constraint, "EnableFinalTemperature", False))


def last_for_each_solid(constraints: Sequence[Any], part: AnalysedPart) -> dict[int, Any]:
    """Of several initial temperatures, the one that CalculiX keeps."""
    solids = part.boundary.solids if HAS_FINAL_TEMPERATURE else lambda _: part.boundary.all_solids
    return dict(sorted({solid: each for each in constraints for solid in solids(each)}.items()))


def _read(constraint: Any, part: AnalysedPart) -> list[StressFree]:
    kept = last_for_each_solid(members(part.analysis, INITIAL), part)
    if not (solids := [solid for solid, each in kept.items() if each == constraint]):
        return []
    temperature = in_unit(constraint.initialTemperature, "K")
    return [StressFree(constraint.Label, part.boundary.solid_names(solids), temperature)]


KIND = FemKind(condition=StressFree, read={INITIAL: _read}, write=add_stress_free)
