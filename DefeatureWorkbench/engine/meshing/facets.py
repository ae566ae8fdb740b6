"""The facets on the faces of gmsh's model, of which single ones can be halved."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

import gmsh
import numpy as np

from ..arrays import Floats, Indices
from .library import node_points

LINE, TRIANGLE = 1, 2  # gmsh's numbers for the elements, which are also their dimensions
_STRAIGHT = 1e-6  # of a side's length: a bulge that is none

Entity = tuple[int, int]  # the dimension and the tag of a curve or a face
FacetSide = tuple[Entity, frozenset[int]]  # what it lies on, and its two nodes


class Facets:
    """New nodes lie on the true curves and faces. gmsh's own mesh changes only with `write`."""

    def __init__(self) -> None:
        self.points = node_points()
        by_face = {tag: _elements(TRIANGLE, tag) for _, tag in gmsh.model.getEntities(2)}
        self.nodes = np.concatenate(list(by_face.values()))
        self.faces = np.repeat(list(by_face), [len(each) for each in by_face.values()])
        self._lines = {tag: _elements(LINE, tag).tolist() for _, tag in gmsh.model.getEntities(1)}
        self._curves = {frozenset(line): tag for tag, lines in self._lines.items() for line in lines}
        self._rims = {tag: set(gmsh.model.getAdjacencies(2, tag)[1].tolist()) for tag in by_face}
        self._added: dict[Entity, list[tuple[int, Floats]]] = defaultdict(list)  # with their parameters
        self._changed: set[int] = set()  # faces

    def sides(self, facet: int) -> list[FacetSide]:
        face, found = int(self.faces[facet]), list[FacetSide]()
        for ends in map(frozenset, combinations(self.nodes[facet].tolist(), 2)):
            curve = self._curves.get(ends)
            found.append(((1, curve) if curve and curve in self._rims[face] else (2, face), ends))
        return found

    def bulge(self, side: FacetSide) -> float:
        """How far its middle is from its curve or face."""
        ends = self.points[list(side[1])]
        found = float(np.linalg.norm(self._middle(side)[0] - ends.mean(axis=0)))
        return found if found > _STRAIGHT * np.linalg.norm(ends[0] - ends[-1]) else 0.0

    def straying(self, pair: Indices, point: Floats) -> int:
        """Of two facets that meet in a point, the one that is farther from its own face there."""
        return int(max(pair, key=lambda facet: math.dist(nearest(int(self.faces[facet]), point), point)))

    def halve(self, sides: Iterable[FacetSide]) -> None:
        for side in sides:
            (dimension, tag), (first, second) = side
            split = self._facets_at(side)
            (point, parameters), node = self._middle(side), len(self.points)
            self.points = np.vstack([self.points, point])
            self._added[dimension, tag].append((node, parameters))
            whole = self.nodes[split]
            self.nodes[split] = np.where(whole == first, node, whole)
            self.nodes = np.vstack([self.nodes, np.where(whole == second, node, whole)])
            self.faces = np.append(self.faces, self.faces[split])
            self._changed.update(self.faces[split].tolist())
            if dimension == 1:
                lines = self._lines[tag]
                index = next(i for i, line in enumerate(lines) if side[1] == set(line))
                lines[index : index + 1] = halves = [[lines[index][0], node], [node, lines[index][1]]]
                self._curves |= dict.fromkeys(map(frozenset, halves), tag)

    def write(self) -> None:
        mesh = gmsh.model.mesh
        for entity, added in self._added.items():
            nodes, parameters = zip(*added, strict=True)
            mesh.addNodes(*entity, nodes, self.points[list(nodes)].ravel(), np.ravel(parameters))
        elements = {(2, face): self.nodes[self.faces == face] for face in sorted(self._changed)}
        elements |= {(1, tag): np.array(self._lines[tag]) for dimension, tag in self._added if dimension == 1}
        for (dimension, tag), rows in elements.items():
            mesh.removeElements(dimension, tag)
            mesh.addElementsByType(tag, dimension, [], rows.ravel())

    def _facets_at(self, side: FacetSide) -> list[int]:
        has_ends = np.isin(self.nodes, list(side[1])).sum(axis=1) == 2
        return [facet for facet in np.flatnonzero(has_ends).tolist() if side in self.sides(facet)]

    def _middle(self, side: FacetSide) -> tuple[Floats, Floats]:
        """The point on its curve or face, and the parameters there."""
        middle = self.points[list(side[1])].mean(axis=0)
        point, parameters = gmsh.model.getClosestPoint(*side[0], middle)
        return np.asarray(point), np.asarray(parameters)


def nearest(face: int, point: Floats) -> Floats:
    return np.asarray(gmsh.model.getClosestPoint(2, int(face), point)[0])


def _elements(kind: int, tag: int) -> Indices:
    return gmsh.model.mesh.getElementsByType(kind, tag)[1].astype(np.int64).reshape(-1, kind + 1)
