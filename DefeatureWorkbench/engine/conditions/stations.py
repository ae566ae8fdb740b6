"""Finds the edges and vertices that a condition names, and lays stations on them."""

import math
from collections.abc import Sequence

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAdaptor import BRepAdaptor_Curve
from OCC.Core.GCPnts import GCPnts_UniformAbscissa
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import InputError
from ...model.part import Part
from ...model.selector import Numbered
from ..arrays import Floats
from ..geometry.domain import Layout
from ..geometry.shapes.brep import Numbering, boundary_pieces, measure, read_brep
from ..meshing.frame import Frame
from ..runtime.lazy import lazy
from .terms import Stations

MOST_STATIONS = 400  # on the edges of one condition; beyond that they lie more than a radius apart


class Wireframe:
    """The edges and vertices of the user's own shape, by FreeCAD's numbers."""

    def __init__(self, part: Part, layout: Layout, frame: Frame, radius: float) -> None:
        self._part, self._layout, self._frame, self._radius = part, layout, frame, radius

    def has(self, selector: Numbered) -> bool:
        """Whether this names one of them. The edges of a planar part are its faces."""
        return selector.kind == "Vertex" or (selector.kind == "Edge" and self._frame.dimension == 3)

    def stations(self, selectors: Sequence[Numbered], label: str) -> Stations:
        """A total goes by length on edges, and in equal shares on vertices, as in FEM."""
        elements = [self._element(each, label) for each in dict.fromkeys(selectors)]
        spacing = max(self._radius, sum(measure(each, 1) for each in elements) / MOST_STATIONS)
        on_each = [self._on(each, spacing) for each in elements]
        points, lengths = map(np.concatenate, zip(*on_each, strict=True))
        in_frame, faces = self._frame.from_space(points), frozenset[int]().union(*map(self._faces, elements))
        return Stations(in_frame, lengths / lengths.sum(), lengths, self._radius, faces)

    def _element(self, selector: Numbered, label: str) -> TopoDS_Shape:
        kind, number = selector.kind, selector.number
        known = Numbering(self._shape, TopAbs_EDGE if kind == "Edge" else TopAbs_VERTEX)
        if number > len(known):
            raise InputError(
                f"{label} is on {kind}{number}, but the part ends at {kind}{len(known)}. Pick it again."
            )
        if kind == "Edge" and BRep_Tool.Degenerated(known[number]):
            raise InputError(f"{label} is on Edge{number}, which has no length. Pick its vertex.")
        return known[number]

    def _on(self, element: TopoDS_Shape, spacing: float) -> tuple[Floats, Floats]:
        """The middles of equal stretches, and their lengths. A vertex counts as long as the radius."""
        if element.ShapeType() == TopAbs_VERTEX:
            length = self._radius if self._frame.dimension == 3 else 1.0
            return np.array([BRep_Tool.Pnt(element).Coord()]), np.array([length])
        curve, length = BRepAdaptor_Curve(element), measure(element, 1)
        count = max(math.ceil(length / spacing), 2)
        steps = GCPnts_UniformAbscissa(curve, 2 * count + 1)
        points = [curve.Value(steps.Parameter(2 * index + 2)).Coord() for index in range(count)]
        return np.array(points), np.full(count, length / count)

    def _faces(self, element: TopoDS_Shape) -> set[int]:
        """Those of the full part around it."""
        pieces, renumbered = boundary_pieces(self._shape, self._frame.dimension), self._layout.part_faces
        own = {n for n, each in enumerate(pieces, 1) if element in Numbering(each, element.ShapeType())}
        return own if renumbered is None else {face for n in own for face in renumbered.get(n, ())}

    @lazy
    def _shape(self) -> TopoDS_Shape:
        return read_brep(self._part.shape)
