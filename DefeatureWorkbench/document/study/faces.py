"""The faces of its part that a study refers to, and its edges, vertices and solids."""

import re
from collections.abc import Sequence
from typing import Any

from ...model.errors import InputError
from ...model.spelling import listed
from ..parts.references import global_shape
from ..parts.solids import solids_of


def linked_faces(obj: Any, name: str) -> tuple[str, ...]:
    """The faces in one of the study's properties."""
    holder, faces = getattr(obj, name) or (obj.Part, ())
    try:
        if holder != obj.Part:
            raise InputError(f"They are on '{holder.Label}'.")
        return checked_faces(holder, faces)
    except InputError:
        raise InputError(
            f"{name} of '{obj.Label}' refers to a face that the part no longer has. Pick its faces again."
        ) from None


def checked_faces(part_obj: Any, faces: Sequence[str | int] | str) -> tuple[str, ...]:
    """Names such as `Face3`, from names or numbers. A planar part has edges in their place."""
    if not faces:
        return ()
    shape = global_shape(part_obj)
    return _checked(part_obj, faces, "Face" if shape.Solids or shape.findPlane() is None else "Edge")


def checked_elements(part_obj: Any, elements: Sequence[str | int] | str) -> tuple[str, ...]:
    """As `checked_faces`, but they may also be all edges, or all vertices."""
    names = _listed(elements)
    sorts = set(map(_sort, names))
    if len(sorts) > 1 and sorts != {"Face", ""}:
        raise InputError(
            f"{listed(list(map(str, names)))} are of several sorts. Pick only faces, edges or vertices."
        )
    if sorts in ({"Edge"}, {"Vertex"}):
        return _checked(part_obj, names, sorts.pop())
    return checked_faces(part_obj, names)


def checked_solids(part_obj: Any, solids: Sequence[str | int] | str) -> tuple[str, ...]:
    """Names such as `Solid2`, from names, numbers or labels."""
    return solids_of(part_obj).selectors(_listed(solids)) if solids else ()


def _sort(name: str | int) -> str:
    """Empty for a bare number."""
    match = re.search(r"(Solid|Face|Edge|Vertex)[0-9]+$", str(name))
    return match[1] if match else ""


def _listed(names: Sequence[str | int] | str) -> Sequence[str | int]:
    return [names] if names and isinstance(names, str | int) else names or ()


def _checked(part_obj: Any, faces: Sequence[str | int] | str, kind: str) -> tuple[str, ...]:
    count = global_shape(part_obj).countElement(kind)
    names = []
    for face in _listed(faces):
        number = str(face).rpartition(".")[2].removeprefix(kind)
        if not (number.isdecimal() and 1 <= int(number) <= count):
            is_other = _sort(face) not in (kind, "")
            fault = f"{face} cannot be used here" if is_other else f"'{part_obj.Label}' has no {face!r}"
            raise InputError(f"{fault}. Name one of {kind}1 to {kind}{count}.")
        names.append(f"{kind}{int(number)}")
    return tuple(dict.fromkeys(names))


def face_numbers(faces: Sequence[str]) -> tuple[int, ...]:
    return tuple(int(face[len("Face") :]) for face in faces)


def connected(shape: Any, numbers: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    """The faces in groups that touch. Each group is one feature."""
    groups: list[tuple[list[int], set[int]]] = []
    for number in numbers:
        piece = shape.getElement(f"{'Face' if shape.Solids else 'Edge'}{number}")
        faces, corners = [number], {vertex.hashCode() for vertex in piece.Vertexes}
        for group in [group for group in groups if group[1] & corners]:
            groups.remove(group)
            faces += group[0]
            corners |= group[1]
        groups.append((faces, corners))
    return tuple(tuple(sorted(faces)) for faces, _ in groups)
