"""What all kinds of condition share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Self

from ..errors import InputError
from ..quantity import Dimension

Value = float | str  # a number, or a formula in x, y and z
Vector = tuple[Value | None, ...]  # along x, y and z; a planar part may leave out z


@dataclass(frozen=True)
class Entry:
    """How one field of a condition is given."""

    dimension: Dimension
    is_vector: bool = False
    may_be_free: bool = False  # a component of None prescribes nothing
    may_vary: bool = True  # it takes a formula as well as a number


def entry(dimension: Dimension, **traits: Any) -> Any:
    """Declares a field of a condition. The keywords are those of `Entry`."""
    return field(metadata={Entry: Entry(dimension, **traits)})


@dataclass(frozen=True)
class Condition:
    """A support or a load on some faces. Each kind is a subclass, whose fields are its values."""

    label: str
    on: tuple[str, ...]  # selectors on the full part: Face3, Edge2, x=0, xmin or rest

    kind: ClassVar[str]  # its key in a setup file: the name of its module
    physics: ClassVar[tuple[str, ...]]  # the names of those that have it
    prescribes: ClassVar[bool] = False  # it sets the solution's value, as a support does

    def __init_subclass__(cls) -> None:
        cls.kind = cls.__module__.rpartition(".")[2]

    @classmethod
    def entries(cls) -> dict[str, Entry]:
        """The fields that hold its values, by name."""
        return {each.name: each.metadata[Entry] for each in fields(cls) if each.metadata}

    @classmethod
    def of(cls, label: str, on: Sequence[str], value: Sequence[Value | None]) -> Self:
        """The condition that has this `value`."""
        entries = cls.entries().values()
        count = sum(3 if each.is_vector else 1 for each in entries)
        is_planar = len(value) == 2 and [each.is_vector for each in entries] == [True]
        if len(value) != count and not is_planar:
            raise InputError(f"{label} has {len(value)} values. Give it {count}.")
        rest = list(value)

        def taken() -> Iterator[Any]:
            for each in entries:
                yield tuple(rest[:3]) if each.is_vector else rest[0]
                del rest[: 3 if each.is_vector else 1]

        return cls(label, tuple(on), *taken())

    @property
    def value(self) -> tuple[Value | None, ...]:
        """All its values in a row: each field's, and a vector's components."""
        given = (getattr(self, name) for name in self.entries())
        return tuple(item for each in given for item in (each if isinstance(each, tuple) else (each,)))
