"""Pictures of the part, its features and the solution."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..model.part import Part
from ..model.problem import Problem
from ..model.result import Result, Surface
from .amounts import ShownUnit
from .assumptions import lettered
from .colours import NEUTRAL, Colour, condition_colour, feature_colour
from .figures import ranked
from .raster import HEIGHT, WIDTH, Camera, Floats, Indices, Raster, rasterise
from .tessellation import Tessellation

_EYE = np.array([1.0, -1.6, 1.1])
_LAMP = np.array([-0.3, -0.5, -0.81])  # in the camera's axes
_STEP = 15  # pixels of depth between neighbours that count as a jump
_MOST_TAGS = 12  # more than this hide the part


class _Mark(NamedTuple):
    tag: str
    pieces: list[int]
    colour: Colour


class Pictures:
    """The pictures of a result, by their captions: from two opposite sides, or of a planar part's front."""

    def __init__(self, result: Result, part: Part) -> None:
        self._result, self._planar = result, result.dimension == 2
        self._part = Tessellation(part.shape, self._planar)
        self._full = Tessellation(result.fluid, self._planar) if result.fluid else self._part
        eyes = [_EYE, -_EYE]
        if self._planar:
            normal = self._full.normal
            eyes = [normal * np.sign(normal[np.abs(normal).argmax()])]
        self._cameras = [Camera.facing(self._full.points, eye) for eye in eyes]

    def features(self) -> dict[str, Figure]:
        marks = [
            _Mark(str(row), sorted(self._full.select(feature.faces)), feature_colour(self._result, feature))
            for row, feature in enumerate(ranked(self._result), 1)
        ]
        caption = f"The {'fluid' if self._result.fluid else 'full part'}. Numbers are rows of the table."
        return _captioned(caption, (_marked(self._full, camera, marks) for camera in self._cameras))

    def simplified(self, problem: Problem | None) -> dict[str, Figure]:
        if self._result.simplified is None:
            return {}
        shape, marks = Tessellation(self._result.simplified.shape, self._planar), []
        for letter, _, condition in lettered(problem) if problem else ():
            named = self._part.select(condition.on)
            pieces = [n for n, origin in enumerate(self._result.simplified.origins, 1) if origin in named]
            marks.append(_Mark(letter, pieces, condition_colour(condition)))
        caption = "The simplified part." + (" Letters are rows of the assumptions." if marks else "")
        return _captioned(caption, (_marked(shape, camera, marks) for camera in self._cameras))

    def field(self) -> dict[str, Figure]:
        if (surface := self._result.surface) is None:
            return {}
        caption = f"The {surface.name} on the simplified part."
        return _captioned(caption, (_field(surface, camera) for camera in self._cameras))


def _captioned(caption: str, figures: Iterator[Figure]) -> dict[str, Figure]:
    return dict(zip((caption, "From the opposite side."), figures, strict=False))


def _marked(shape: Tessellation, camera: Camera, marks: Sequence[_Mark]) -> Figure:
    colours = np.tile(NEUTRAL, (max([shape.faces.max(), *(n for mark in marks for n in mark.pieces)]) + 1, 1))
    for mark in () if shape.planar else marks:
        colours[mark.pieces] = mark.colour
    image, faces = _paint(shape, camera, colours)
    figure = _figure(image)
    axes = figure.axes[0]
    taken = np.empty((0, 2))
    for index, mark in enumerate(marks):
        seen = np.empty((0, 2))
        if shape.planar:
            for edge in mark.pieces:
                seen = camera.pixels(shape.line(edge))[:, :2]
                axes.plot(*seen.T, color=mark.colour, linewidth=3)
        elif index < _MOST_TAGS:
            seen = np.argwhere(np.isin(faces, mark.pieces))[:, ::-1].astype(float)
        if len(seen) and index < _MOST_TAGS:
            taken = np.vstack([taken, _point_at(axes, seen, mark.tag, taken)])
    return figure


