"""Where in a picture a support or a load acts: on faces, edges, vertices or solids."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .canvas import Canvas, Painting, unit_vectors
from .colours import Colour
from .raster import HEIGHT, WIDTH, Floats
from .tessellation import Tessellation, points_on

_MOST = 8  # symbols of one condition
_APART = 85  # pixels between them
_SKIN = 8  # pixels of depth within which a point counts as seen
_AROUND = ((0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1))  # a pixel and its neighbours


class SymbolSite:
    """The place of one condition, on one canvas.

    `pieces` are those of the shape's boundary that it is on, and `others` are edges, vertices or solids.
    """

    def __init__(
        self,
        canvas: Canvas,
        painting: Painting,
        shape: Tessellation,
        pieces: Collection[int],
        others: Sequence[Any],
    ) -> None:
        self.canvas, self._painting, self._shape, self._pieces = canvas, painting, shape, pieces
        self._elements = [*map(shape.piece, pieces), *others]
        self._wires = [points_on(each) for each in others if each.ShapeType in ("Edge", "Vertex")]
        self.is_empty = not self._elements

    @cached_property
    def centre(self) -> Floats:
        """Where an even load acts."""
        sizes = [_size(each) for each in self._elements]
        return np.asarray(np.average([_centre(each) for each in self._elements], axis=0, weights=sizes))

    @cached_property
    def axes(self) -> list[tuple[Floats, Floats]]:
        """A point and a direction for each cylinder, or each circle of a planar part."""
        found = {}
        for each in self._elements:
            geometry = each.Surface if each.ShapeType == "Face" else each.Curve
            if hasattr(geometry, "Radius") and hasattr(geometry, "Axis"):
                start, axis = np.array(geometry.Center), np.array(geometry.Axis)
                point = start + axis * ((_centre(each) - start) @ axis)
                found[tuple(point.round(3))] = point, axis
        return list(found.values())

    @cached_property
    def samples(self) -> tuple[Floats, Floats]:
        """A few pixels, spread over where it is seen, and the way out of the part at each."""
        if self._wires:
            places, outwards = self._on_wires()
        elif self._shape.planar and self._pieces:
            places, outwards = self._on_outline()
        else:
            seen = np.isin(self._painting.faces, list(self._pieces))
            places = np.argwhere(seen)[:, ::-1].astype(float)
            outwards = unit_vectors(self._painting.normals[seen][:, :2] + (0, -1e-3))
        chosen = _spread_out(places)
        return places[chosen], outwards[chosen]

    def trace(self, colour: Colour) -> None:
        """Draws its edges and vertices. Hidden ones are dotted or hollow."""
        for points in self._wires:
            pixels = self.canvas.camera.pixels(points)
            seen = self._are_seen(pixels)
            if len(pixels) == 1:
                self.canvas.dot(pixels[0, :2], colour, colour if seen[0] else "white")
            else:
                self.canvas.line(pixels[:, :2], colour, 1.4, ":")
                self.canvas.line(np.where(seen[:, None], pixels[:, :2], np.nan), colour, 3)

    def tag(self, letter: str) -> None:
        """Where it is seen, or in the middle of its solids."""
        if len(places := self.samples[0]):
            self.canvas.tag(places[0], letter)
        elif not (self._pieces or self._wires):
            self.canvas.tag(self.canvas.camera.pixels(self.centre)[:2], letter)

    def _are_seen(self, pixels: Floats) -> Any:
        columns, rows = pixels[:, :2].round().astype(int).clip(1, (WIDTH - 2, HEIGHT - 2)).T
        around = [self._painting.depths[rows + down, columns + right] for down, right in _AROUND]
        return pixels[:, 2] < np.max(around, axis=0) + _SKIN

    def _on_wires(self) -> tuple[Floats, Floats]:
        pixels = self.canvas.camera.pixels(np.vstack(self._wires))
        places = pixels[self._are_seen(pixels), :2]
        middle = np.argwhere(self._painting.faces).mean(axis=0)[::-1]
        return places, np.tile((0, 1.0), (len(places), 1)) * np.copysign(1, places - middle)

    def _on_outline(self) -> tuple[Floats, Floats]:
        lines = [self.canvas.camera.pixels(self._shape.line(edge))[:, :2] for edge in self._pieces]
        places = np.vstack([line[2:-2] for line in lines])
        outwards = unit_vectors(np.vstack([line[3:-1] - line[1:-3] for line in lines]))[:, ::-1] * (1, -1)
        columns, rows = (places + 4 * outwards).astype(int).clip(0, (WIDTH - 1, HEIGHT - 1)).T
        outwards[self._painting.faces[rows, columns] > 0] *= -1
        return places, outwards


def _centre(element: Any) -> Floats:
    return np.array(element.Point if element.ShapeType == "Vertex" else element.CenterOfMass)


def _size(element: Any) -> float:
    measure = {"Solid": "Volume", "Face": "Area", "Edge": "Length"}.get(element.ShapeType)
    return float(getattr(element, measure)) if measure else 1.0


def _spread_out(places: Floats) -> list[int]:
    """The indices of a few, the most central first. Each is the middle of a cluster, and so not on a rim."""
    if not len(places):
        return []
    step = 1 + len(places) // 2000
    few = places[::step]
    chosen = [int(np.linalg.norm(few - few.mean(axis=0), axis=1).argmin())]
    while len(chosen) < _MOST:
        gaps = np.linalg.norm(few[:, None] - few[chosen], axis=2).min(axis=1)
        if gaps.max() < _APART:
            break
        chosen.append(int(gaps.argmax()))
    for _ in range(5):
        owners = np.linalg.norm(few[:, None] - few[chosen], axis=2).argmin(axis=1)
        middles = np.array([few[owners == index].mean(axis=0) for index in np.unique(owners)])
        chosen = np.linalg.norm(few[:, None] - middles, axis=2).argmin(axis=0).tolist()
    return [step * index for index in chosen]
