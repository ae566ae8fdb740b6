"""A depth buffer in numpy. Reports need no display, and matplotlib's 3D axes get occlusion wrong."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

WIDTH, HEIGHT = 1100, 800
_MARGIN = 0.92


@dataclass(frozen=True)
class Camera:
    """An orthographic view. Its pixel coordinates are the column, the row and the depth."""

    axes: Floats  # right, down and forward, in rows
    centre: Floats
    scale: float

    @classmethod
    def facing(cls, points: Floats, eye: Floats, share: float = 1.0) -> "Camera":
        """Look from the direction `eye`, with all the points in sight, in this share of the picture."""
        forward = -eye / np.linalg.norm(eye)
        right = np.cross(forward, (0, 1, 0) if abs(forward[2]) > 0.999 else (0, 0, 1))
        right = right / np.linalg.norm(right)
        axes = np.array([right, np.cross(forward, right), forward])
        seen = points @ axes.T
        width, height, _ = np.ptp(seen, axis=0)
        centre = (seen.min(axis=0) + seen.max(axis=0)) / 2
        return cls(axes, centre, share * _MARGIN / max(width / WIDTH, height / HEIGHT))

    def around(self, point: Floats, height: float) -> "Camera":
        """From the same side, with this point in the middle of a picture of this height."""
        return Camera(self.axes, self.axes @ point, HEIGHT / height)

    def pixels(self, points: Floats) -> Floats:
        return (points @ self.axes.T - self.centre) * self.scale + (WIDTH / 2, HEIGHT / 2, 0)


@dataclass(frozen=True)
class Raster:
    """Triangles drawn into pixels: for each covered pixel, the triangle that is nearest."""

    covered: Indices  # positions in the flattened image
    corners: Indices  # of the triangle that is seen there
    weights: Floats  # of those corners

    def blend(self, values: Floats) -> Floats:
        """Interpolate values that are given at the points."""
        return np.einsum("pc,pc...->p...", self.weights, values[self.corners])


def rasterise(pixels: Floats, triangles: Indices) -> Raster:
    flat = np.dstack([pixels[triangles, :2], np.ones(triangles.shape)])
    not_edge_on = np.abs(np.linalg.det(flat)) > 1e-6
    triangles, flat = triangles[not_edge_on], flat[not_edge_on]
    to_weights = np.linalg.inv(flat)  # (column, row, 1) times this gives the corners' weights

    triangle, rows = _spans(flat[:, :, 1].min(axis=1), flat[:, :, 1].max(axis=1), HEIGHT)
    # Along a row each weight is linear, and the triangle is where none is negative.
    slope = to_weights[triangle, 0]
    start = to_weights[triangle, 1] * rows[:, None] + to_weights[triangle, 2]
    zero = -(start + 1e-9) / np.where(slope == 0, 1, slope)
    left = np.where(slope > 0, zero, -np.inf).max(axis=1)
    right = np.where(slope < 0, zero, np.inf).min(axis=1)
    span, columns = _spans(left, right, WIDTH)

    depths = pixels[triangles[triangle], 2]
    depth = (start * depths).sum(axis=1)[span] + (slope * depths).sum(axis=1)[span] * columns
    position = rows[span] * WIDTH + columns
    nearest = np.full(WIDTH * HEIGHT, np.inf)
    np.minimum.at(nearest, position, depth)
    front = depth == nearest[position]
    span, columns = span[front], columns[front]
    return Raster(position[front], triangles[triangle[span]], start[span] + slope[span] * columns[:, None])


def _spans(low: Floats, high: Floats, size: int) -> tuple[Indices, Indices]:
    """Every whole number from 0 up to `size` in each interval, with the interval's index."""
    first = np.ceil(low.clip(0, size)).astype(np.int64)
    counts = (np.floor(high.clip(-1, size - 1)).astype(np.int64) - first + 1).clip(0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts - first)[owner]
