"""FEM's pressure constraint, on a solid or at an opening of a flow."""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model import quantity as q
from ....model.conditions.base import Entry
from ....model.conditions.pressure import Pressure
from ....model.translatable import QT_TRANSLATE_NOOP
from ..carrying import Carrier
from ..conditions import AnalysedPart, FemKind, Offer
from ..constraints import add_constraint
from ..members import as_quantity, in_unit
from ..solvers import solves_flow


def add_pressure(analysis: Any, obj: Any, faces: Sequence[str], pressure: float) -> Any:
    """Positive into the part, whichever solver the analysis has."""
    return add_constraint(
        analysis,
        ObjectsFem.makeConstraintPressure,
        "Pressure",
        obj,
        faces,
        Pressure=as_quantity(abs(pressure), "MPa"),
        Reversed=pressure > 0 if solves_flow(analysis) else pressure < 0,
    )


def _add_outlet(analysis: Any, obj: Any, faces: Sequence[str], pressure: float) -> Any:
    constraint = add_pressure(analysis, obj, faces, pressure)
    constraint.Label = "Outlet"
    return constraint


def _read(constraint: Any, part: AnalysedPart) -> Pressure:
    outward = constraint.Reversed != part.by_elmer
    pressure = in_unit(constraint.Pressure, "MPa") * (-1 if outward else 1)
    if part.by_elmer and pressure < 0:
        part.warnings.append(
            f"'{constraint.Label}' sucks the fluid out, since Elmer applies a flow's pressure along the "
            "outward normal, and so does Defeature here. Toggle its Reversed if it is to push."
        )
    return Pressure(constraint.Label, part.boundary.names(constraint), pressure + 0.0)


_OUTLET = Offer(
    "outlet",
    QT_TRANSLATE_NOOP("Defeature", "Flow outlet"),
    "stokes",
    _add_outlet,
    {"pressure": Entry(q.STRESS, default=0.0, title=Pressure.title)},
)
KIND = FemKind(
    condition=Pressure,
    read={"ConstraintPressure": _read},
    write=add_pressure,
    carry=Carrier.scaled,
    offers=(_OUTLET,),
)
