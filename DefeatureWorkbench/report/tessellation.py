"""A shape as triangles and lines, made by FreeCAD so that its faces have the numbers that the user sees."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

import FreeCAD  # noqa: F401  Part can only be imported after it
import numpy as np
import Part

from ..model.planes import Corners, in_plane, tight_boxes
from ..model.selector import Numbered, Rest, parse_selector
from .raster import Floats, Indices


class Tessellation:
    """A shape's faces as triangles, with no points shared between faces.

    Its pieces, which selectors name, are its faces, or the edges of a planar part.
    """

    def __init__(self, brep: str, planar: bool) -> None:
        self.planar = planar
        self._shape = Part.Shape()
        self._shape.importBrepFromString(brep, False)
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
        return np.array(self._pieces[edge - 1].discretize(48))

    def outline(self, pieces: Collection[int]) -> Floats:
        """Points on these pieces."""
        if self.planar:
            return np.vstack([np.empty((0, 3)), *map(self.line, pieces)])
        return self.points[np.isin(self.faces, list(pieces))]

    def centre(self, pieces: Collection[int]) -> Floats:
        """Where an even load on these pieces acts."""
        own = [self._pieces[number - 1] for number in pieces]
        sizes = [piece.Length if self.planar else piece.Area for piece in own]
        return np.asarray(np.average([tuple(piece.CenterOfMass) for piece in own], axis=0, weights=sizes))

    def select(self, selectors: tuple[str, ...]) -> set[int]:
        """The pieces that are named outright. `rest` adds none."""
        found = set()
        for selector in map(parse_selector, selectors):
            if isinstance(selector, Numbered):
                found.add(selector.number)
            elif not isinstance(selector, Rest):
                found.update(in_plane(selector, self._boxes))
        return found

    @cached_property
    def _pieces(self) -> list[Any]:
        return list(self._shape.Edges if self.planar else self._shape.Faces)

    @cached_property
    def _boxes(self) -> list[Corners]:
        return tight_boxes(self._pieces)
