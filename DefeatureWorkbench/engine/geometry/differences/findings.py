"""A part, taken apart."""

from collections.abc import Sequence
from dataclasses import dataclass

from ....model.part import Kind, Point
from ..domain import NearMiss
from .overlay import Overlay


@dataclass(frozen=True)
class Name:
    """What a feature is called, and what kind and group it is of."""

    label: str
    kind: Kind
    group: str
    broad_group: str = ""


@dataclass(frozen=True)
class Removed:
    """A feature that came off, with the overlay's lumps that are its material."""

    name: Name
    lumps: Sequence[int]  # of the overlay


@dataclass(frozen=True)
class Kept:
    """A feature that would not come off. It has no solid, so its centre and volume are estimates."""

    name: Name
    faces: frozenset[int]
    centre: Point
    volume: float
    sign: int
    reason: str


@dataclass(frozen=True)
class Findings:
    """The features of a part: those that came off, in an overlay, and those that would not."""

    overlay: Overlay
    removed: Sequence[Removed]
    kept: Sequence[Kept] = ()
    warnings: Sequence[str] = ()
    near_misses: Sequence[NearMiss] = ()
