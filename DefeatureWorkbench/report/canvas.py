"""One picture: shaded triangles, with tags, a marker and the axes drawn over them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from .raster import HEIGHT, WIDTH, Camera, Floats, Indices, Raster, rasterise
from .tessellation import Tessellation

HALO = [withStroke(linewidth=3, foreground="white")]  # keeps a line or a text readable on any colour
_LAMP = np.array([-0.3, -0.5, -0.81])  # in the camera's axes
_STEP = 6  # pixels between the surfaces of neighbours that count as a jump
_CREASE = 0.7  # the same between their normals


@dataclass(frozen=True)
class Painting:
    """A shape's image, and what each of its pixels shows."""

    image: Floats
    faces: Indices  # 0 where there is none
    normals: Floats  # towards the viewer, in the camera's axes
    depths: Floats  # in pixels; infinite where there is no face


class Canvas:
    """A figure of an image, on which places are given in pixels."""

    def __init__(self, image: Floats, camera: Camera) -> None:
        self.camera = camera
        self.figure = Figure(figsize=(WIDTH / 160, HEIGHT / 160), dpi=160)
        self.axes: Any = self.figure.add_axes((0, 0, 1, 1))
        self.axes.imshow((255 * image.clip(0, 1)).astype(np.uint8))
        self.axes.set_axis_off()
        self.axes.set_autoscale_on(False)
        self._taken = np.empty((0, 2))
        self._triad()

    def arrow(self, tail: Floats, head: Floats, colour: Any, width: float) -> None:
        style = {"arrowstyle": "-|>", "color": colour, "linewidth": width, "shrinkA": 0, "shrinkB": 0}
        halo = [withStroke(linewidth=width + 1.5, foreground="white")]
        style |= {"mutation_scale": 7 + 5 * width, "path_effects": halo}
        self.axes.annotate("", head, tail, arrowprops=style, annotation_clip=False)
        self._taken = np.vstack([self._taken, head, tail, (head + tail) / 2])

    def line(self, pixels: Floats, colour: Any, width: float = 1.4, style: str = "-") -> None:
        halo = [withStroke(linewidth=width + 1.5, foreground="white")]
        self.axes.plot(*pixels.T, color=colour, linewidth=width, linestyle=style, path_effects=halo)
        self._taken = np.vstack([self._taken, pixels[np.isfinite(pixels[:, 0])]])

    def dot(self, pixel: Floats, colour: Any, filling: Any) -> None:
        self.axes.plot(*pixel, "o", ms=7, mec=colour, mfc=filling, mew=1.6, zorder=4, path_effects=HALO)

    def wedge(self, tip: Floats, base: Floats, colour: Any) -> None:
        across = 0.5 * (base - tip)[::-1] * (-1, 1)
        corners = [tip, base + across, base - across]
        self.axes.add_patch(Polygon(corners, facecolor="white", edgecolor=colour, linewidth=1.4, zorder=2))
        self._taken = np.vstack([self._taken, tip, base])

    def tag(self, target: Floats, text: str, reach: float = 70, gap: float = 0) -> None:
        """A text beside this pixel, clear of what is there, with a line that ends `gap` points from it."""
        right, down = target - (WIDTH / 2, HEIGHT / 2)
        angles = np.arctan2(down, right) + np.radians([0, 45, -45, 90, -90, 135, -135, 180])
        margin = 15 + 10 * len(text)
        places = target + reach * np.column_stack([np.cos(angles), np.sin(angles)])
        places = places.clip((margin, 25), (WIDTH - margin, HEIGHT - 25))
        room = np.linalg.norm(places[:, None] - np.vstack([self._taken, target]), axis=2).min(axis=1)
        place = places[np.minimum(room, 0.8 * reach).argmax()]
        box = "circle,pad=0.25" if len(text) <= 2 else "round,pad=0.3"
        self.axes.annotate(
            text,
            target,
            place,
            ha="center",
            va="center",
            fontsize=11,
            bbox={"boxstyle": box, "facecolor": "white", "linewidth": 0.7},
            arrowprops={"arrowstyle": "-", "linewidth": 0.7, "shrinkA": 0, "shrinkB": gap},
        )
        self._taken = np.vstack([self._taken, place])

    def marker(self, point: Floats, text: str) -> None:
        pixel = self.camera.pixels(point)[:2]
        halo = [withStroke(linewidth=4, foreground="white")]
        self.axes.plot(*pixel, "o", ms=17, mfc="none", mec="black", mew=2, path_effects=halo)
        self.tag(pixel, text, reach=140, gap=9)

    def colour_bar(self, scale: ScalarMappable, unit: str, is_capped: bool) -> None:
        """With both its ends written out. If it is capped, higher values have the top colour."""
        self.axes.set_position((0, 0, 0.84, 1))
        axes = self.figure.add_axes((0.86, 0.15, 0.02, 0.65))
        bar = self.figure.colorbar(scale, cax=axes, extend="max" if is_capped else "neither")
        low, high = scale.get_clim()
        inner = [each for each in bar.get_ticks() if abs(2 * each - low - high) < 0.85 * (high - low)]
        decimals = max(0, 2 - int(np.floor(np.log10(high - low))))
        ticks = [low, *inner, high]
        bar.set_ticks(ticks, labels=[f"{round(each, decimals) + 0.0:g}" for each in ticks])
        self.figure.text(0.86, 0.86, unit, fontsize=11)

    def _triad(self) -> None:
        origin = np.array([75.0, HEIGHT - 75])
        for name, direction in zip("xyz", self.camera.axes[:2].T, strict=True):
            if np.linalg.norm(direction) > 0.1:
                self.arrow(origin, origin + 45 * direction, "#5a6270", 0.7)
                place = origin + 45 * direction + 15 * unit_vectors(direction)
                self.axes.text(*place, name, ha="center", va="center", color="#5a6270", path_effects=HALO)


