"""Lay the full and the simplified shape over each other, once. All that follows is topology."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from OCC.Core.BOPAlgo import BOPAlgo_GlueOff, BOPAlgo_GlueShift
from OCC.Core.BRepAdaptor import BRepAdaptor_Surface
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_BuilderAlgo
from OCC.Core.gp import gp_Dir
from OCC.Core.TopAbs import TopAbs_FORWARD, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from ...model.errors import ComputationError
from .brep import OF_DIMENSION, Numbering, compound, diagonal, explore, is_valid, listed, measure, shape_list
from .components import components

VOLUME_TOLERANCE = 5e-4  # of the part's volume: the quadrature of trimmed splines is no better


@dataclass(frozen=True)
class Overlay:
    """Cells that share their boundary pieces, and that make up both shapes."""

    dimension: int
    full: TopoDS_Shape
    simplified: TopoDS_Shape
    cells: list[TopoDS_Shape]
    signs: list[int]  # for each cell: +1 if only the full shape has it, -1 if only the simplified
    pieces: Numbering
    origins: dict[int, int]  # from a piece to the full shape's face that it lies on
    hosts: dict[int, int]  # from a piece to the simplified shape's face that it lies on

    @cached_property
    def differences(self) -> list[list[int]]:
        """The cells of each connected component of the symmetric difference."""
        own = [i for i, sign in enumerate(self.signs) if sign]
        vertices = Numbering(compound(self.cells[i] for i in own), TopAbs_VERTEX)
        return components(
            {i: [vertices.number(vertex) for vertex in Numbering(self.cells[i], TopAbs_VERTEX)] for i in own}
        )

    def boundary(self, cell: int) -> list[tuple[int, TopoDS_Shape]]:
        """The cell's pieces with their numbers, facing out of it."""
        pieces = explore(self.cells[cell], OF_DIMENSION[self.dimension - 1])
        return [(self.pieces.number(piece), piece) for piece in pieces]


def overlay(full: TopoDS_Shape, simplified: TopoDS_Shape, dimension: int, glue: bool = False) -> Overlay:
    """`glue` is a quicker and surer first try, for shapes whose faces overlap but do not cross."""
    attempts = [(BOPAlgo_GlueShift, 0.0)] * glue + [(BOPAlgo_GlueOff, fuzz) for fuzz in (0.0, 1e-7, 1e-5)]
    for mode, fuzz in attempts:
        fuse = BRepAlgoAPI_BuilderAlgo()
        fuse.SetArguments(shape_list([simplified, full]))  # shared faces take the first one's surface
        fuse.SetNonDestructive(True)
        fuse.SetGlue(mode)
        fuse.SetFuzzyValue(fuzz * diagonal(full))
        fuse.Build()
        if fuse.IsDone() and _is_sound(found := _read(fuse, full, simplified, dimension)):
            return found
    raise ComputationError(
        "The geometry kernel cannot compare the part with its simplified shape. "
        "Make the faces that they have in common coincide exactly."
    )


def images(algorithm: Any, shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    """What an algorithm with a history has made of a shape, or else the shape itself."""
    return listed(algorithm.Modified(shape)) or [shape]


def _read(fuse: Any, full: TopoDS_Shape, simplified: TopoDS_Shape, dimension: int) -> Overlay:
    cells = Numbering(fuse.Shape(), OF_DIMENSION[dimension])
    pieces = Numbering(fuse.Shape(), OF_DIMENSION[dimension - 1])

    def parents(shape: TopoDS_Shape) -> dict[int, int]:
        return {
            pieces.number(piece): number
            for number, face in enumerate(Numbering(shape, OF_DIMENSION[dimension - 1]), 1)
            for piece in images(fuse, face)
        }

    signs = [0] * len(cells)
    for sign, shape in ((1, full), (-1, simplified)):
        for cell in images(fuse, shape):
            signs[cells.number(cell) - 1] += sign
    shapes = list(cells)
    if dimension == 2:
        up = plane_normal(simplified)
        shapes = [face if plane_normal(face).Dot(up) > 0 else face.Reversed() for face in shapes]
    return Overlay(dimension, full, simplified, shapes, signs, pieces, parents(full), parents(simplified))


def plane_normal(face: TopoDS_Face) -> gp_Dir:
    frame = BRepAdaptor_Surface(face).Plane().Position()
    normal = frame.XDirection().Crossed(frame.YDirection())
    return normal if face.Orientation() == TopAbs_FORWARD else normal.Reversed()


def _is_sound(found: Overlay) -> bool:
    """Whether the cells are valid, and add up to each shape."""
    volumes = [measure(cell, found.dimension) for cell in found.cells]
    if 0 not in found.signs or min(volumes) <= 0:
        return False
    for lacking, shape in ((-1, found.full), (1, found.simplified)):
        total = sum(volume for volume, sign in zip(volumes, found.signs, strict=True) if sign != lacking)
        if abs(total - measure(shape, found.dimension)) > VOLUME_TOLERANCE * total:
            return False
    return all(is_valid(cell) for cell in found.cells)
