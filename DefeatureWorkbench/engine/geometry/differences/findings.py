"""A part, taken apart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Self, TypeVar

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
    id: int = 0  # once all are found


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
class Removed:
    """A feature that came off, with the overlay's lumps that are its material."""

    name: Name
    lumps: Sequence[int]  # of the overlay
    nested: Sequence[Kept] = ()  # what came off with it, and may also go alone


Named = TypeVar("Named", Removed, Kept)


@dataclass(frozen=True)
class Findings:
    """The features of a part: those that came off, in an overlay, and those that would not."""

    overlay: Overlay
    removed: Sequence[Removed]
    kept: Sequence[Kept] = ()
    warnings: Sequence[str] = ()
    near_misses: Sequence[NearMiss] = ()

    def with_ids(self) -> Self:
        """The nested features have the last, so that the others' do not depend on them."""
        ids = count(1)

        def numbered(features: Sequence[Named]) -> list[Named]:
            return [replace(each, name=replace(each.name, id=next(ids))) for each in features]

        removed, kept = numbered(self.removed), numbered(self.kept)
        return replace(
            self, removed=[replace(each, nested=numbered(each.nested)) for each in removed], kept=kept
        )
