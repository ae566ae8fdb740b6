"""Finds the sides from which a point of the part is seen."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .raster import Floats

_DIRECTIONS = 300
_OWN_SKIN = 2e-3  # of the part's size: a ray ignores what is this close, since the skin is faceted
_CLEAR = np.radians(30)  # a view with this much room around it is as good as any
_OCTANTS = np.array([(x, y, z) for z in (1, -1) for y in (1, -1) for x in (1, -1)])


class Viewpoint(NamedTuple):
    """The directions from which to show a point."""

    whole: Floats  # for the whole part: the usual one or a mirror image of that, if any of them will do
    close: Floats
    is_hidden: bool = False  # from all sides


def viewpoint(point: Floats, corners: Floats, usual: Floats) -> Viewpoint:
    """`corners` is (triangles, 3, 3): the skin that may hide the point."""
    directions = np.vstack([_OCTANTS * usual / np.linalg.norm(usual), _all_around()])
    free = _are_free(point, corners, directions)
    if not free.any():
        return Viewpoint(usual, usual, is_hidden=True)
    room = np.arccos((directions @ directions[~free].T).max(axis=1, initial=-1).clip(-1, 1))
    clearness = np.minimum(room, _CLEAR) / _CLEAR
    customary = np.flatnonzero(free[: len(_OCTANTS)])
    whole = directions[customary[0]] if len(customary) else None
    nearness = directions @ (directions[0] if whole is None else whole)
    close = directions[np.where(free, clearness + 0.2 * nearness, -1).argmax()]
    return Viewpoint(close if whole is None else whole, close)


def _are_free(point: Floats, corners: Floats, directions: Floats) -> NDArray[np.bool_]:
    a, b, c = (corners - point).transpose(1, 0, 2)
    volumes = np.einsum("td,td->t", a, np.cross(b, c))
    sides = np.stack([np.cross(a, b), np.cross(b, c), np.cross(c, a)]) * np.sign(volumes)[:, None]
    nearest = _OWN_SKIN * np.linalg.norm(np.ptp(corners, axis=(0, 1)))

    def is_free(direction: Floats) -> bool:
        weights = sides @ direction  # all positive where the ray passes through the triangle
        return not ((weights >= 0).all(axis=0) & (np.abs(volumes) > nearest * weights.sum(axis=0))).any()

    return np.array([is_free(direction) for direction in directions])


def _all_around() -> Floats:
    """Evenly on a sphere, along a spiral."""
    heights = np.linspace(-1, 1, _DIRECTIONS + 2)[1:-1]
    angles, radii = np.pi * (3 - 5**0.5) * np.arange(_DIRECTIONS), np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
