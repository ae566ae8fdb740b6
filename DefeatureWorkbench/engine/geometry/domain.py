"""What geometry hands to the numerics: shapes whose faces know where they come from.

In a planar part, read "face" for "solid" and "edge" for "face".
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.part import Kind
from ...model.result import Feature
from ..arrays import Floats
from ..runtime.lazy import lazy
from .shapes.brep import Numbering, boundary_pieces, compound, explore, measure
from .shapes.moments import Moments

BYTES_PER_FACE = 10_000  # roughly, with its edges and curves


@dataclass(frozen=True)
class Domain:
    """Solids to mesh. `origins` has a full face's number, NEW or RIM for each of their faces.

    The order is that of `TopExp::MapShapes`.
    """

    shape: TopoDS_Shape
    origins: tuple[int, ...]
    regions: tuple[int, ...] = ()  # of each solid: the number of its law. If empty, all have the first

    @property
    def nbytes(self) -> int:
        return BYTES_PER_FACE * len(self.origins)

    def region_of(self, solid: int) -> int:
        """The region of a solid, counted from 0."""
        return self.regions[solid] if self.regions else 0

    def within(self, region: int) -> "Domain":
        """Its solids of one region."""
        solids = [
            each for n, each in enumerate(explore(self.shape, TopAbs_SOLID)) if self.region_of(n) == region
        ]
        shape, faces = compound(solids), Numbering(self.shape, TopAbs_FACE)
        origins = tuple(self.origins[faces.number(face) - 1] for face in Numbering(shape, TopAbs_FACE))
        return Domain(shape, origins, (region,) * len(solids))


@dataclass(frozen=True)
class Body:
    """A feature's material. Its walls carry the full part's face numbers, and its lids NEW.

    A negative solid's walls are the faces that it shares with what both shapes have in common,
    and its lids are the rest. A positive solid's lids are those shared faces: its base.
    """

    feature: Feature
    negative: Domain | None
    positive: Domain | None
    walls: frozenset[int]  # its faces on the full part
    hosts: frozenset[int]  # the full part's faces that its lids continue
    family: int  # the id of the first feature whose material has the same moments
    nested: tuple["Body", ...] = ()  # its walls and its material include theirs, and they have no solids

    @property
    def ids(self) -> tuple[int, ...]:
        """Its own, and those of the features that are nested on it."""
        return tuple(each.feature.id for each in (self, *self.nested))


@dataclass(frozen=True)
class Member:
    """One solid of the user's part, or its planar face."""

    number: int  # as in Solid2
    label: str  # for messages: Solid2, with the user's name for it if it has one
    volume: float
    faces: frozenset[int]  # those of the full part that it has
    group: int = 0  # solids that are joined, directly or through others, have the same
    touches: frozenset[int] = frozenset()  # the numbers of those that it touches, and is not joined to
    grazes: frozenset[int] = frozenset()  # the same, where they meet only in a line or a point


@dataclass(frozen=True)
class NearMiss:
    """A hole, a round or a chamfer that is just too large to be a feature."""

    kind: Kind
    faces: frozenset[int]
    share: float  # of the part's volume


@dataclass(frozen=True)
class ClipBox:
    """An oriented box in space, which a shape is cut down to."""

    centre: Floats
    axes: Floats  # a right-handed unit vector in each row
    half_sizes: Floats


@dataclass(frozen=True)
class Solids:
    """A shape with and without some features, as solids that share their faces.

    `owners` has a number for each solid: 0 if both shapes have it, +id for a feature's positive
    material and -id for its negative material. A lid has the origin of the face that it lies in.
    """

    domain: Domain
    owners: tuple[int, ...]


@dataclass(frozen=True)
class Imprinted:
    """A shape on which some absent features' lids are faces of their own: their footprints."""

    domain: Domain
    owners: tuple[int, ...]  # for each face, the id of the feature whose footprint it is in, or 0
    dimension: int

    def footprint(self, feature: int) -> list[int]:
        return [face for face, owner in enumerate(self.owners, 1) if owner == feature]

    def moments(self, face: int) -> Moments:
        return Moments.of(self.faces[face - 1], self.dimension - 1)

    def area(self, faces: Collection[int]) -> float:
        return sum(measure(self.faces[face - 1], self.dimension - 1) for face in faces)

    @lazy
    def faces(self) -> list[TopoDS_Shape]:
        return boundary_pieces(self.domain.shape, self.dimension)


# Faces of the full part that have different classes carry different conditions, so they must
# not be merged. A face that is not listed has class 0.
Classes = Mapping[int, int]
Builder = Callable[[Collection[int]], Domain]  # of the shape with just these features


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
    def near_misses(self) -> Sequence[NearMiss]: ...

    @property
    def part_faces(self) -> Mapping[int, tuple[int, ...]] | None:
        """The faces of `full` on each face of the user's part, or None if they are the same.

        They differ when `full` is the fluid in the part, and when healing has split faces.
        """

    @property
    def members(self) -> tuple[Member, ...]: ...

    def in_regions(self, regions: Mapping[int, int]) -> "Layout":
        """The same, with every domain divided into solids that have one region each, and share their faces.

        `regions` has the region of each member's number. A face between two regions has the origin NEW.
        """

    def opened(self, features: Collection[int]) -> "Layout":
        """The same part with these features always present, and with a body for each that is nested on them.

        They have no bodies of their own there. Raises a ComputationError if that cannot be done.
        """

    def build(self, present: Collection[int], classes: Classes) -> Domain:
        """A valid shape with just these features, and no imprint of the others."""

    def imprinted(self, present: Collection[int], features: Collection[int], classes: Classes) -> Imprinted:
        """What `build` gives, with the footprints of some absent features."""

    def clipped(self, clip_box: ClipBox) -> Domain:
        """What the full part has inside the box."""

    def solids(
        self, present: Collection[int], compared: Collection[int], classes: Classes, clip_box: ClipBox | None
    ) -> Solids:
        """What `build` has inside the box, with and without the compared features, which lie in it."""
