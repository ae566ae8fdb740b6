"""The kinds of support and load: one module and one dataclass each."""

from collections.abc import Sequence

from ..discovery import modules_in
from ..errors import InputError
from ..spelling import quote, suggest
from .base import Condition, Value
from .velocity import Velocity

modules_in(__name__)
KINDS = {each.kind: each for each in sorted(Condition.__subclasses__(), key=lambda each: not each.prescribes)}

PRESCRIBED = tuple(kind for kind, each in KINDS.items() if each.prescribes)
NO_SLIP = Velocity("Walls", ("rest",), (0.0, 0.0, 0.0))
UNITS = {
    "displacement": "mm",
    "velocity": "mm/s",
    "inflow": "mm/s",
    "temperature": "K",
    "force": "N",
    "traction": "MPa",
    "pressure": "MPa",
    "flux": "mW/mm^2",
    "convection": "mW/mm^2/K",  # of its film coefficient
}


def kinds_in(physics: str) -> dict[str, type[Condition]]:
    """The kinds that a physics has, by name. Those that prescribe a value come first."""
    return {kind: each for kind, each in KINDS.items() if physics in each.physics}


def condition_of(label: str, kind: str, on: Sequence[str], value: Sequence[Value | None]) -> Condition:
    """A condition from the name of its kind, and from all its values in a row."""
    if kind not in KINDS:
        raise InputError(f"There is no condition {quote(kind)}. {suggest(kind, KINDS)}")
    return KINDS[kind].of(label, on, value)
