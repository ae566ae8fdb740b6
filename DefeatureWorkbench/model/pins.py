"""Finds the feature that a pin means, after the part was edited.

Face numbers and ids do not last, and labels are renumbered when a pattern changes. So a pin
goes by its place first. It follows its label only to a place where no other feature was.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

from .job import Pin
from .part import Point
from .result import Feature

Choice = Literal["keep", "remove"]

_SAME_PLACE = 0.1  # of the feature's size
_NEIGHBOURS = 16  # how far, in the list of features, a label is expected to shift


def pin_feature(feature: Feature, features: Sequence[Feature], choice: Choice) -> Pin:
    others = (other.centre for other in features if 0 < abs(other.id - feature.id) <= _NEIGHBOURS)
    return Pin(feature.label, feature.group, feature.centre, choice, tuple(others))


def pin_group(group: str, choice: Choice) -> Pin:
    """A pin on every copy of a pattern, however many there will be."""
    return Pin("", group, (0.0, 0.0, 0.0), choice)


def transformed(pin: Pin, move: Callable[[Point], Point]) -> Pin:
    return replace(pin, centre=move(pin.centre), others=tuple(map(move, pin.others)))


def targets(pins: Sequence[Pin], features: Sequence[Feature]) -> list[tuple[Feature, ...]]:
    """The features that each pin holds: none if it is lost."""
    found = [_by_place(pin, features) if pin.label else _by_group(pin, features) for pin in pins]
    taken = {feature.id for pin, held in zip(pins, found, strict=True) if pin.label for feature in held}
    free = [feature for feature in features if feature.id not in taken]
    return [held or _by_label(pin, free) for pin, held in zip(pins, found, strict=True)]


def choices(pins: Sequence[Pin], features: Sequence[Feature]) -> dict[int, Choice]:
    """Each pinned feature's choice, by id. A feature's own pin beats its group's, and keeps its parent."""
    pairs = sorted(zip(pins, targets(pins, features), strict=True), key=lambda pair: bool(pair[0].label))
    own = {feature.id: pin.choice for pin, held in pairs for feature in held}
    parents = (each.parent for each in features if each.parent and own.get(each.id) == "keep")
    return dict[int, Choice]((parent, "keep") for parent in parents) | own


def pin_warnings(pins: Sequence[Pin], features: Sequence[Feature]) -> list[str]:
    """A sentence for each pin that is lost, or that had to follow its label to another place."""
    warnings = []
    for pin, held in zip(pins, targets(pins, features), strict=True):
        name = pin.label or pin.group
        if not held:
            warnings.append(f"The pin on {name} matches no feature now. Pin the feature again, or unpin it.")
        elif pin.label and not _is_at(held[0], pin.centre):
            warnings.append(f"{name} has moved, and its pin went with it. Pin it again to confirm.")
    return warnings


def _by_group(pin: Pin, features: Sequence[Feature]) -> tuple[Feature, ...]:
    # A pattern that shrinks to one copy is no longer a group, but still bears its name.
    return tuple(feature for feature in features if pin.group in (feature.groups or {feature.label}))


def _by_place(pin: Pin, features: Sequence[Feature]) -> tuple[Feature, ...]:
    here = [feature for feature in features if _is_at(feature, pin.centre)]
    if len(here) > 1:  # such as a hole and the round about its boss
        here = [feature for feature in here if feature.label == pin.label] or [
            feature for feature in here if pin.group in feature.groups
        ]
    elif here and here[0].label != pin.label and any(_is_at(here[0], other) for other in pin.others):
        return ()  # only its concentric neighbour is left
    return tuple(here) if len(here) == 1 else ()


def _by_label(pin: Pin, features: Sequence[Feature]) -> tuple[Feature, ...]:
    named = [feature for feature in features if feature.label == pin.label]
    if len(named) != 1 or any(_is_at(named[0], other) for other in pin.others):
        return ()
    return (named[0],)


def _is_at(feature: Feature, point: Point) -> bool:
    planar = any(face.startswith("Edge") for face in feature.faces)
    size = (feature.negative_volume + feature.positive_volume) ** (1 / 2 if planar else 1 / 3)
    return math.dist(feature.centre, point) <= max(_SAME_PLACE * size, 1e-6)
