"""Gives a study's analysis a material and constraints, for a part that came without any."""

import math
from collections.abc import Sequence
from typing import Any, cast

from ...model.conditions import KINDS
from ...model.conditions.base import Entry, grouped
from ...model.errors import InputError
from ...model.spelling import quote, suggest
from ..fem import constraints
from ..fem.conditions import Offer
from ..fem.kinds import OFFERS
from ..fem.members import members
from ..fem.removing import remove_constraint
from .faces import checked_elements, checked_faces, checked_solids
from .inputs import part_of

_CHECKS = {"faces": checked_faces, "any": checked_elements, "solids": checked_solids}


def set_material(obj: Any, name: str, solids: Sequence[str | int] | str = ()) -> None:
    names = checked_solids(part_of(obj), solids)
    for analysis in _analyses(obj):
        constraints.set_material(analysis, name, names, obj.Part).purgeTouched()


def add_condition(obj: Any, kind: str, on: Sequence[str | int] | str, values: Sequence[float | None]) -> Any:
    if kind in KINDS and kind not in OFFERS:
        raise InputError(f"FEM has no constraint for the condition {kind}. Give it in a setup file.")
    if kind not in OFFERS:
        raise InputError(f"There is no condition {quote(kind)}. {suggest(kind, OFFERS)}")
    offer = OFFERS[kind]
    fields, names = _fields(offer, values), _names(offer, part_of(obj), on)
    analysis, *others = _analyses(obj)
    if others:
        raise InputError(f"'{obj.Label}' has several load cases. Choose the one analysis to add to.")
    constraint = offer.add(analysis, obj.Part, names, *fields)
    constraint.recompute()
    for each in (constraint, analysis):
        each.purgeTouched()
    return constraint


def remove_condition(obj: Any, constraint: Any) -> None:
    analysis = next((each for each in obj.Analyses if constraint in members(each, "Constraint")), None)
    if analysis is None:
        raise InputError(f"That is not a constraint of '{obj.Label}'. Give one from its analyses.")
    remove_constraint(analysis, constraint, part_of(obj))
    analysis.purgeTouched()


def _names(offer: Offer, part_obj: Any, on: Sequence[str | int] | str) -> tuple[str, ...]:
    if offer.acts_on not in _CHECKS:
        if on:
            raise InputError(f"The condition {offer.name} acts on the whole part. Give no faces.")
        return ()
    if offer.on_faces and not on:
        raise InputError(f"The condition {offer.name} acts on faces. Pick at least one.")
    return _CHECKS[offer.acts_on](part_obj, on)


def _fields(offer: Offer, values: Sequence[float | None]) -> list[Any]:
    """One item for each entry. Those at the end that may be left out take their usual values."""
    values, count = list(values), 0
    for each in offer.entries.values():
        if len(values) == count and each.if_left_out is not None:
            values += cast(Any, each.if_left_out if each.is_vector else [each.if_left_out])
        count += each.size
    _check_values(offer, values)
    return grouped(values, offer.entries.values())


def _check_values(offer: Offer, values: Sequence[float | None]) -> None:
    wanted = [
        (noun, each.may_be_free)
        for name, each in offer.entries.items()
        for noun in _nouns(each.noun or name, each, is_alone=len(offer.entries) == 1)
    ]
    if len(values) != len(wanted) or not all(
        (isinstance(value, int | float) and math.isfinite(value)) or (value is None and may_be_free)
        for value, (_, may_be_free) in zip(values, wanted, strict=True)
    ):
        takes = f"a number for each of: {', '.join(noun for noun, _ in wanted)}" if wanted else "no value"
        raise InputError(f"The condition {offer.name} takes {takes}.")


def _nouns(noun: str, entry: Entry, is_alone: bool) -> list[str]:
    return [axis if is_alone else f"{noun} {axis}" for axis in "xyz"] if entry.is_vector else [noun]


def _analyses(obj: Any) -> list[Any]:
    if obj.SetupFile:
        raise InputError(f"'{obj.Label}' takes its loads from {obj.SetupFile}. Edit that file.")
    if not obj.Analyses:
        obj.Analyses = [constraints.new_analysis(obj.Document)]
    return list(obj.Analyses)
