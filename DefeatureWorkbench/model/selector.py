"""Names for pieces of a part: Face3, Edge2, Vertex1, Solid2, x=0, xmin … zmax, and rest."""

import re
from dataclasses import dataclass
from typing import Literal, get_args

from .errors import InputError
from .quantity import LENGTH, parse_quantity
from .spelling import quote

ElementKind = Literal["Solid", "Face", "Edge", "Vertex"]
_KINDS: dict[str, ElementKind] = {kind.lower(): kind for kind in get_args(ElementKind)}


@dataclass(frozen=True)
class Numbered:
    """One element of the part, by FreeCAD's number."""

    kind: ElementKind
    number: int  # from 1


@dataclass(frozen=True)
class Plane:
    """The faces that lie in a plane normal to an axis."""

    axis: int
    offset: float


@dataclass(frozen=True)
class Extreme:
    """The faces that lie in a side of the part's bounding box."""

    axis: int
    side: Literal["min", "max"]


@dataclass(frozen=True)
class Rest:
    """Every face that no other condition names."""


Selector = Numbered | Plane | Extreme | Rest


def parse_selector(text: str) -> Selector:
    plain = " ".join(text.split())
    lower = plain.lower()
    if lower == "rest":
        return Rest()
    if match := re.fullmatch(r"(solid|face|edge|vertex) ?0*([1-9][0-9]{0,8})", lower):
        return Numbered(_KINDS[match[1]], int(match[2]))
    if match := re.fullmatch(r"([xyz])[ _-]?(min|max)", lower):
        return Extreme("xyz".index(match[1]), "min" if match[2] == "min" else "max")
    if match := re.fullmatch(r"([xyzXYZ]) ?==?(.+)", plain):
        try:
            return Plane("xyz".index(match[1].lower()), parse_quantity(match[2], LENGTH))
        except InputError as error:
            raise InputError(f"The plane {quote(text)} cannot be read. {error}") from None
    raise InputError(
        f"{quote(text)} does not name faces. "
        "Write Face3, Edge2 or Vertex1 (counted from 1), a plane such as x=0, one of xmin … zmax, or rest."
    )


def split_selectors(text: str) -> tuple[str, ...]:
    """The checked selectors of a list such as "Face1,Face4". In "x=1,5" the comma is a decimal one."""
    selectors = tuple(item.strip() for item in re.split(r";|,(?![0-9])", text))
    for selector in selectors:
        parse_selector(selector)
    return selectors
