"""Which objects of a document can be studied, and which analyses belong to them."""

import os
from typing import Any

import Part

from ...model.errors import InputError
from ..fem.analysis import analysis_part
from ..parts.choosing import add_shape, all_analyses, has_faces
from ..parts.files import read_shape
from ..parts.references import leads_to


def is_analysis(obj: Any) -> bool:
    return hasattr(obj, "isDerivedFrom") and obj.isDerivedFrom("Fem::FemAnalysis")


def analyses_of(part: Any) -> list[Any]:
    """The analyses that refer to the part, or else those that refer to nothing yet."""
    found = [(each, analysis_part(each)) for each in all_analyses(part.Document)]
    own = [each for each, subject in found if subject is not None and leads_to(subject, part)]
    return own or [each for each, subject in found if subject is None]


def checked_part(part: Any) -> Any:
    if not hasattr(part, "Document") or not hasattr(part, "TypeId") or part.Document is None:
        raise InputError(
            f"A {type(part).__name__} is not an object of a document. Give one, such as doc.Body."
        )
    if not has_faces(part):
        raise InputError(f"'{part.Label}' is not a solid or a face. Choose the part that you want to study.")
    return part


def checked_analyses(given: Any, part: Any) -> list[Any]:
    """With none given, the part's analysis if it has just one."""
    if given is None:
        found = analyses_of(part)
        return found if len(found) == 1 else []
    analyses = list(given) if isinstance(given, list | tuple) else [given]
    for each in analyses:
        if not is_analysis(each):
            name = getattr(each, "Label", each)
            raise InputError(
                f"'{name}' is not an FEM analysis. Give an analysis container, or a list of them."
            )
        if each.Document != part.Document:
            raise InputError(f"'{each.Label}' is in another document. Give an analysis of '{part.Label}'.")
    return analyses


def shape_object(doc: Any, source: Any) -> Any:
    """The object itself, or a new hidden one that holds a shape or the contents of a file."""
    if isinstance(source, str | os.PathLike):
        source = read_shape(source)
    if not isinstance(source, Part.Shape):
        return checked_part(source)
    obj = add_shape(doc, source, "Simplification")
    obj.Visibility = False
    return obj
