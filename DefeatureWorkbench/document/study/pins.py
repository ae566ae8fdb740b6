"""Finds the features that a caller names, and edits a study's pins."""

from collections.abc import Iterable
from typing import Any, get_args

from ...model.errors import InputError
from ...model.job import Pin
from ...model.pins import Choice, pin_feature, pin_group, targets, transformed
from ...model.result import Feature, Result
from ...model.spelling import quote, suggest
from ..study_object import load_pins, load_result
from .inputs import mover, placed_pins

FeatureName = Feature | int | str  # a feature, its id, its label, or the name of its pattern


def find_features(result: Result, name: FeatureName) -> list[Feature]:
    features = result.all_features
    if isinstance(name, Feature):
        name = name.id if name.id in {f.id for f in features if f.label == name.label} else name.label
    if isinstance(name, str):
        found = [f for f in features if name in f.groups] or [f for f in features if f.label == name]
        hint = suggest(name, [feature.group or feature.label for feature in features[:50]])
    else:
        found = [feature for feature in features if feature.id == name]
        hint = "Use the id or the label of one in the last result."
    if not found:
        raise InputError(f"There is no feature {quote(name)}. {hint}")
    return found


def feature_ids(obj: Any, names: Iterable[FeatureName]) -> tuple[int, ...]:
    names = [names] if isinstance(names, FeatureName) else list(names)
    result = load_result(obj)
    if result is not None:
        return tuple(sorted({feature.id for name in names for feature in find_features(result, name)}))
    ids = tuple(name for name in names if isinstance(name, int))
    if len(ids) < len(names):
        raise InputError("The study has no features to name yet. Find or estimate them first.")
    return ids


def shown_pins(obj: Any) -> tuple[Pin, ...]:
    """The pins, placed as the stored result is."""
    return placed_pins(obj, obj.StudiedPlacement)


def with_pin(obj: Any, result: Result, name: FeatureName, choice: Choice | None) -> list[Pin]:
    """The study's pins, with this one in the place of those that held the same features."""
    if choice is not None and choice not in get_args(Choice):
        raise InputError(f"The choice {quote(choice)} is unknown. Use 'keep', 'remove' or None.")
    pins = list(zip(load_pins(obj), targets(shown_pins(obj), result.all_features), strict=True))
    lost = [pin for pin, held in pins if not held and (pin.label or pin.group) == name]
    if choice is None and lost:
        return [pin for pin, _ in pins if pin not in lost]
    features = find_features(result, name)
    group = name if isinstance(name, str) and name in features[0].groups else None

    def pinned(feature: Feature, choice: Choice) -> Pin:
        return transformed(
            pin_feature(feature, result.all_features, choice), mover(obj.StudiedPlacement.inverse())
        )

    kept = []
    for pin, held in pins:
        if not any(feature in features for feature in held):
            kept += [] if pin in lost else [pin]
        elif not pin.label and not group:
            # A group's pin has no exceptions, so freeing one copy leaves a pin on each of the others.
            others = [pinned(feature, pin.choice) for feature in held if feature not in features]
            kept = [*kept, pin] if choice else [*others, *kept]
    if choice is None:
        return kept
    return kept + ([pin_group(group, choice)] if group else [pinned(each, choice) for each in features])
