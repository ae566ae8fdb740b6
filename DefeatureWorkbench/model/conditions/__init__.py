"""The kinds of support and load: one module and one dataclass each."""

from collections.abc import Sequence

from ..discovery import modules_in
from ..errors import InputError
from ..spelling import quote, suggest
from .base import Condition, Value

modules_in(__name__)
KINDS = {each.kind: each for each in sorted(Condition.__subclasses__(), key=lambda each: each.rank)}


def kinds_in(physics: str) -> dict[str, type[Condition]]:
    """The kinds that a physics has, by name. Those that prescribe a value come first."""
    found = [each for each in KINDS.values() if physics in each.physics]
    return {each.kind: each for each in sorted(found, key=lambda each: not each.prescribes)}


def condition_of(label: str, kind: str, on: Sequence[str], value: Sequence[Value | None]) -> Condition:
    """A condition from the name of its kind, and from all its values in a row."""
    if kind not in KINDS:
        raise InputError(f"There is no condition {quote(kind)}. {suggest(kind, KINDS)}")
    return KINDS[kind].of(label, on, value)
