"""The values of a setup file: numbers, quantities, formulas and vectors."""

from typing import Any

from .. import quantity as q
from ..conditions.base import Entry, Value
from ..errors import InputError
from ..part import Point
from ..selector import split_selectors
from ..solids import SolidNames
from ..spelling import quote
from ..tables import as_list, place, table


def fields(data: Any, entries: dict[str, Entry]) -> list[Any]:
    """A kind with one field takes its value, one with several a table of them, and one with none `true`."""
    if not entries and data is not True:
        raise InputError("It takes no value. Write true, or leave it out.")
    if len(entries) < 2:
        return [_field(data, each) for each in entries.values()]
    needed = {name: each for name, each in entries.items() if each.if_left_out is None}
    # The first field alone may stand for the table, if it is the only one that must be given.
    is_short = not isinstance(data, dict) and list(needed) == list(entries)[:1]
    given = dict.fromkeys(needed, data) if is_short else table(data, entries)
    if needed.keys() - given.keys():
        examples = (
            f"{name} = [{each.typed_example}]" if each.is_vector else f'{name} = "{each.typed_example}"'
            for name, each in needed.items()
        )
        raise InputError(f"It is incomplete. Write {{{', '.join(examples)}}}.")
    found = []
    for name, each in entries.items():
        with place(name):
            found.append(_in_space(_field(given[name], each), each) if name in given else each.if_left_out)
    return found


def _field(data: Any, entry: Entry) -> Any:
    def read(item: Any) -> Value | None:
        if entry.is_free(str(item)):
            return None
        return (value if entry.may_vary else number)(item, entry.dimension)

    return tuple(map(read, components(data))) if entry.is_vector else read(data)


def _in_space(field: Any, entry: Entry) -> Any:
    """Of several fields, each vector has three components, so that they can stand in a row."""
    return (*field, None if entry.may_be_free else 0.0)[:3] if entry.is_vector else field


def selectors(data: Any) -> tuple[str, ...]:
    if not as_list(data):
        raise InputError('It names no faces. Add a line such as on = ["Face3"].')
    with place("on"):
        return tuple(selector for item in as_list(data) for selector in split_selectors(str(item)))


def solid_numbers(data: Any, solids: SolidNames) -> tuple[int, ...]:
    if not as_list(data):
        raise InputError('It names no solids. Add a line such as on = ["Solid2"].')
    with place("on"):
        return tuple(dict.fromkeys(each for item in as_list(data) for each in solids.listed_in(str(item))))


def components(data: Any) -> list[Any]:
    if data == 0 and not isinstance(data, bool):
        return [0, 0, 0]
    if not isinstance(data, list) or len(data) not in (2, 3):
        raise InputError(f"{quote(data)} is not a vector. Write [x, y, z], or [x, y] for a planar part.")
    return data


def point(data: Any, dimension: q.Dimension) -> Point:
    x, y, z, *_ = [number(item, dimension) for item in components(data)] + [0.0]
    return x, y, z


def value(data: Any, dimension: q.Dimension) -> Value:
    if isinstance(data, str) and not q.is_quantity(data):
        from ..formula import parse_formula  # it loads numpy, which most runs can do without here

        return parse_formula(data)
    return q.parse_quantity(str(data), dimension)


def number(data: Any, dimension: q.Dimension) -> float:
    found = value(data, dimension)
    if isinstance(found, str):
        raise InputError(f"{quote(data)} varies from place to place. Give one value.")
    return found


def positive(data: Any, dimension: q.Dimension) -> float:
    found = number(data, dimension)
    if found <= 0:
        raise InputError(f"It is {quote(data)}. Give a value above 0.")
    return found
