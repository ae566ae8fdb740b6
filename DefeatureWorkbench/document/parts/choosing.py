"""Finds the part and the analyses in a document, or lists the candidates for the user to choose from."""

from collections.abc import Sequence
from typing import Any

import Part

from ...model.errors import InputError
from ...model.spelling import quote, suggest
from ..study_object import belongs_to_study
from .references import global_shape, owner

_SHAPES = ("Part::Feature", "App::Link", "App::Part")
_HELPERS = ("Part::Part2DObject", "App::Part")  # these are studied only when they are named
_MOST_LISTED = 30


def all_analyses(doc: Any) -> list[Any]:
    """Unlike `findObjects`, this does not load the FEM module for a document that has no use for it."""
    return [obj for obj in doc.Objects if obj.TypeId.startswith("Fem::FemAnalysis")]


def choose_analyses(doc: Any, names: Sequence[str], among: list[Any] | None = None) -> list[Any]:
    """The named analyses, or else the only one (`among` these, if they are given). There may be none."""
    found = all_analyses(doc)
    if names:
        return [_named(name, found, "analysis") for name in names]
    if among is not None:
        found = among
    if len(found) > 1:
        raise InputError(
            f"There are {len(found)} analyses: {', '.join(quote(each.Label) for each in found)}. "
            "Choose one with --analysis, or repeat that to make each a load case."
        )
    return found


def named_part(doc: Any, name: str) -> Any:
    return _named(name, [obj for obj in doc.Objects if has_faces(obj)], "part")


def finished_parts(doc: Any) -> list[Any]:
    """The shapes that go into no other: solids before faces, and what is shown before what is hidden."""
    shapes = [obj for obj in doc.Objects if not any(map(obj.isDerivedFrom, _HELPERS)) and has_faces(obj)]
    shapes = [obj for obj in shapes if Part.getShape(obj).Solids] or shapes
    parts = [obj for obj in shapes if owner(obj) == obj and not _is_used(obj, shapes)]
    return [obj for obj in parts if obj.Visibility] or parts


def only_part(doc: Any) -> Any:
    parts = finished_parts(doc)
    if not parts:
        raise InputError(f"{quote(doc.Label)} has no solid and no face. Model or import a part first.")
    if len(parts) > 1:
        rows = [f"{quote(obj.Label)}: {describe(global_shape(obj))}" for obj in parts]
        raise InputError(f"There are {len(parts)} parts. Choose one with --object NAME.{_listing(rows)}")
    return parts[0]


def one_solid(obj: Any, number: int | None) -> Any:
    """The object itself if it has at most one solid, or else a new one with the chosen solid."""
    solids = global_shape(obj).Solids
    if len(solids) <= 1 and number in (None, 1):
        return obj
    if number is not None and 1 <= number <= len(solids):
        return add_shape(obj.Document, solids[number - 1], f"{obj.Label} solid {number}")
    rows = [f"{index}: {describe(solid)}" for index, solid in enumerate(solids, start=1)]
    raise InputError(
        f"{quote(obj.Label)} has {len(solids)} solid{'' if len(solids) == 1 else 's'}. "
        f"Choose one with --solid NUMBER; faces are then counted within that solid.{_listing(rows)}"
    )


def add_shape(doc: Any, shape: Any, label: str) -> Any:
    obj = doc.addObject("Part::Feature", "Shape")
    obj.Label = label
    obj.Shape = shape
    obj.purgeTouched()
    return obj


def has_faces(obj: Any) -> bool:
    """Whether the object could be studied. What a study adds to the document does not count."""
    if not any(map(obj.isDerivedFrom, _SHAPES)) or obj.isDerivedFrom("Part::Datum"):
        return False
    shape = Part.Shape() if belongs_to_study(obj) else Part.getShape(obj)
    return not shape.isNull() and shape.countElement("Face") > 0


def describe(shape: Any) -> str:
    centre = ", ".join(f"{round(coordinate, 2) + 0:g}" for coordinate in shape.BoundBox.Center)
    size = f"{shape.Volume:.6g} mm^3" if shape.Solids else f"{shape.Area:.6g} mm^2"
    return f"{len(shape.Faces)} faces, {size}, around ({centre})"


def _is_used(obj: Any, shapes: list[Any]) -> bool:
    """Whether it only goes into the making of another shape. A Body's own steps do not count."""
    return any(user in shapes and owner(user) != obj for user in obj.InListRecursive)


def _named(name: str, objects: list[Any], noun: str) -> Any:
    for spelling in (str, str.casefold):
        for attribute in ("Label", "Name"):
            for obj in objects:
                if spelling(getattr(obj, attribute)) == spelling(name):
                    return obj
    advice = suggest(name, [obj.Label for obj in objects]) if objects else "The file has none."
    raise InputError(f"There is no {noun} named {quote(name)}. {advice}")


def _listing(rows: list[str]) -> str:
    rest = [f"and {len(rows) - _MOST_LISTED} more"] if len(rows) > _MOST_LISTED else []
    return "".join(f"\n  {row}" for row in rows[:_MOST_LISTED] + rest)
