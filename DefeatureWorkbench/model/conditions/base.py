"""What all kinds of condition share.

A kind's key in a setup file, its flag, its form and its line in a report all follow from what it declares.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any, ClassVar, Literal, Self

from ..errors import InputError
from ..quantity import LENGTH, NUMBER, Dimension
from ..translatable import QT_TRANSLATE_NOOP

Value = float | str  # a number, or a formula in x, y and z
Vector = tuple[Value | None, ...]  # along x, y and z; a planar part may leave out z
ZERO: Vector = (0.0, 0.0, 0.0)
FREE: Vector = (None, None, None)
# The physics that have the kinds of others.
COUPLED = {"thermal_stress": ("elasticity", "heat"), "frequency": ("elasticity",)}


@dataclass(frozen=True)
class Entry:
    """How one field of a condition is given, and what it is called."""

    dimension: Dimension
    is_vector: bool = False
    may_be_free: bool = False  # a component of None prescribes nothing
    may_vary: bool = True  # it takes a formula as well as a number
    default: float = 1.0  # what the form starts with; of a vector, its length
    if_left_out: Value | Vector | None = None  # in a flag or a setup file; None if it must be given
    title: str = ""  # in the form, if not the kind's own
    noun: str = ""  # in messages, if not the field's name
    symbol: str = ""  # in the flag's help: F makes FX,FY,FZ of a vector
    example: str = ""  # for a message that asks for it

    @property
    def size(self) -> int:
        return 3 if self.is_vector else 1

    @property
    def typed_example(self) -> str:
        return self.example or ("0,0,-100" if self.is_vector else "2.5")

    def is_free(self, text: str) -> bool:
        return self.may_be_free and text.strip().lower() == "free"


def entry(dimension: Dimension, **traits: Any) -> Any:
    """Declares a field of a condition. The keywords are those of `Entry`."""
    return field(metadata={Entry: Entry(dimension, **traits)})


def point_entry(title: str, **traits: Any) -> Any:
    """Declares a point in space."""
    return entry(LENGTH, is_vector=True, may_vary=False, default=0.0, title=title, example="0,0,50", **traits)


def axis_entry(
    title: str = QT_TRANSLATE_NOOP("Defeature", "Axis"), symbol: str = "A", example: str = "0,0,1"
) -> Any:
    """Declares a direction, of any length."""
    return entry(NUMBER, is_vector=True, may_vary=False, title=title, symbol=symbol, example=example)


def grouped(row: Sequence[Value | None], entries: Collection[Entry]) -> list[Any]:
    """A row of values as one item for each entry: a tuple for a vector, and else the value itself."""
    rest = iter(row)
    return [tuple(islice(rest, 3)) if each.is_vector else next(rest) for each in entries]


@dataclass(frozen=True)
class Shorthand:
    """A flag that takes only faces, and gives a kind with all its values at zero."""

    flag: str
    summary: str
    physics: str


@dataclass(frozen=True)
class Condition:
    """A support or a load on some of the part. Each kind is a subclass, whose fields are its values."""

    label: str
    on: tuple[str, ...]  # selectors on the full part: Face3, Edge2, Vertex1, Solid2, x=0, xmin or rest

    kind: ClassVar[str]  # its key in a setup file: the name of its module
    physics: ClassVar[tuple[str, ...]]  # the names of those that have it
    title: ClassVar[str]  # in the window, which translates it
    summary: ClassVar[str]  # its flag's help, without the units

    prescribes: ClassVar[bool] = False  # it sets the solution's value, as a support does
    holds: ClassVar[bool] = False  # it prescribes that value, or draws the solution towards one
    # "any" is faces, edges and vertices. A kind for solids is on the whole part if it names none.
    acts_on: ClassVar[Literal["faces", "any", "solids"]] = "faces"
    is_coupled: ClassVar[bool] = True  # a physics that couples its own has it too
    rank: ClassVar[int] = 100  # its place in lists of kinds
    flag: ClassVar[str] = ""  # if it is not named as the kind is
    shorthand: ClassVar[Shorthand | None] = None
    wording: ClassVar[str] = ""  # in a report, with fields in braces; by default "Kind of {a} and {b}"
    wording_at_zero: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        cls.kind = cls.__module__.rpartition(".")[2]
        cls.holds |= cls.prescribes
        if cls.is_coupled:
            cls.physics += tuple(name for name, parts in COUPLED.items() if cls.physics[0] in parts)

    @classmethod
    def entries(cls) -> dict[str, Entry]:
        """The fields that hold its values, by name."""
        return {each.name: each.metadata[Entry] for each in fields(cls) if each.metadata}

    @classmethod
    def of(cls, label: str, on: Sequence[str], value: Sequence[Value | None]) -> Self:
        """The condition that has this `value`."""
        entries = cls.entries().values()
        count = sum(each.size for each in entries)
        is_planar = len(value) == 2 and [each.is_vector for each in entries] == [True]
        if len(value) != count and not is_planar:
            raise InputError(f"{label} has {len(value)} values. Give it {count}.")
        return cls(label, tuple(on), *grouped(value, entries))

    @property
    def given(self) -> dict[str, Any]:
        """Its values, by the names of their fields."""
        return {name: getattr(self, name) for name in self.entries()}

    @property
    def value(self) -> tuple[Value | None, ...]:
        """All its values in a row: each field's, and a vector's components."""
        given = self.given.values()
        return tuple(item for each in given for item in (each if isinstance(each, tuple) else (each,)))

    @property
    def held_at(self) -> tuple[Value | None, ...] | None:
        """The value at which, or near which, it holds the solution. None if it does not hold it."""
        return self.value if self.holds else None

    @property
    def drives(self) -> bool:
        """Whether it is a load, and not one of zero. A load's size is its first field."""
        first = next(iter(self.given.values()), ())
        return not self.holds and any(first if isinstance(first, tuple) else (first,))
