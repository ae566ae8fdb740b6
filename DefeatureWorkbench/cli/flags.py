"""Reads the values of flags into the model. It needs no FreeCAD, so a slip is refused at once."""

import re
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..launch.engine import DEFAULT_PATIENCE
from ..model import quantity as q
from ..model.conditions import NO_SLIP, condition_of
from ..model.conditions.base import Condition
from ..model.errors import InputError
from ..model.job import Settings
from ..model.part import Point
from ..model.pins import Choice, pin_feature
from ..model.problem import Goal
from ..model.result import Feature
from ..model.selector import Numbered, parse_selector, split_selectors
from ..model.spelling import quote, suggest
from ..model.tables import place

_QUANTITIES = {"tolerance": q.NUMBER, "theta": q.NUMBER, "size_limit": q.NUMBER, "mesh_size": q.LENGTH}
_UNDECODED = re.compile("[\udc80-\udcff]")  # what Python makes of bytes that are no text
_ZERO = (0.0, 0.0, 0.0)


def check(args: Namespace) -> None:
    if garbled := next(filter(_UNDECODED.search, args.argv), None):
        raise InputError(f"{garbled!a} is not in UTF-8, so FreeCAD cannot use it. Rename the file.")
    if args.pick and getattr(args, "simplified", None):
        raise InputError("With --simplified the features are the differences, so leave out --pick.")
    for read in (settings, patience, conditions, goal, picked, ports):
        read(args)


def settings(args: Namespace) -> Settings:
    given: dict[str, Any] = {name: getattr(args, name) for name in ("criterion", "marking", "extension")}
    given["max_steps"] = whole_number(args.max_steps, "--max-steps")
    for name, dimension in _QUANTITIES.items():
        if (text := getattr(args, name)) is not None:
            with place(f"--{name.replace('_', '-')}"):
                given[name] = q.parse_quantity(text, dimension)
    return Settings(
        verify_each=args.each, **{name: value for name, value in given.items() if value is not None}
    )


def patience(args: Namespace) -> float:
    return seconds(args.patience, "--patience", DEFAULT_PATIENCE)


def seconds(text: str | None, flag: str, default: float) -> float:
    with place(flag):
        time = default if text is None else q.parse_quantity(text, q.TIME)
        if time <= 0:
            raise InputError(f"It is {quote(text)}. Give a time above 0.")
    return time


def whole_number(text: str | None, flag: str) -> int | None:
    if text is not None and not re.fullmatch(r"[0-9]{1,9}", text.strip()):
        raise InputError(f"{flag}: {quote(text)} is not a whole number. Give one such as 2.")
    return None if text is None else int(text)


def is_flow(args: Namespace) -> bool:
    return bool(args.ports or args.inlet or args.outlet)


def conditions(args: Namespace) -> tuple[Condition, ...]:
    """The supports and loads that the flags give."""
    found = []
    for flag in ("fix", "force", "pressure", "inlet", "outlet"):
        for text in getattr(args, flag):
            with place(f"--{flag} {text}"):
                found.append(_condition(flag, text))
    if not (found and is_flow(args)):
        return tuple(found)
    if args.fix or args.force:
        raise InputError(
            "--ports, --inlet and --outlet are for a flow, and --fix and --force for a solid. Use one kind."
        )
    return (NO_SLIP, *found)


def _condition(flag: str, text: str) -> Condition:
    label = f"--{flag} {text}"
    if flag in ("fix", "outlet"):
        return condition_of(
            label, "displacement" if flag == "fix" else "traction", split_selectors(text), _ZERO
        )
    faces, colon, value = text.partition(":")
    if not colon:
        raise InputError(f"The value is missing. Write Face3:{'0,0,-100' if flag == 'force' else '2.5'}.")
    on = split_selectors(faces)
    if flag == "force":
        return condition_of(label, "force", on, _vector(value, q.FORCE))
    if flag == "pressure":
        return condition_of(label, "pressure", on, (q.parse_quantity(value, q.STRESS),))
    return condition_of(label, "inflow", on, (q.parse_quantity(value, q.SPEED),))


def goal(args: Namespace) -> Goal | None:
    if args.goal is None:
        return None
    with place("--goal"):
        faces, colon, direction = args.goal.partition(":")
        return Goal(split_selectors(faces), _vector(direction, q.NUMBER) if colon else None)


def _vector(text: str, dimension: q.Dimension) -> Point:
    items = text.split(";" if ";" in text else ",")
    if len(items) != 3:
        raise InputError(
            f"{quote(text)} does not have three components. Write 0,0,1.5, or 0;0;1,5 with decimal commas."
        )
    x, y, z = (q.parse_quantity(item, dimension) for item in items)
    return x, y, z


def picked(args: Namespace) -> tuple[tuple[int, ...], ...]:
    with place("--pick"):
        return tuple(_numbers([text]) for text in args.pick)


def ports(args: Namespace) -> tuple[int, ...]:
    openings = (*args.ports, *args.inlet, *args.outlet, *args.pressure) if is_flow(args) else ()
    with place("The ports of a flow"):
        return _numbers(text.partition(":")[0] for text in openings)


def _numbers(texts: Iterable[str]) -> tuple[int, ...]:
    numbers = []
    for name in (name for text in texts for name in split_selectors(text)):
        selector = parse_selector(name)
        if not isinstance(selector, Numbered):
            raise InputError(f"{quote(name)} cannot be used here. Name each face, as in Face3,Face4.")
        numbers.append(selector.number)
    return tuple(dict.fromkeys(numbers))


def names_features(args: Namespace) -> bool:
    return bool(args.keep or args.remove or args.reinsert)


def with_named_features(base: Settings, args: Namespace, features: Sequence[Feature]) -> Settings:
    """Adds --keep, --remove and --reinsert, now that the features are known."""
    chosen: dict[Choice, list[Feature]] = {
        "keep": _named(args.keep, features, "--keep"),
        "remove": _named(args.remove, features, "--remove"),
    }
    back = _named(args.reinsert, features, "--reinsert")
    for feature in chosen["remove"]:
        if feature in chosen["keep"] or feature in back:
            raise InputError(f"{quote(feature.label)} is both to be removed and to stay. Choose one.")
    pins = tuple(pin_feature(each, features, choice) for choice, held in chosen.items() for each in held)
    return replace(base, pins=pins, reinserted=tuple(feature.id for feature in back))


def _named(names: Sequence[str], features: Sequence[Feature], flag: str) -> list[Feature]:
    found = []
    for name in names:
        wanted = name.strip().casefold()
        matches = [each for each in features if wanted in (each.label.casefold(), str(each.id))] or [
            each for each in features if wanted and wanted == each.group.casefold()
        ]
        if not matches:
            advice = suggest(name, [each.label for each in features]) if features else "The part has none."
            raise InputError(f"{flag}: There is no feature {quote(name)}. {advice}")
        found += matches
    return list(dict.fromkeys(found))
