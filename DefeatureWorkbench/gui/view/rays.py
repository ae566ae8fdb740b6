"""Where lines of sight meet triangles."""

from itertools import product

import numpy as np

from .plots import Array

_AROUND = np.array([each for each in product((-1.0, 0.0, 1.0), repeat=3) if any(each)])
_OBLIQUE = (0.13, 0.07, 0.19)  # added to those, since a view along an axis shows no depth
_CLEAR = 0.02  # of the part's size: what may lie before a point that counts as seen


class Target:
    """Triangles, ready for many lines to be cast at them."""

    def __init__(self, points: Array, triangles: Array) -> None:
        self._triangles = triangles
        self._first, second, third = points[triangles.T]
        self._sides = second - self._first, third - self._first
        self._normals = np.cross(*self._sides)
        self._centres = (self._first + second + third) / 3
        self._radii = np.linalg.norm(self._sides, axis=2).max(axis=0)
        self._size = float(np.linalg.norm(np.ptp(points, axis=0)))

    def value_on(self, start: Array, direction: Array, values: Array) -> float | None:
        """A nodal field where the line first meets a triangle."""
        hit, distances, weights = self._hits(start, direction)
        if not len(hit):
            return None
        nearest = distances.argmin()
        return float(weights[nearest] @ values[self._triangles[hit[nearest]]])

    def side_to_see(self, point: Array, towards_eye: Array, depth: float) -> Array:
        """A direction from which the point is in sight, or within this depth: the given one if possible."""
        near = np.linalg.norm(self._centres - point, axis=1) - self._radii
        outward = self._normals[near <= max(near.min(), 0.0)].sum(axis=0)
        outward /= np.linalg.norm(outward) or 1.0

        def cost(direction: Array) -> float:
            cover = (self._hits(point, direction)[1].max(initial=0.0) - depth) / self._size
            grazing = 0.0 if depth else max(0.4 - direction @ outward, 0.0)
            return float(20 * max(cover - _CLEAR, 0.0) + grazing + 0.1 * (1 - direction @ towards_eye))

        others = _AROUND + _OBLIQUE
        return min([towards_eye, *others / np.linalg.norm(others, axis=1, keepdims=True)], key=cost)

    def _hits(self, start: Array, direction: Array) -> tuple[Array, Array, Array]:
        """The triangles that a line along a unit vector meets, how far along, and their corners' weights."""
        offsets = self._centres - start
        aside = np.einsum("ni,ni->n", offsets, offsets) - (offsets @ direction) ** 2
        facing = self._normals @ direction
        near = np.flatnonzero((aside <= self._radii**2) & (facing != 0))
        # By Cramer's rule.
        offsets, facing = self._first[near] - start, facing[near]
        turned = np.cross(offsets, direction)
        second = -np.einsum("ni,ni->n", turned, self._sides[1][near]) / -facing
        third = np.einsum("ni,ni->n", turned, self._sides[0][near]) / -facing
        weights = np.column_stack([1 - second - third, second, third])
        inside = (weights >= -1e-9).all(axis=1)
        distances = np.einsum("ni,ni->n", offsets, self._normals[near]) / facing
        return near[inside], distances[inside], weights[inside]
