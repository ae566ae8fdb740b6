"""The final temperature of a static analysis, which FEM has from 1.1."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

import ObjectsFem

from ....model.conditions.warming import Warming
from ..conditions import AnalysedPart, FemKind
from ..constraints import add_constraint
from ..members import in_unit, members
from ..own import add_own
from ..stand_ins import peak_amplitude
from ..versions import HAS_FINAL_TEMPERATURE
from .stress_free import INITIAL, add_stress_free, has_final, last_for_each_solid

_ROOM = 293.15  # K


def _add_final_temperature(analysis: Any, obj: Any, solids: Sequence[str], change: float) -> Any:
    start = max(_ROOM, -change)  # it must not end below 0 K
    if solids and not members(analysis, INITIAL):
        add_stress_free(analysis, obj, (), _ROOM)  # CalculiX needs a start for the other solids too
    return add_constraint(
        analysis,
        ObjectsFem.makeConstraintInitialTemperature,
        "Warming",
        obj,
        solids,
        initialTemperature=start,
        EnableFinalTemperature=True,
        FinalTemperature=start + change,
    )


def _read(constraint: Any, part: AnalysedPart) -> list[Warming]:
    if not has_final(constraint):
        return []
    found = members(part.analysis, INITIAL)
    starts, ends = last_for_each_solid(found, part), last_for_each_solid([*filter(has_final, found)], part)
    final = in_unit(constraint.FinalTemperature, "K") * peak_amplitude(constraint)
    groups = defaultdict(list)
    for solid in part.boundary.solids(constraint):
        if ends[solid] == constraint:
            groups[final - in_unit(starts[solid].initialTemperature, "K")].append(solid)
    if not groups:
        part.warnings.append(f"A later final temperature replaces '{constraint.Label}', in FEM and here.")
    return [Warming(constraint.Label, part.boundary.solid_names(on), change) for change, on in groups.items()]


def _one_change_per_solid(changes: list[Warming]) -> list[Warming]:
    """CalculiX keeps only a solid's last final temperature, so each gets the sum. The whole part is first."""
    groups: dict[tuple[Warming, ...], list[str]] = defaultdict(list)
    if everywhere := tuple(each for each in changes if not each.on):
        groups[everywhere] = []
    for name in dict.fromkeys(name for each in changes for name in each.on):
        groups[tuple(each for each in changes if name in each.on or not each.on)].append(name)
    return [
        Warming(
            " + ".join(each.label for each in group), tuple(on), sum(float(each.change) for each in group)
        )
        for group, on in groups.items()
    ]


KIND = FemKind(
    condition=Warming,
    read={INITIAL: _read},
    write=_add_final_temperature if HAS_FINAL_TEMPERATURE else partial(add_own, Warming),
    merge=_one_change_per_solid if HAS_FINAL_TEMPERATURE else None,
    is_ours=not HAS_FINAL_TEMPERATURE,
)