def _point_at(axes: Any, pixels: Floats, text: str, taken: Floats) -> Floats:
    """Put a tag beside these pixels, clear of the tags that are there, and return its place."""
    target = pixels[np.linalg.norm(pixels - pixels.mean(axis=0), axis=1).argmin()]
    right, down = target - (WIDTH / 2, HEIGHT / 2)
    angles = np.arctan2(down, right) + np.radians([0, 45, -45, 90, -90, 135, -135, 180])
    places = target + 70 * np.column_stack([np.cos(angles), np.sin(angles)])
    places = places.clip(25, (WIDTH - 25, HEIGHT - 25))
    room = np.linalg.norm(places[:, None] - np.vstack([taken, target]), axis=2).min(axis=1)
    place: Floats = places[np.minimum(room, 55).argmax()]
    axes.annotate(
        text,
        target,
        place,
        ha="center",
        va="center",
        fontsize=11,
        bbox={"boxstyle": "circle,pad=0.25", "facecolor": "white", "linewidth": 0.7},
        arrowprops={"arrowstyle": "-", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0},
    )
    return place


def _paint(shape: Tessellation, camera: Camera, colours: Floats) -> tuple[Floats, Indices]:
    """The image, with a line where faces meet, and the face that each pixel shows."""
    pixels = camera.pixels(shape.points)
    raster = rasterise(pixels, shape.triangles)
    normals = np.zeros_like(pixels)
    np.add.at(normals, shape.triangles, _unit_normals(pixels[shape.triangles])[:, None])
    seen = shape.faces[raster.corners[:, 0]]
    image = _image(raster, colours[seen], raster.blend(normals))
    faces = np.zeros((HEIGHT, WIDTH), dtype=np.int64)
    faces.flat[raster.covered] = seen
    image[(faces != np.roll(faces, 1, axis=0)) | (faces != np.roll(faces, 1, axis=1))] *= 0.4
    return image, faces


def _field(surface: Surface, camera: Camera) -> Figure:
    pixels, values = camera.pixels(np.array(surface.points)), np.array(surface.values)
    unit = ShownUnit.suiting(surface.unit, np.abs(values).max())
    values = (values - unit.zero) * unit.factor
    raster = rasterise(pixels, np.array(surface.triangles))
    scale = ScalarMappable(Normalize(values.min(), values.max()), colormaps["viridis"])
    colours = scale.to_rgba(raster.blend(values))[:, :3]
    normals = _unit_normals(pixels[raster.corners])
    image = _image(raster, colours, normals)
    image[_creases(raster, normals, raster.blend(pixels[:, 2]))] *= 0.4
    figure = _figure(image)
    figure.axes[0].set_position((0, 0, 0.84, 1))
    figure.colorbar(scale, cax=figure.add_axes((0.85, 0.15, 0.02, 0.7)), label=unit.name)
    return figure


def _creases(raster: Raster, normals: Floats, depths: Floats) -> NDArray[np.bool_]:
    """The pixels where a mesh, which has no faces, bends sharply or hides what is behind it."""
    seen = np.zeros((HEIGHT * WIDTH, 4))
    seen[raster.covered] = np.column_stack([normals * np.sign(normals[:, 2:]), depths / _STEP])
    seen = seen.reshape(HEIGHT, WIDTH, 4)
    jumps = [np.linalg.norm(seen - np.roll(seen, 1, axis), axis=2) for axis in (0, 1)]
    return np.asarray(np.maximum(*jumps) > 0.7)


def _unit_normals(corners: Floats) -> Floats:
    return _unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-30)


def _image(raster: Raster, colours: Floats, normals: Floats) -> Floats:
    image = np.ones((HEIGHT * WIDTH, 3))
    # The light is mild, so that a shaded colour can still be read off the legend.
    image[raster.covered] = colours * (0.72 + 0.28 * np.abs(_unit(normals) @ _LAMP))[:, None]
    return image.reshape(HEIGHT, WIDTH, 3)


def _figure(image: Floats) -> Figure:
    figure = Figure(figsize=(WIDTH / 160, HEIGHT / 160), dpi=160)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.imshow((255 * image.clip(0, 1)).astype(np.uint8))
    axes.set_axis_off()
    return figure
