"""The flags that give supports and loads. Each follows from the dataclass of its kind."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from ..model import quantity as q
from ..model.conditions.base import Condition, Entry
from ..model.errors import InputError
from ..model.inference import including
from ..model.physics import PHYSICS
from ..model.selector import split_selectors
from ..model.solids import SolidNames
from ..model.spelling import quote


@dataclass(frozen=True)
class ConditionFlag:
    """A flag that takes FACES:VALUES or [SOLIDS:]VALUES, with @ between the values of several fields."""

    name: str  # such as --force
    kind: type[Condition]
    physics: tuple[str, ...]
    summary: str
    entries: dict[str, Entry]  # the values that it takes; with none, the kind's are all zero

    @property
    def metavar(self) -> str:
        values = ""
        for name, each in reversed(self.entries.items()):
            symbol = ",".join(each.symbol + axis for axis in "XYZ") if each.is_vector else each.symbol
            values = f"@{symbol or name.upper()}{values}"
            values = values if each.if_left_out is None else f"[{values}]"
        if self.kind.acts_on == "solids":
            return f"[SOLIDS:]{values[1:]}"
        return f"FACES:{values[1:]}" if values else "FACES"

    @property
    def help(self) -> str:
        units = {each.noun or name: each.dimension.unit for name, each in self.entries.items()}
        units = {noun: unit for noun, unit in units.items() if unit}
        if len(set(units.values())) > 1:
            text = f"{self.summary}: {', '.join(f'{noun} in {unit}' for noun, unit in units.items())}"
        else:
            text = ", in ".join((self.summary, *set(units.values())))
        if any(each.may_be_free for each in self.entries.values()):
            text += "; a component may be free"
        return f"{text}; also on edges or vertices" if self.kind.acts_on == "any" else text

    def read(self, text: str, solids: SolidNames | None = None) -> Condition:
        """Before the part's `solids` are known, their names stay as they were typed."""
        label = f"{self.name} {text}"
        if not self.entries:
            zeros = [0.0] * sum(each.size for each in self.kind.entries().values())
            return self.kind.of(label, split_selectors(text), zeros)
        if self.kind.acts_on != "solids":
            faces, colon, values = text.partition(":")
            if not colon:
                raise InputError(f"The value is missing. Write {self._example}.")
            return self.kind(label, split_selectors(faces), *self._fields(values))
        names, colon, values = text.rpartition(":")
        on = solids.selectors(solids.listed_in(names)) if solids and colon else re.findall("[^,;]+", names)
        return self.kind(label, tuple(on), *self._fields(values))

    @property
    def _example(self) -> str:
        needed = (each for each in self.entries.values() if each.if_left_out is None)
        values = "@".join(each.typed_example.replace(" ", "") for each in needed)
        return values if self.kind.acts_on == "solids" else f"Face3:{values}"

    def _fields(self, values: str) -> Iterator[Any]:
        items = values.split("@")
        if len(items) > len(self.entries):
            raise InputError(f"There are too many values. Write {self.metavar}.")
        for item, entry in zip_longest(items, self.entries.values(), fillvalue=""):
            assert isinstance(entry, Entry)
            if not item.strip() and entry.if_left_out is None:
                raise InputError(f"A value is missing. Write {self._example}.")
            yield _field(item, entry) if item.strip() else entry.if_left_out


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
                yield ConditionFlag(f"--{short.flag}", kind, including(name), short.summary, {})
            if kind.physics[0] == name:
                flag = kind.flag or kind.kind.replace("_", "-")
                yield ConditionFlag(f"--{flag}", kind, kind.physics, kind.summary, kind.entries())


CONDITION_FLAGS = tuple(_flags())
