"""Finds the facets of two faces that pass through each other, or lie flat on each other."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask

FLAT = math.radians(0.01)  # between two facets that lie on each other


def crossings(points: Floats, facets: Indices, faces: Indices) -> Iterator[tuple[Indices, Floats]]:
    """Two facets of different faces, and a point at which a side of one pierces the other."""
    centres, radii = balls(points[facets])
    near = cKDTree(centres).query_ball_point(centres, 2 * radii)  # the larger of two finds the smaller
    pairs = np.stack(
        [np.arange(len(facets)).repeat([len(each) for each in near]), np.concatenate(near)], axis=1
    )
    pairs = pairs[faces[pairs[:, 0]] != faces[pairs[:, 1]]]
    pairs = np.unique(np.concatenate([pairs, pairs[:, ::-1]]), axis=0)
    for side in ((0, 1), (1, 2), (2, 0)):
        ends, corners = facets[pairs[:, 0]][:, side], facets[pairs[:, 1]]
        apart = (ends[:, :, None] != corners[:, None]).all(axis=(1, 2))
        pierces, at = _piercing(points[ends[apart]], points[corners[apart]])
        yield from zip(pairs[apart][pierces], at[pierces], strict=True)


def folds(points: Floats, facets: Indices, faces: Indices) -> Iterator[tuple[Indices, Floats]]:
    """Two facets of different faces that share a side and lie on each other, and a point of both."""
    turned, owners = _by_side(facets, faces)
    start, end, tip = points[turned].transpose(1, 0, 2)
    normals = np.cross(end - start, tip - start)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-300)
    for step in (1, 2, 3):  # up to four facets have one side
        is_shared = (turned[step:, :2] == turned[:-step, :2]).all(axis=1)
        is_flat = np.linalg.norm(normals[step:] - normals[:-step], axis=1) < FLAT
        for index in np.flatnonzero(is_shared & is_flat & (faces[owners[step:]] != faces[owners[:-step]])):
            yield owners[[index, index + step]], points[turned[index]].mean(axis=0)


def pinches(facets: Indices, faces: Indices) -> Iterator[tuple[int, frozenset[int]]]:
    """A facet, and a side of it inside its face that another face has too. gmsh fills only up to there."""
    turned, owners = _by_side(facets, faces)
    is_shared = (turned[1:, :2] == turned[:-1, :2]).all(axis=1)
    is_inner = is_shared & (faces[owners[1:]] == faces[owners[:-1]])
    beside = np.pad(is_shared, 1)
    for index in np.flatnonzero(is_inner & (beside[:-2] | beside[2:])):
        yield int(owners[index]), frozenset(turned[index, :2].tolist())


def _by_side(facets: Indices, faces: Indices) -> tuple[Indices, Indices]:
    """Each facet three times, with another side first, sorted by that and by face. Also their numbers."""
    turned = np.concatenate([np.roll(facets, step, axis=1) for step in range(3)])
    turned[:, :2].sort(axis=1)
    order = np.lexsort([np.tile(faces, 3), *turned[:, :2].T])
    return turned[order], order % len(facets)


def balls(corners: Floats) -> tuple[Floats, Floats]:
    """The centre and the radius of a ball around each facet."""
    centres = corners.mean(axis=1)
    return centres, np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)


def _piercing(ends: Floats, corners: Floats) -> tuple[Mask, Floats]:
    """Whether each segment (n, 2, 3) passes through its triangle (n, 3, 3), and where. After Möller."""
    along, offset = ends[:, 1] - ends[:, 0], ends[:, 0] - corners[:, 0]
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    across, turned = np.cross(along, second), np.cross(offset, first)
    volume = (first * across).sum(axis=1)
    scale = np.prod(np.linalg.norm([along, first, second], axis=2), axis=0)
    volume = np.where(np.abs(volume) > 1e-9 * scale, volume, np.nan)  # it runs in the triangle's plane
    u, v, t = np.sum([offset * across, along * turned, second * turned], axis=2) / volume
    return np.min([u, v, 1 - u - v, t, 1 - t], axis=0) > -1e-9, ends[:, 0] + t[:, None] * along
