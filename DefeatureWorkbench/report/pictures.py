"""Pictures of the part, its features and the solution."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from ..model.part import Part
from ..model.result import Feature, Result, Surface
from .colours import NEUTRAL, feature_colour
from .figures import ranked
from .raster import HEIGHT, WIDTH, Camera, Floats, Indices, Raster, rasterise

_EYE = np.array([1.0, -1.6, 1.1])
_LAMP = np.array([-0.3, -0.5, -0.81])  # in the camera's axes
_NUMBERED = 12  # more numbers than this hide the part


@dataclass(frozen=True)
class _Skin:
    """A tessellated shape. Its faces share no points."""

    shape: Any
    points: Floats
    triangles: Indices
    faces: Indices  # for each point, from 1


def pictures(result: Result, part: Part) -> dict[str, Figure]:
    """Each picture under its caption."""
    full = _tessellate(result.fluid or part.shape)
    planar = result.dimension == 2
    eye = _EYE
    if planar:
        eye = np.array(full.shape.Faces[0].normalAt(0, 0))
        eye *= np.sign(eye[np.abs(eye).argmax()])
    camera = Camera.facing(full.points, eye)
    found = {"The full part. Numbers are rows of the table.": _features(result, full, camera)}
    if not planar:
        found["From the opposite side."] = _features(result, full, Camera.facing(full.points, -eye))
    if result.simplified is not None:
        simplified = _tessellate(result.simplified.shape)
        colours = np.tile(NEUTRAL, (len(simplified.shape.Faces) + 1, 1))
        found["The simplified part."] = _figure(_paint(simplified, camera, colours)[0])
    if result.surface is not None:
        found[f"The {result.surface.name} on the simplified part."] = _field(result.surface, camera)
    return found


def _tessellate(brep: str) -> _Skin:
    import FreeCAD  # noqa: F401  (Part needs it loaded)
    import Part as FreeCADPart

    shape = FreeCADPart.Shape()
    shape.importBrepFromString(brep, False)
    deflection = shape.BoundBox.DiagonalLength / 2000
    points: list[Any] = []
    triangles, faces = [], []
    for number, face in enumerate(shape.Faces, 1):
        corners, facets = face.tessellate(deflection)
        triangles.append(np.array(facets, dtype=np.int64).reshape(-1, 3) + len(points))
        points += map(tuple, corners)
        faces += [number] * len(corners)
    return _Skin(shape, np.array(points), np.concatenate(triangles), np.array(faces))


def _features(result: Result, skin: _Skin, camera: Camera) -> Figure:
    planar = result.dimension == 2
    colours = np.tile(NEUTRAL, (len(skin.shape.Faces) + 1, 1))
    if not planar:
        for feature in result.features:
            colours[_numbers(feature)] = feature_colour(result, feature)
    image, faces = _paint(skin, camera, colours)
    figure = _figure(image)
    axes = figure.axes[0]
    edges = skin.shape.Edges if planar else []
    for row, feature in enumerate(ranked(result), 1):
        seen = np.empty((0, 2))
        if planar:
            for number in _numbers(feature):
                seen = camera.pixels(np.array(edges[number - 1].discretize(48)))[:, :2]
                axes.plot(*seen.T, color=feature_colour(result, feature), linewidth=3)
        elif row <= _NUMBERED:
            seen = np.argwhere(np.isin(faces, _numbers(feature)))[:, ::-1].astype(float)
        if len(seen) and row <= _NUMBERED:
            _point_at(axes, seen, str(row))
    return figure


def _numbers(feature: Feature) -> list[int]:
    return [int(name.removeprefix("Face").removeprefix("Edge")) for name in feature.faces]


def _point_at(axes: Any, pixels: Floats, text: str) -> None:
    target = pixels[np.linalg.norm(pixels - pixels.mean(axis=0), axis=1).argmin()]
    outward = target - (WIDTH / 2 + 0.5, HEIGHT / 2)
    place = np.clip(target + 60 * outward / np.linalg.norm(outward), 25, (WIDTH - 25, HEIGHT - 25))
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


def _paint(skin: _Skin, camera: Camera, colours: Floats) -> tuple[Floats, Indices]:
    """The image, with a line where faces meet, and the face that each pixel shows."""
    pixels = camera.pixels(skin.points)
    raster = rasterise(pixels, skin.triangles)
    normals = np.zeros_like(pixels)
    np.add.at(normals, skin.triangles, _unit_normals(pixels[skin.triangles])[:, None])
    seen = skin.faces[raster.corners[:, 0]]
    image = _image(raster, colours[seen], raster.blend(normals))
    faces = np.zeros((HEIGHT, WIDTH), dtype=np.int64)
    faces.flat[raster.covered] = seen
    image[(faces != np.roll(faces, 1, axis=0)) | (faces != np.roll(faces, 1, axis=1))] *= 0.4
    return image, faces


def _field(surface: Surface, camera: Camera) -> Figure:
    pixels, values = camera.pixels(np.array(surface.points)), np.array(surface.values)
    raster = rasterise(pixels, np.array(surface.triangles))
    scale = ScalarMappable(Normalize(values.min(), values.max()), colormaps["viridis"])
    colours = scale.to_rgba(raster.blend(values))[:, :3]
    figure = _figure(_image(raster, colours, _unit_normals(pixels[raster.corners])))
    figure.axes[0].set_position((0, 0, 0.84, 1))
    figure.colorbar(scale, cax=figure.add_axes((0.85, 0.15, 0.02, 0.7)), label=surface.unit)
    return figure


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
