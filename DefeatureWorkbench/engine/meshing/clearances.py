"""Keeps the facets of two faces from passing through each other, as they do across a narrow clearance.

A flat facet cuts the corner of a bore, and may reach the pin in it. Only the bore needs smaller ones.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import gmsh
import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask
from .library import Unmeshed

MOST_ROUNDS = 7
SHRINK = 0.5  # of a facet's longest side, in each round
MOST_FACETS = 200_000
MEETING = 1e-7  # of a facet's size: a gap that is none
TRIANGLE = 2  # gmsh's number


def mesh_faces_apart() -> None:
    """Meshes the faces of gmsh's model, more finely wherever the facets of one pass through another's."""
    smallest = gmsh.option.getNumber("Mesh.MeshSizeMin")
    spots: dict[tuple[int, int], Floats] = defaultdict(lambda: np.empty((0, 4)))  # a point and a size each

    def size_at(dimension: int, tag: int, x: float, y: float, z: float, size: float) -> float:
        size = max(size, smallest)
        if (own := spots.get((dimension, tag))) is None:
            return size
        beyond = np.linalg.norm(own[:, :3] - (x, y, z), axis=1) - 2 * own[:, 3]
        return min(size, float((own[:, 3] + beyond.clip(0) / 2).min()))

    gmsh.option.setNumber("Mesh.MeshSizeMin", 0)
    gmsh.model.mesh.setSizeCallback(size_at)
    try:
        in_wedges: list[int] = []
        for _ in range(MOST_ROUNDS):
            gmsh.model.mesh.clear()
            gmsh.model.mesh.generate(2)
            found, wedged = _intruders()
            in_wedges.append(wedged)
            if not found:
                break
            # Between tangent faces the gap shrinks with the facets, so each round only doubles the crossings.
            if len(in_wedges) > 2 and in_wedges[-3] < in_wedges[-2] < wedged:
                raise Unmeshed("the facets of two tangent faces pass through each other")
            for face, rows in found.items():
                rim = gmsh.model.getBoundary([(2, face)], combined=False, oriented=False)
                for entity in {(2, face), *(edge for edge in rim if gmsh.model.getType(*edge) != "Line")}:
                    spots[entity] = np.vstack([spots[entity], rows])
    finally:
        gmsh.model.mesh.removeSizeCallback()
        gmsh.option.setNumber("Mesh.MeshSizeMin", smallest)


def _intruders() -> tuple[dict[int, list[Floats]], int]:
    """For each face, where its facets pass through others, with the size that they should have there.

    Also how many of those crossings are between neighbours.
    """
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    by_face = {
        tag: gmsh.model.mesh.getElementsByType(TRIANGLE, tag)[1] for _, tag in gmsh.model.getEntities(2)
    }
    facets = np.concatenate(list(by_face.values())).astype(np.int64).reshape(-1, 3)
    faces = np.repeat(list(by_face), [len(nodes) // 3 for nodes in by_face.values()])
    sizes = np.linalg.norm(points[facets] - points[np.roll(facets, 1, axis=1)], axis=2).max(axis=1)
    found, wedged = defaultdict(list), 0
    for pair, point in _crossings(points, facets, faces) if 0 < len(facets) <= MOST_FACETS else ():
        # The one that has strayed farther from its own face is at fault.
        facet = pair[np.argmax([math.dist(_nearest(face, point), point) for face in faces[pair]])]
        wedged += (is_wedged := _are_neighbours(faces[pair]))
        if is_wedged or _gap(faces[pair], point) > MEETING * sizes[facet]:
            found[int(faces[facet])].append(np.append(point, SHRINK * sizes[facet]))
    return found, wedged


def _are_neighbours(faces: Indices) -> bool:
    one, other = (gmsh.model.getBoundary([(2, int(face))], False, False, True) for face in faces)
    return not set(one).isdisjoint(other)


def _gap(faces: Indices, point: Floats) -> float:
    """Between two faces near a point. Where they themselves cross, no smaller facet helps."""
    on_second = _nearest(faces[1], _nearest(faces[0], point))
    return math.dist(on_second, _nearest(faces[0], on_second))


def _nearest(face: int, point: Floats) -> Floats:
    return np.asarray(gmsh.model.getClosestPoint(2, int(face), point)[0])


def _crossings(points: Floats, facets: Indices, faces: Indices) -> Iterator[tuple[Indices, Floats]]:
    """Two facets of different faces, and a point at which a side of one pierces the other."""
    centres = points[facets].mean(axis=1)
    radii = np.linalg.norm(points[facets] - centres[:, None], axis=2).max(axis=1)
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
