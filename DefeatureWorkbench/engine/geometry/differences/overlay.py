"""Lay the full and the simplified shape over each other, once. All that follows is topology."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from OCC.Core.BRepAdaptor import BRepAdaptor_Surface
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_BuilderAlgo
from OCC.Core.gp import gp_Dir
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_FORWARD, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from ....model.errors import ComputationError, InputError
from ..shapes.brep import OF_DIMENSION, Numbering, compound, diagonal, explore, measure, shape_list, shapes_in
from ..shapes.components import components
from ..shapes.validity import is_valid

VOLUME_TOLERANCE = 5e-4  # of the part's volume: the quadrature of trimmed splines is no better
INCOMPARABLE = (
    "The geometry kernel cannot compare the part with its simplified shape. "
    "Make the faces that they have in common coincide exactly."
)


@dataclass(frozen=True)
class Overlay:
    """Lumps: solids that share their boundary pieces, and that make up both shapes."""

    dimension: int
    full: TopoDS_Shape
    simplified: TopoDS_Shape
    lumps: list[TopoDS_Shape]
    signs: list[int]  # for each lump: +1 if only the full shape has it, -1 if only the simplified
    pieces: Numbering
    origins: dict[int, int]  # from a piece to the full shape's face that it lies on
    hosts: dict[int, int]  # from a piece to the simplified shape's face that it lies on
    regions: Sequence[int] = ()  # of each lump. If there are none, every subset is one solid

    @cached_property
    def differences(self) -> list[list[int]]:
        """The lumps of each connected component of the symmetric difference."""
        own = [i for i, sign in enumerate(self.signs) if sign]
        vertices = Numbering(compound(self.lumps[i] for i in own), TopAbs_VERTEX)
        return components(
            {i: [vertices.number(vertex) for vertex in Numbering(self.lumps[i], TopAbs_VERTEX)] for i in own}
        )

    def walls(self, lumps: Iterable[int]) -> frozenset[int]:
        """The full shape's faces on these lumps, but not one of which they have just a corner."""
        found = {self.origins[n] for lump in lumps for n, _ in self.boundary(lump) if n in self.origins}
        return frozenset(found - self._lasting or found)

    @cached_property
    def _lasting(self) -> set[int]:
        return {origin for piece, origin in self.origins.items() if piece in self.hosts}

    def in_first_region(self) -> "Overlay":
        """The same, for shapes that may be or fall into several solids."""
        return replace(self, regions=[0] * len(self.lumps))

    def skin(self) -> dict[int, TopoDS_Shape]:
        """The simplified shape's pieces by their numbers, facing out of it."""
        found: dict[int, TopoDS_Shape] = {}
        for lump in (lump for lump, sign in enumerate(self.signs) if sign <= 0):
            for number, piece in self.boundary(lump):
                if found.pop(number, None) is None:
                    found[number] = piece
        return found

    def boundary(self, lump: int) -> list[tuple[int, TopoDS_Shape]]:
        """The lump's pieces with their numbers, facing out of it."""
        pieces = explore(self.lumps[lump], OF_DIMENSION[self.dimension - 1])
        return [(self.pieces.number(piece), piece) for piece in pieces]


def overlay(full: TopoDS_Shape, simplified: TopoDS_Shape, dimension: int) -> Overlay:
    """Of any two shapes, by a general boolean."""
    for fuzz in (0.0, 1e-7, 1e-5):
        fuse = BRepAlgoAPI_BuilderAlgo()
        fuse.SetArguments(shape_list([simplified, full]))  # shared faces take the first one's surface
        fuse.SetNonDestructive(True)
        fuse.SetFuzzyValue(fuzz * diagonal(full))
        fuse.Build()
        if fuse.IsDone() and _is_sound(found := _read(fuse, full, simplified, dimension)):
            if 0 not in found.signs:
                raise InputError(
                    "The simplified shape does not overlap the part. Place it where the part is."
                )
            return found
    raise ComputationError(INCOMPARABLE)


def unchanged(shape: TopoDS_Shape, dimension: int) -> Overlay:
    """Of a shape with itself."""
    pieces = Numbering(shape, OF_DIMENSION[dimension - 1])
    same = {number: number for number in range(1, len(pieces) + 1)}
    return Overlay(dimension, shape, shape, [shape], [0], pieces, same, same)


def concatenated(overlays: Sequence[Overlay]) -> Overlay:
    """One for several separate bodies. Their faces, lumps and pieces are numbered in turn."""
    lumps = [lump for each in overlays for lump in each.lumps]
    pieces = Numbering(compound(lumps), TopAbs_FACE)
    origins: dict[int, int] = {}
    hosts: dict[int, int] = {}
    full_faces = simplified_faces = 0
    for each in overlays:
        origins |= {pieces.number(each.pieces[n]): full_faces + face for n, face in each.origins.items()}
        hosts |= {pieces.number(each.pieces[n]): simplified_faces + face for n, face in each.hosts.items()}
        full_faces += len(Numbering(each.full, TopAbs_FACE))
        simplified_faces += len(Numbering(each.simplified, TopAbs_FACE))
    full, simplified = (
        compound(each.full for each in overlays),
        compound(each.simplified for each in overlays),
    )
    signs = [sign for each in overlays for sign in each.signs]
    return Overlay(3, full, simplified, lumps, signs, pieces, origins, hosts).in_first_region()


def images(algorithm: Any, shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    """What an algorithm with a history has made of a shape, or else the shape itself."""
    return shapes_in(algorithm.Modified(shape)) or [shape]


def _read(fuse: Any, full: TopoDS_Shape, simplified: TopoDS_Shape, dimension: int) -> Overlay:
    lumps = Numbering(fuse.Shape(), OF_DIMENSION[dimension])
    pieces = Numbering(fuse.Shape(), OF_DIMENSION[dimension - 1])

    def parents(shape: TopoDS_Shape) -> dict[int, int]:
        return {
            pieces.number(piece): number
            for number, face in enumerate(Numbering(shape, OF_DIMENSION[dimension - 1]), 1)
            for piece in images(fuse, face)
        }

    signs = [0] * len(lumps)
    for sign, shape in ((1, full), (-1, simplified)):
        for lump in (lump for each in explore(shape, OF_DIMENSION[dimension]) for lump in images(fuse, each)):
            signs[lumps.number(lump) - 1] += sign
    shapes = list(lumps)
    if dimension == 2:
        up = plane_normal(simplified)
        shapes = [face if plane_normal(face).Dot(up) > 0 else face.Reversed() for face in shapes]
    found = Overlay(dimension, full, simplified, shapes, signs, pieces, parents(full), parents(simplified))
    is_one = len(explore(compound([full, simplified]), OF_DIMENSION[dimension])) == 2
    return found if is_one else found.in_first_region()


def plane_normal(face: TopoDS_Face) -> gp_Dir:
    frame = BRepAdaptor_Surface(face).Plane().Position()
    normal = frame.XDirection().Crossed(frame.YDirection())
    return normal if face.Orientation() == TopAbs_FORWARD else normal.Reversed()


def _is_sound(found: Overlay) -> bool:
    """Whether the lumps are valid, and add up to each shape."""
    volumes = [measure(lump, found.dimension) for lump in found.lumps]
    if min(volumes) <= 0:
        return False
    for lacking, shape in ((-1, found.full), (1, found.simplified)):
        total = sum(volume for volume, sign in zip(volumes, found.signs, strict=True) if sign != lacking)
        if abs(total - measure(shape, found.dimension)) > VOLUME_TOLERANCE * total:
            return False
    return all(is_valid(lump) for lump in found.lumps)
