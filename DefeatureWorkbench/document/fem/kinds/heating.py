"""FEM's body heat source."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ....model.conditions.heating import Heating
from ...parts.matching import size_of
from ...parts.references import PartBoundary, referenced
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint, read_thickness
from ..materials import needed
from ..members import as_quantity, in_unit
from ..versions import HEATS_SOLIDS_APART


def add_heating(analysis: Any, obj: Any, solids: Sequence[str], heating: float) -> Any:
    """One source for each solid, since FEM's versions read one on several differently. Returns the first."""
    boundary = PartBoundary(obj)
    names = ["Face1"] if boundary.planar else [f"Solid{number}" for number in boundary.solid_numbers(solids)]
    thickness = read_thickness(analysis, boundary)
    sources = [
        add_constraint(
            analysis,
            ObjectsFem.makeConstraintBodyHeatSource,
            "BodyHeat",
            obj,
            [name],
            Mode="Total Power",
            TotalPower=as_quantity(heating * size_of(boundary.piece(name)) * thickness, "mW"),
        )
        for name in names
    ]
    return sources[0]


def _read(constraint: Any, part: AnalysedPart) -> list[Heating]:
    solids = part.boundary.solids(constraint)
    if constraint.Mode == "Total Power":
        power = in_unit(constraint.TotalPower, "mW")
        heats = {solid: power / volume for solid, volume in _volumes(constraint, part, solids).items()}
    else:
        rate = in_unit(constraint.DissipationRate, "mW/t")
        heats = {solid: rate * needed(part.material_of(solid), "density") for solid in solids}
    if not HEATS_SOLIDS_APART and (first := next(referenced(constraint), None)):
        shares = part.boundary.shares_of_solids(constraint, *first)
        heats = dict.fromkeys(solids, heats[max(solids, key=lambda solid: shares.get(solid, 0.0))])
    if constraint.Mode == "Total Power" and len(list(referenced(constraint))) > 1:
        taken = "gives each the whole power" if HEATS_SOLIDS_APART else "heats all as densely as the first"
        part.warnings.append(
            f"'{constraint.Label}' is on several solids. FEM does not share its power among them, but "
            f"{taken}, and so does Defeature."
        )
    groups = defaultdict(list)
    for solid, heat in heats.items():
        groups[heat].append(solid)
    return [Heating(constraint.Label, part.boundary.solid_names(on), heat) for heat, on in groups.items()]


def _volumes(constraint: Any, part: AnalysedPart, solids: Sequence[int]) -> dict[int, float]:
    """For each solid, the volume that FEM divides the power by: that of what the user picked."""
    volumes = dict.fromkeys(solids, part.boundary.size)
    for reference in reversed(list(referenced(constraint))):
        picked = sum(map(size_of, part.boundary.picked_solids(constraint, *reference)))
        shares = part.boundary.shares_of_solids(constraint, *reference)
        volumes |= {solid: picked for solid in solids if shares.get(solid, 0.0) > 0.5}
    return {solid: volume * part.thickness for solid, volume in volumes.items()}


KIND = FemKind(condition=Heating, read={"ConstraintBodyHeatSource": _read}, write=add_heating)
