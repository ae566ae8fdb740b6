"""The flags that give supports and loads. Each follows from the dataclass of its kind."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..model import quantity as q
from ..model.conditions.base import Condition, Entry
from ..model.errors import InputError
from ..model.physics import PHYSICS
from ..model.selector import split_selectors
from ..model.spelling import quote


@dataclass(frozen=True)
class ConditionFlag:
    """A flag that takes FACES:VALUES, with @ between the values of a kind that has several."""

    name: str  # such as --force
    kind: type[Condition]
    physics: tuple[str, ...]
    summary: str
    entries: dict[str, Entry]  # the values that it takes; with none, the kind's are all zero

    @property
    def metavar(self) -> str:
        symbols = (
            ",".join(each.symbol + axis for axis in "XYZ") if each.is_vector else each.symbol or name.upper()
            for name, each in self.entries.items()
        )
        return f"FACES:{'@'.join(symbols)}" if self.entries else "FACES"

    @property
    def help(self) -> str:
        units = " and ".join(each.dimension.unit for each in self.entries.values() if each.dimension.unit)
        free = "; a component may be free" if any(each.may_be_free for each in self.entries.values()) else ""
        return f"{self.summary}, in {units}{free}" if units else self.summary

    def read(self, text: str) -> Condition:
        label = f"{self.name} {text}"
        if not self.entries:
            zeros = [0.0] * sum(each.size for each in self.kind.entries().values())
            return self.kind.of(label, split_selectors(text), zeros)
        faces, colon, values = text.partition(":")
        items = values.split("@", len(self.entries) - 1)
        if not colon or len(items) < len(self.entries):
            example = "@".join(each.typed_example.replace(" ", "") for each in self.entries.values())
            raise InputError(f"{'A' if colon else 'The'} value is missing. Write Face3:{example}.")
        return self.kind(label, split_selectors(faces), *map(_field, items, self.entries.values()))


def components(text: str) -> list[str]:
    """The three items of a vector."""
    items = text.split(";" if ";" in text else ",")
    if len(items) != 3:
        raise InputError(
            f"{quote(text)} does not have three components. Write 0,0,1.5, or 0;0;1,5 with decimal commas."
        )
    return items


def _field(text: str, entry: Entry) -> Any:
    def read(item: str) -> float | None:
        return None if entry.is_free(item) else q.parse_quantity(item, entry.dimension)

    return tuple(map(read, components(text))) if entry.is_vector else read(text)


def _flags() -> Iterator[ConditionFlag]:
    for name, physics in PHYSICS.items():
        for kind in physics.kinds.values():
            if (short := kind.shorthand) and short.physics == name:
                yield ConditionFlag(f"--{short.flag}", kind, (name,), short.summary, {})
            if kind.physics[0] == name:
                flag = kind.flag or kind.kind.replace("_", "-")
                yield ConditionFlag(f"--{flag}", kind, kind.physics, kind.summary, kind.entries())


CONDITION_FLAGS = tuple(_flags())
