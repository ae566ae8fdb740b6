"""A uniform change of temperature as a thermomechanical analysis, for an FEM that has no final one."""

from dataclasses import replace

from ...model.conditions.stress_free import StressFree
from ...model.conditions.temperature import Temperature
from ...model.conditions.warming import Warming
from ...model.problem import LoadCase
from .carrying import Carrier
from .kinds import FEM_KINDS
from .tracing import owners

ROOM = 293.15  # K


def as_thermal_stress(carrier: Carrier, case: LoadCase) -> tuple[LoadCase, list[float]] | None:
    """The case with one temperature throughout, and a factor on each solid's expansion for its own change.

    None if it has no change, or FEM can state that.
    """
    body, warmings = carrier.body, [each for each in case.conditions if isinstance(each, Warming)]
    if not (warmings and FEM_KINDS[Warming.kind].is_ours):
        return None
    solids, sides = range(len(body.members)), owners(body.shape)
    changes = [
        sum(float(each.change) for each in warmings if not each.on or f"Solid{solid + 1}" in each.on)
        for solid in solids
    ]
    label, change = warmings[0].label, max(changes, key=abs) or 1.0
    start = max(ROOM, 1 - change)
    # All other faces are insulated, so one of each solid is enough.
    faces = dict.fromkeys(next(n for n, own in enumerate(sides, 1) if solid in own) for solid in solids)
    given = Temperature(label, tuple(f"Face{face}" for face in faces), start + change)
    carrier.notes.append(
        f"'{label}' makes this a thermomechanical analysis, from {start:g} K to {start + change:g} K."
        + " The expansion of each solid's material is scaled to its own change." * (set(changes) != {change})
    )
    others = (each for each in case.conditions if each not in warmings)
    conditions = (*others, StressFree("Free of stress", (), start), given)
    return replace(case, conditions=conditions), [each / change for each in changes]
