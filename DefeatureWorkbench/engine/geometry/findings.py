"""A part, taken apart."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.part import Kind, Point
from .overlay import Overlay


@dataclass(frozen=True)
class Name:
    label: str
    kind: Kind
    group: str


@dataclass(frozen=True)
class Removed:
    name: Name
    cells: Sequence[int]  # of the overlay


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
    overlay: Overlay
    removed: Sequence[Removed]
    kept: Sequence[Kept] = ()
    warnings: Sequence[str] = ()
