"""Finds the part and the analyses in a document, or lists the candidates for the user to choose from."""

from collections.abc import Sequence
from typing import Any

import Part

from ...model.errors import InputError
from ...model.spelling import quote, suggest
from ..study_object import belongs_to_study
from .references import global_shape, owner
from .solids import assembly_of, solids_of

_SHAPES = ("Part::Feature", "App::Link", "App::LinkGroup", "App::Part")
_HELPERS = ("Part::Part2DObject", "App::Part")  # these are no parts by themselves
_MOST_LISTED = 30
_CHOOSE = (
    "Choose one with --object NAME. To study them together, put them into a Part container or a compound "
    "first."
)
_ONE = "one with --solid NUMBER; faces are then counted within that solid."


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
    """The shapes that go into no other: solids before faces, and what is shown before what is hidden.

    A Part container that shows several of them is one part.
    """
    shapes = [obj for obj in doc.Objects if not any(map(obj.isDerivedFrom, _HELPERS)) and has_faces(obj)]
    shapes = [obj for obj in shapes if Part.getShape(obj).Solids] or shapes
    parts = [obj for obj in shapes if owner(obj) == obj and not _is_used(obj, shapes)]
    parts = list(dict.fromkeys(map(assembly_of, parts)))
    return [obj for obj in parts if obj.Visibility] or parts


def only_part(doc: Any, if_several: str = _CHOOSE) -> Any:
    parts = finished_parts(doc)
    if not parts:
        raise InputError(f"{quote(doc.Label)} has no solid and no face. Model or import a part first.")
    if len(parts) > 1:
        rows = [f"{quote(obj.Label)}: {describe(global_shape(obj))}" for obj in parts]
        raise InputError(f"There are {len(parts)} parts. {if_several}{_listing(rows)}")
    return parts[0]


def one_solid(obj: Any, name: int | str) -> Any:
    """The object itself if it has at most one solid, or else a new one with the solid of this name."""
    solids = global_shape(obj).Solids
    if len(solids) <= 1 and str(name).strip() == "1":
        return obj
    try:
        number, *others = solids_of(obj).numbers([name])
    except InputError:
        raise _several(obj, f", and none is {quote(name)}. Choose {_ONE}") from None
    if others:
        raise _several(obj, f", of which {len(others) + 1} are called {quote(name)}. Choose {_ONE}")
    return add_shape(obj.Document, solids[number - 1], f"{obj.Label} solid {number}")


def check_joined(obj: Any) -> None:
    """Refuses several solids of which none shares a face with another, as in a STEP file."""
    solids = global_shape(obj).Solids
    faces = sum(solid.countElement("Face") for solid in solids)
    if len(solids) > 1 and Part.makeCompound(solids).countElement("Face") == faces:
        bonding = "Add --bonded to study them as one body, joined wherever they touch"
        raise _several(obj, f". {bonding}. Or choose {_ONE}")


def _several(obj: Any, ending: str) -> InputError:
    solids = global_shape(obj).Solids
    labels = [f", {quote(label)}" if label else "" for label in solids_of(obj).labels] or [""] * len(solids)
    rows = [f"{index + 1}: {describe(solid)}{labels[index]}" for index, solid in enumerate(solids)]
    count = f"{len(solids)} solid{'' if len(solids) == 1 else 's'}"
    return InputError(f"{quote(obj.Label)} has {count}{ending}{_listing(rows)}")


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