def paint(shape: Tessellation, camera: Camera, colours: Floats) -> Painting:
    """With a colour for each face's number, and a line where faces meet."""
    pixels = camera.pixels(shape.points)
    raster = rasterise(pixels, shape.triangles)
    at_points = np.zeros_like(pixels)
    np.add.at(at_points, shape.triangles, _normals(pixels[shape.triangles])[:, None])
    seen, normals = shape.faces[raster.corners[:, 0]], _facing(unit_vectors(raster.blend(at_points)))
    image, faces = _image(raster, colours[seen], normals), _spread(raster, seen)
    image[_changes(faces[..., None]) > 0] *= 0.4
    depths = np.where(faces > 0, _spread(raster, raster.blend(pixels[:, 2])), np.inf)
    return Painting(image, faces, _spread(raster, normals), depths)


def paint_field(
    points: Floats, triangles: Indices, values: Floats, camera: Camera, scale: ScalarMappable
) -> Floats:
    """The image of values at the points, with a line where the mesh bends sharply or hides more of itself."""
    pixels = camera.pixels(points)
    raster = rasterise(pixels, triangles)
    normals = _facing(_normals(pixels[raster.corners]))
    image = _image(raster, scale.to_rgba(raster.blend(values))[:, :3], normals)
    depths, turned = _spread(raster, raster.blend(pixels[:, 2:])), _spread(raster, normals)
    # On a face that is seen nearly edge on, the depth changes fast without any jump.
    image[(_changes(turned) > _CREASE) | (_changes(depths) * np.abs(turned[..., 2]) > _STEP)] *= 0.4
    return image


def unit_vectors(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-30)


def _normals(corners: Floats) -> Floats:
    return unit_vectors(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))


def _facing(normals: Floats) -> Floats:
    return np.where(normals[:, 2:] > 0, -normals, normals)


def _spread(raster: Raster, values: NDArray[Any], elsewhere: int = 0) -> NDArray[Any]:
    """The covered pixels' values, in rows and columns."""
    whole = np.full((HEIGHT * WIDTH, *values.shape[1:]), elsewhere, dtype=values.dtype)
    whole[raster.covered] = values
    return whole.reshape(HEIGHT, WIDTH, *values.shape[1:])


def _changes(seen: NDArray[Any]) -> Floats:
    """How much each pixel differs from the one above it, or to its left."""
    steps = (np.diff(seen, axis=axis, prepend=seen.take([0], axis)) for axis in (0, 1))
    return np.asarray(np.maximum(*(np.linalg.norm(step, axis=2) for step in steps)))


def _image(raster: Raster, colours: Floats, normals: Floats) -> Floats:
    # The light is mild, so that a shaded colour can still be read off the legend.
    return _spread(raster, colours * (0.72 + 0.28 * np.abs(normals @ _LAMP))[:, None], elsewhere=1)
