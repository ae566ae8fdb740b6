"""A shape as triangles and lines, made by FreeCAD so that its faces have the numbers that the user sees."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

import FreeCAD  # noqa: F401  Part can only be imported after it
import numpy as np
import Part

from ..model.conditions.base import Condition
from ..model.planes import Corners, in_plane, tight_boxes
from ..model.selector import Numbered, Rest, parse_selector
from .raster import Floats, Indices


class Tessellation:
    """A shape's faces as triangles, with no points shared between faces.

    Its pieces, which selectors name, are its faces, or the edges of a planar part.
    """

    def __init__(self, brep: str, planar: bool) -> None:
        self.planar = planar
        self._kind = "Edge" if planar else "Face"
        self._shape = Part.Shape()
        self._shape.importBrepFromString(brep, False)
        self.solids = len(self._shape.Solids)
        deflection = self._shape.BoundBox.DiagonalLength / 2000
        points: list[Any] = []
        triangles, faces = [], []
        for number, face in enumerate(self._shape.Faces, 1):
            corners, facets = face.tessellate(deflection)
            triangles.append(np.array(facets, dtype=np.int64).reshape(-1, 3) + len(points))
            points += map(tuple, corners)
            faces += [number] * len(corners)
        self.points: Floats = np.array(points)
        self.triangles: Indices = np.concatenate(triangles)
        self.faces: Indices = np.array(faces)  # for each point, from 1

    @property
    def normal(self) -> Floats:
        """The normal of a planar part."""
        return np.array(self._shape.Faces[0].normalAt(0, 0))

    def line(self, edge: int) -> Floats:
        return points_on(self.piece(edge))

    def outline(self, pieces: Collection[int]) -> Floats:
        """Points on these pieces."""
        if self.planar:
            return np.vstack([np.empty((0, 3)), *map(self.line, pieces)])
        return self.points[np.isin(self.faces, list(pieces))]

    def piece(self, number: int) -> Any:
        return self._pieces[number - 1]

    def faces_of(self, solids: Collection[int]) -> set[int]:
        own = {face.hashCode() for number in solids for face in self._shape.Solids[number - 1].Faces}
        return {number for number, face in enumerate(self._pieces, 1) if face.hashCode() in own}

    def others(self, condition: Condition) -> list[Any]:
        """What a condition is on, apart from pieces: edges, vertices or solids."""
        if condition.acts_on == "solids" and not condition.on:
            return list(self._shape.Solids or self._shape.Faces)
        named = [each for each in map(parse_selector, condition.on) if isinstance(each, Numbered)]
        kinds = {"Solid", "Edge", "Vertex"} - {self._kind}
        return [self._shape.getElement(f"{each.kind}{each.number}") for each in named if each.kind in kinds]

    def select(self, selectors: tuple[str, ...]) -> set[int]:
        """The pieces that are named outright. `rest` adds none."""
        found = set()
        for selector in map(parse_selector, selectors):
            if isinstance(selector, Numbered):
                found.update([selector.number] * (selector.kind == self._kind))
            elif not isinstance(selector, Rest):
                found.update(in_plane(selector, self._boxes))
        return found

    @cached_property
    def _pieces(self) -> list[Any]:
        return list(self._shape.Edges if self.planar else self._shape.Faces)

    @cached_property
    def _boxes(self) -> list[Corners]:
        return tight_boxes(self._pieces)


def points_on(wire: Any) -> Floats:
    """Along an edge, or the one of a vertex."""
    return np.array([wire.Point] if wire.ShapeType == "Vertex" else wire.discretize(48))
