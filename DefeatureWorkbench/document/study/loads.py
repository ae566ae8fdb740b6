"""Gives a study's analysis a material and constraints, for a part that came without any."""

from collections.abc import Sequence
from typing import Any

from ...model.conditions import KINDS
from ...model.conditions.base import grouped
from ...model.errors import InputError
from ...model.spelling import quote, suggest
from ..fem import constraints
from ..fem.conditions import Offer
from ..fem.kinds import OFFERS
from ..fem.members import members


def set_material(obj: Any, name: str) -> None:
    for analysis in _analyses(obj):
        constraints.set_material(analysis, name).purgeTouched()


def add_condition(obj: Any, kind: str, faces: Sequence[str], values: Sequence[float | None]) -> Any:
    if kind in KINDS and kind not in OFFERS:
        raise InputError(f"FEM has no constraint for the condition {kind}. Give it in a setup file.")
    if kind not in OFFERS:
        raise InputError(f"There is no condition {quote(kind)}. {suggest(kind, OFFERS)}")
    offer = OFFERS[kind]
    _check_values(offer, values)
    if offer.on_faces != bool(faces):
        where = "on faces. Pick at least one" if offer.on_faces else "on the whole part. Give no faces"
        raise InputError(f"The condition {kind} acts {where}.")
    analysis, *others = _analyses(obj)
    if others:
        raise InputError(f"'{obj.Label}' has several load cases. Choose the one analysis to add to.")
    constraint = offer.add(analysis, obj.Part, faces, *grouped(values, offer.entries.values()))
    constraint.recompute()
    for each in (constraint, analysis):
        each.purgeTouched()
    return constraint


def remove_condition(obj: Any, constraint: Any) -> None:
    analysis = next((each for each in obj.Analyses if constraint in members(each, "Constraint")), None)
    if analysis is None:
        raise InputError(f"That is not a constraint of '{obj.Label}'. Give one from its analyses.")
    guide, _ = getattr(constraint, "Direction", None) or (None, ())
    obj.Document.removeObject(constraint.Name)
    if guide is not None and guide.InList == [analysis]:  # the line that was made for a force
        obj.Document.removeObject(guide.Name)
    analysis.purgeTouched()


def _check_values(offer: Offer, values: Sequence[float | None]) -> None:
    wanted = [
        (noun, each.may_be_free)
        for name, each in offer.entries.items()
        for noun in ("xyz" if each.is_vector else [each.noun or name])
    ]
    if len(values) != len(wanted) or not all(
        isinstance(value, int | float) or (value is None and may_be_free)
        for value, (_, may_be_free) in zip(values, wanted, strict=True)
    ):
        takes = f"a number for each of: {', '.join(noun for noun, _ in wanted)}" if wanted else "no value"
        raise InputError(f"The condition {offer.name} takes {takes}.")


def _analyses(obj: Any) -> list[Any]:
    if obj.SetupFile:
        raise InputError(f"'{obj.Label}' takes its loads from {obj.SetupFile}. Edit that file.")
    if not obj.Analyses:
        obj.Analyses = [constraints.new_analysis(obj.Document)]
    return list(obj.Analyses)
