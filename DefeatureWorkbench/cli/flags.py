"""Reads the values of flags into the model. It needs no FreeCAD, so a slip is refused at once."""

import re
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..launch.worker import DEFAULT_PATIENCE
from ..model import quantity as q
from ..model.conditions.base import Condition
from ..model.errors import InputError
from ..model.inference import common_physics
from ..model.job import Settings
from ..model.part import Point
from ..model.physics import PHYSICS, Physics
from ..model.pins import Choice, pin_feature
from ..model.problem import Goal
from ..model.result import Feature
from ..model.selector import Numbered, parse_selector, split_selectors
from ..model.solids import SolidNames
from ..model.spelling import quote, suggest
from ..model.tables import place
from ..model.vibration import checked_modes
from .arguments import value_of
from .condition_flags import CONDITION_FLAGS, ConditionFlag, components

_WORDS = ("by", "criterion", "marking", "extension")
_QUANTITIES = {"tolerance": q.NUMBER, "theta": q.NUMBER, "size_limit": q.NUMBER, "mesh_size": q.LENGTH}
_UNDECODED = re.compile("[\udc80-\udcff]")  # what Python makes of bytes that are no text


def check(args: Namespace) -> None:
    if garbled := next(filter(_UNDECODED.search, args.argv), None):
        raise InputError(f"{garbled!a} is not in UTF-8, so FreeCAD cannot use it. Rename the file.")
    if args.pick and getattr(args, "simplified", None):
        raise InputError("With --simplified the features are the differences, so leave out --pick.")
    for read in (settings, modes, patience, conditions, goal, picked, ports, plugs):
        read(args)
    for text in args.yield_strength:
        yield_strength(text.rpartition(":")[2])
    if args.bonded and args.solid is not None:
        raise InputError("--solid studies one solid, and --bonded all as one body. Give one of the two.")
    if safety_factor(args) is not None:
        if "features" in (args.command, getattr(args, "task", None)):
            raise InputError(
                "--safety-factor needs a solution, and `features` solves nothing. Use `estimate`."
            )
        if args.criterion == "paper":
            raise InputError(
                "--safety-factor needs the full part's stress, which the criterion paper does not give. "
                "Leave out --criterion."
            )


def settings(args: Namespace) -> Settings:
    given: dict[str, Any] = {name: getattr(args, name) for name in _WORDS}
    given["max_steps"] = whole_number(args.max_steps, "--max-steps")
    for name, dimension in _QUANTITIES.items():
        if (text := getattr(args, name)) is not None:
            with place(f"--{name.replace('_', '-')}"):
                given[name] = q.parse_quantity(text, dimension)
    return Settings(
        verify_each=args.each, **{name: value for name, value in given.items() if value is not None}
    )


def modes(args: Namespace) -> int:
    """0 if the flags ask for none."""
    if (count := whole_number(args.modes, "--modes")) is None:
        return 0
    with place("--modes"):
        return checked_modes(count)


def patience(args: Namespace) -> float:
    return seconds(args.patience, "--patience", DEFAULT_PATIENCE)


def seconds(text: str | None, flag: str, default: float) -> float:
    return _positive(text, flag, q.TIME) or default


def safety_factor(args: Namespace) -> float | None:
    """The least that the user accepts."""
    return _positive(args.safety_factor, "--safety-factor", q.NUMBER)


def yield_strength(text: str) -> float | None:
    return _positive(text, "--yield-strength", q.STRESS)


def _positive(text: str | None, flag: str, dimension: q.Dimension) -> float | None:
    if text is None:
        return None
    with place(flag):
        if (value := q.parse_quantity(text, dimension)) <= 0:
            raise InputError(f"It is {quote(text)}. Give {dimension.name} above 0.")
    return value


def whole_number(text: str | None, flag: str) -> int | None:
    if text is not None and not re.fullmatch(r"[0-9]{1,9}", text.strip()):
        raise InputError(f"{flag}: {quote(text)} is not a whole number. Give one such as 2.")
    return None if text is None else int(text)


def physics(args: Namespace) -> Physics:
    """The first physics that has all the supports and loads of the flags."""
    suited = {flag.name: flag.physics for flag, _ in _condition_texts(args)}
    if args.ports:
        suited["--ports"] = tuple(name for name, each in PHYSICS.items() if each.is_flow)
    return common_physics(suited)


def conditions(args: Namespace, solids: SolidNames | None = None) -> tuple[Condition, ...]:
    """The supports and loads that the flags give."""
    found = []
    for flag, text in _condition_texts(args):
        with place(f"{flag.name} {text}"):
            found.append(flag.read(text, solids))
    return (*physics(args).implied, *found) if found else ()


def _condition_texts(args: Namespace) -> list[tuple[ConditionFlag, str]]:
    return [(flag, text) for flag in CONDITION_FLAGS for text in value_of(args, flag.name)]


def goal(args: Namespace) -> Goal | None:
    if args.goal is None:
        return None
    with place("--goal"):
        faces, colon, direction = args.goal.partition(":")
        return Goal(split_selectors(faces), _direction(direction) if colon else None)


def _direction(text: str) -> Point:
    x, y, z = (q.parse_quantity(item, q.NUMBER) for item in components(text))
    return x, y, z


def picked(args: Namespace, is_solid: bool = False) -> tuple[tuple[int, ...], ...]:
    with place("--pick"):
        return tuple(_numbers([text], is_solid) for text in args.pick)


def ports(args: Namespace, is_solid: bool = False) -> tuple[int, ...]:
    openings = (*args.ports, *(text for _, text in _condition_texts(args))) if physics(args).is_flow else ()
    with place("The ports of a flow"):
        return _numbers([text.partition(":")[0] for text in openings], is_solid)


def plugs(args: Namespace, is_solid: bool = False) -> tuple[int, ...]:
    with place("--plug"):
        return _numbers(args.plug, is_solid)


def _numbers(texts: Iterable[str], is_solid: bool) -> tuple[int, ...]:
    """The numbers of the named faces; also of edges, unless the part is solid."""
    kinds = ("Face",) if is_solid else ("Face", "Edge")
    numbers = []
    for name in (name for text in texts for name in split_selectors(text)):
        selector = parse_selector(name)
        if not isinstance(selector, Numbered) or selector.kind not in kinds:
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
            each for each in features if wanted in map(str.casefold, each.groups)
        ]
        if not matches:
            advice = suggest(name, [each.label for each in features]) if features else "The part has none."
            raise InputError(f"{flag}: There is no feature {quote(name)}. {advice}")
        found += matches
    return list(dict.fromkeys(found))
