"""The model's values as JSON data, and back. Decoding follows the type annotations, and checks them."""

import dataclasses
import functools
import math
import types
from collections.abc import Callable, Set
from itertools import chain
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from .conditions import KINDS
from .conditions.base import Condition
from .errors import InputError
from .result import Result
from .spelling import quote

T = TypeVar("T")
Decoder = Callable[[Any], Any]

_SCALARS = frozenset[type]({str, int, float, bool, types.NoneType})
_SHAPES = ("simplified", "surface", "fluid", "handover")


def encode(value: Any) -> Any:
    """A dataclass, or any of its fields' values, as data that `json` can write."""
    if type(value) in _SCALARS:
        return value
    if isinstance(value, tuple | list):
        if _are_rows(value, tuple, _SCALARS):
            return list(map(list, value))
        return [item if type(item) in _SCALARS else encode(item) for item in value]
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        return encode(fields_of(value))
    return value.tolist()  # a numpy number or array


def fields_of(value: Any) -> dict[str, Any]:
    """One level of a dataclass, as `encode` has it."""
    data = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return {"kind": value.kind, **data} if isinstance(value, Condition) else data


def decode(cls: type[T], data: Any) -> T:
    """The inverse of `encode`. Missing fields take their defaults, and unknown ones are ignored."""
    annotation: Any = cls
    try:
        return _decoder(annotation)(data)
    except (TypeError, OverflowError) as error:
        raise InputError(f"The stored {cls.__name__} is damaged: {error}. Compute it again.") from error


def result_json(result: Result) -> dict[str, Any]:
    """What `--json` prints: the figures, without shapes. JSON has no infinity, so that becomes null."""
    figures = encode(dataclasses.replace(result, simplified=None, surface=None, handover=None))
    return _finite({key: value for key, value in {"schema": None, **figures}.items() if key not in _SHAPES})


def _finite(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _finite(item) for key, item in data.items()}
    if isinstance(data, list):
        return [_finite(item) for item in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def _are_rows(rows: Any, kind: type, scalars: Set[type]) -> bool:
    """A surface has tens of thousands, which this checks without a call for each."""
    return set(map(type, rows)) == {kind} and set(map(type, chain.from_iterable(rows))) <= scalars


def _expect(data: Any, *kinds: type) -> Any:
    if type(data) not in kinds:
        raise TypeError(f"{quote(data)} is no {kinds[0].__name__}")
    return data


@functools.cache
def _decoder(annotation: Any) -> Decoder:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation is Condition:
        return _by_kind({kind: _record(each) for kind, each in KINDS.items()})
    if dataclasses.is_dataclass(annotation):
        return _record(annotation)
    if origin in (Union, types.UnionType):
        return _first_that_fits([_decoder(option) for option in arguments])
    if origin is Literal:
        return _one_of(arguments)
    if origin is tuple:
        return _sequence(arguments)
    if origin is dict:
        item = _decoder(arguments[1])
        return lambda data: {key: item(value) for key, value in _expect(data, dict).items()}
    if annotation is float:
        return lambda data: data if type(data) is float else float(_expect(data, float, int))
    return lambda data: _expect(data, annotation)


def _record(cls: Any) -> Decoder:
    hints = get_type_hints(cls)
    fields = {field.name: _decoder(hints[field.name]) for field in dataclasses.fields(cls)}
    return lambda data: cls(
        **{name: fields[name](value) for name, value in _expect(data, dict).items() if name in fields}
    )


def _by_kind(records: dict[str, Decoder]) -> Decoder:
    kind = _one_of(tuple(records))
    return lambda data: records[kind(_expect(data, dict).get("kind"))](data)


def _first_that_fits(options: list[Decoder]) -> Decoder:
    def decode_union(data: Any) -> Any:
        errors = []
        for option in options:
            try:
                return option(data)
            except TypeError as error:
                errors.append(error)
        raise errors[0]

    return decode_union


def _one_of(choices: tuple[Any, ...]) -> Decoder:
    def decode_choice(data: Any) -> Any:
        if data not in choices:
            raise TypeError(f"{quote(data)} is not one of {choices}")
        return data

    return decode_choice


def _any_number_of(annotation: Any) -> Decoder:
    item, columns = _decoder(annotation), get_args(annotation)
    is_row = get_origin(annotation) is tuple and set(columns) in ({float}, {int})

    def decode_many(data: Any) -> tuple[Any, ...]:
        _expect(data, list)
        is_plain = is_row and _are_rows(data, list, set(columns)) and set(map(len, data)) == {len(columns)}
        return tuple(map(tuple if is_plain else item, data))

    return decode_many


def _sequence(arguments: tuple[Any, ...]) -> Decoder:
    if arguments[-1] is ...:
        return _any_number_of(arguments[0])
    items = [_decoder(argument) for argument in arguments]

    def decode_fixed(data: Any) -> tuple[Any, ...]:
        if len(_expect(data, list)) != len(items):
            raise TypeError(f"{quote(data)} does not have {len(items)} items")
        return tuple([item(value) for item, value in zip(items, data, strict=True)])

    return decode_fixed
