"""Keeps the facets of two faces from passing through each other, as they do across a narrow clearance.

A flat facet cuts the corner of a bore, and may reach the pin in it. Only the bore needs smaller ones.
"""

import math
from collections import defaultdict

import gmsh
import numpy as np

from ..arrays import Floats, Indices
from .clashes import crossings
from .facets import Facets, nearest

MOST_ROUNDS = 7
SHRINK = 0.5  # of a facet's longest side, in each round
MOST_FACETS = 200_000
MEETING = 1e-7  # of a facet's size: a gap that is none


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
        for _ in range(MOST_ROUNDS):
            gmsh.model.mesh.clear()
            gmsh.model.mesh.generate(2)
            if not (found := _intruders()):
                break
            for face, rows in found.items():
                rim = gmsh.model.getBoundary([(2, face)], combined=False, oriented=False)
                for entity in {(2, face), *(edge for edge in rim if gmsh.model.getType(*edge) != "Line")}:
                    spots[entity] = np.vstack([spots[entity], rows])
    finally:
        gmsh.model.mesh.removeSizeCallback()
        gmsh.option.setNumber("Mesh.MeshSizeMin", smallest)


def _intruders() -> dict[int, list[Floats]]:
    """For each face, where its facets pass through those of a face that it does not meet, and their size."""
    mesh = Facets()
    points, facets, faces = mesh.points, mesh.nodes, mesh.faces
    sizes = np.linalg.norm(points[facets] - points[np.roll(facets, 1, axis=1)], axis=2).max(axis=1)
    found = defaultdict(list)
    for pair, point in crossings(points, facets, faces) if 0 < len(facets) <= MOST_FACETS else ():
        if _are_neighbours(faces[pair]):
            continue
        if _gap(faces[pair], point) > MEETING * sizes[facet := mesh.straying(pair, point)]:
            found[int(faces[facet])].append(np.append(point, SHRINK * sizes[facet]))
    return found


def _are_neighbours(faces: Indices) -> bool:
    one, other = (gmsh.model.getBoundary([(2, int(face))], False, False, True) for face in faces)
    return not set(one).isdisjoint(other)


def _gap(faces: Indices, point: Floats) -> float:
    """Between two faces near a point. Where they themselves cross, no smaller facet helps."""
    on_second = nearest(faces[1], nearest(faces[0], point))
    return math.dist(on_second, nearest(faces[0], on_second))
