"""What geometry hands to the numerics: shapes whose faces know where they come from.

In a planar part, read "face" for "solid" and "edge" for "face".
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.result import Feature

NEW = 0  # a face that lies on no face of the full part
RIM = -1  # a face along which a patch was cut


@dataclass(frozen=True)
class Domain:
    """Solids to mesh. `origins` has a full face's number, NEW or RIM for each of their faces.

    The order is that of `TopExp::MapShapes`.
    """

    shape: TopoDS_Shape
    origins: tuple[int, ...]


@dataclass(frozen=True)
class Body:
    """A feature's material. Its walls carry the full part's face numbers, and its lids NEW.

    A negative solid's walls are the faces that it shares with what both shapes have in common,
    and its lids are the rest. A positive solid's lids are those shared faces: its base.
    """

    feature: Feature
    negative: Domain | None
    positive: Domain | None
    hosts: frozenset[int]  # the full part's faces that its lids continue
    family: int  # the id of the first feature whose material has the same moments


@dataclass(frozen=True)
class Region:
    """An oriented box."""

    centre: NDArray[np.float64]
    axes: NDArray[np.float64]  # a right-handed unit vector in each row
    half_sizes: NDArray[np.float64]


@dataclass(frozen=True)
class Cells:
    """A shape with and without some features, as solids that share their faces.

    `owners` has a number for each solid: 0 if both shapes have it, +id for a feature's positive
    material and -id for its negative material. A lid has the origin of the face that it lies in.
    """

    domain: Domain
    owners: tuple[int, ...]


# Faces of the full part that have different classes carry different conditions, so they must
# not be merged. A face that is not listed has class 0.
Classes = Mapping[int, int]


class Layout(Protocol):
    """A part taken apart. Features that cannot be removed have no solids, and are always present."""

    @property
    def dimension(self) -> int: ...

    @property
    def full(self) -> TopoDS_Shape: ...

    @property
    def volume(self) -> float: ...

    @property
    def bodies(self) -> tuple[Body, ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def part_faces(self) -> Mapping[int, tuple[int, ...]] | None:
        """The faces of `full` on each face of the user's part, or None if they are the same.

        They differ when `full` is the fluid in the part, and when healing has split faces.
        """

    def build(self, present: Collection[int], classes: Classes) -> Domain:
        """One valid solid with just these features, and no imprint of the others."""

    def cells(
        self, present: Collection[int], compared: Collection[int], classes: Classes, region: Region | None
    ) -> Cells:
        """What `build` has inside the region, with and without the compared features, which lie in it."""
