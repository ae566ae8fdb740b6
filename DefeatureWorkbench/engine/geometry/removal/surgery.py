"""Gives the faces around a feature new boundaries. The rest of the part is not touched."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np
from OCC.Core.GeomAbs import GeomAbs_Plane
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FORWARD, TopAbs_REVERSED
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face

from ...arrays import Floats
from ..shapes.brep import Numbering, compound, explore, points_on
from ..shapes.components import components
from ..shapes.curves import APART, Failure, is_traced, trace
from ..shapes.face import Face
from ..shapes.graph import Graph, Side
from ..shapes.heights import heights
from ..shapes.pcurves import attach
from ..shapes.topology import faces_within
from ..shapes.validity import is_valid
from .change import Change
from .seams import Seam, seams

_SLACK = 100  # how far a new edge may lie from its faces, in the graph's tolerances
_MOST_SEAMS = 4
_CROSSED = "The faces around it would run into other edges when they are extended."


@dataclass(frozen=True)
class _Use:
    """An edge of a face, whose parameters at this share of it are near `uv`."""

    edge: TopoDS_Edge
    share: float
    uv: Floats


class Surgery:
    """Takes faces out of a solid, and rebuilds their neighbours with new edges and vertices."""

    def __init__(self, graph: Graph, faces: Collection[int], capped: Collection[int] = ()) -> None:
        """The edges in `capped` stay, for caps to take them over."""
        self.graph = graph
        self.gone = frozenset(faces)
        self.tolerance = _SLACK * graph.tolerance
        self.rim = [side for side in graph.rim(self.gone) if side.edge not in capped]
        self._dropped: set[int] = set()
        self._added: dict[int, list[_Use]] = defaultdict(list)
        self._links: dict[int, list[int]] = {}
        self._caps: list[tuple[int, Face, list[TopoDS_Edge]]] = []
        for side in self.rim:
            self.drop(side)

    def stumps(self) -> dict[int, list[tuple[Side, bool]]]:
        """At each vertex of the rim, the edges that stay: each runs as its curve does, and may end there."""
        graph = self.graph
        found: dict[int, list[tuple[Side, bool]]] = {v: [] for side in self.rim for v in graph.ends(side)}
        sides = {side.edge: side for face in graph.neighbours(self.gone) for side in graph.sides(face)}
        for edge in sorted(sides.keys() - self._dropped):
            side = (
                sides[edge]
                if sides[edge].shape.Orientation() == TopAbs_FORWARD
                else graph.across(sides[edge])[1]
            )
            for vertex, is_end in zip(graph.ends(side), (False, True), strict=True):
                if vertex in found:
                    found[vertex].append((side, is_end))
        return found

    def drop(self, side: Side) -> None:
        self._dropped.add(side.edge)
        for face, _ in self.graph.users(side.edge):
            if face not in self.gone:
                self._links.setdefault(face, [face])

    def add(self, face: int, edge: TopoDS_Edge, share: float, uv: Floats) -> None:
        """The edge is oriented as the face runs along it."""
        self._links.setdefault(face, [face])
        self._added[face].append(_Use(edge, share, uv))

    def add_beside(self, side: Side, edge: TopoDS_Edge, share: float, old_share: float) -> None:
        """Give the faces of an old edge a new one that runs the same way, and meets it at these shares."""
        for face, use in self.graph.users(side.edge):
            self.add(
                face, edge.Oriented(use.shape.Orientation()), share, use.face.uv_on(use.shape, old_share)
            )

    def add_cap(self, closed: int, plane: Face, edges: list[TopoDS_Edge]) -> None:
        """A new face within these edges, at the end of the face `closed`."""
        self._caps.append((closed, plane, edges))

    def merge(self, first: int, second: int) -> None:
        """They lie on one surface."""
        self._links.setdefault(first, [first]).append(second)
        self._links.setdefault(second, [second])

    def finish(self) -> Change:
        new = {frozenset(group): self._rebuilt(sorted(group)) for group in components(self._links)}
        vanished = (group for group, face in new.items() if face is None)
        for _, plane, edges in self._caps:
            for edge in edges:
                self._lay(edge, [], plane)
        return Change(
            self.gone.union(*vanished),
            {group: face for group, face in new.items() if face},
            [(closed, _one_face(plane, edges)) for closed, plane, edges in self._caps],
        )

    def _rebuilt(self, group: list[int]) -> TopoDS_Face | None:
        """None if no edge is left."""
        model = self.graph.faces[group[0]]
        edges, untraced = [], []
        for number in group:
            face = self.graph.faces[number]
            old = [
                e for e in explore(face.shape, TopAbs_EDGE) if self.graph.edges.number(e) not in self._dropped
            ]
            edges += old + [use.edge for use in self._added[number]]
            if face is model:
                untraced += self._added[number]
            else:
                shift = model.project(face.inner_point) - face.inner_uv
                uses = [_Use(edge, 0.5, face.uv_on(edge)) for edge in old if not is_traced(edge, model)]
                untraced += [_Use(use.edge, use.share, use.uv + shift) for use in uses + self._added[number]]
        for edge, uses in _by_edge(untraced):
            self._lay(edge, uses, model)
        try:
            return _one_face(model, edges) if edges else None
        except Failure:
            for seam in islice(seams(model, edges), _MOST_SEAMS):
                with suppress(Failure):  # it may run through a hole
                    return self._closed(model, edges, seam)
            raise

    def _closed(self, model: Face, edges: list[TopoDS_Edge], seam: Seam) -> TopoDS_Face:
        """On a surface of its own, so that the old face's traces stay as they are."""
        own, middle = model.on_own_surface(), seam.sides.mean(axis=0)
        for edge in edges:
            self._lay(edge, [_Use(edge, 0.5, model.nearest_period(model.uv_on(edge), middle))], own)
        both = [seam.edge, seam.edge.Reversed()]
        self._lay(seam.edge, [_Use(edge, 0.5, uv) for edge, uv in zip(both, seam.sides, strict=True)], own)
        return _one_face(own, edges + both)

    def _lay(self, edge: TopoDS_Edge, uses: list[_Use], face: Face) -> None:
        """Trace an edge on a face. A seam has two uses, and a trace for each."""
        curves = []
        if face.surface.GetType() == GeomAbs_Plane:  # the kernel traces these itself
            error = float(np.abs(heights(face, points_on(edge, 101))).max())
        else:
            first = TopAbs_REVERSED if face.shape.Orientation() == TopAbs_REVERSED else TopAbs_FORWARD
            uses = sorted(uses, key=lambda use: use.edge.Orientation() != first)
            curves, errors = map(
                list, zip(*(trace(edge, face, use.share, use.uv) for use in uses), strict=True)
            )
            error = max(errors)
        if error > self.tolerance:
            raise Failure(APART)
        attach(edge, curves, face, error)


def _one_face(model: Face, edges: list[TopoDS_Edge]) -> TopoDS_Face:
    faces = faces_within(model.shape, edges)
    if len(faces) != 1 or len(explore(faces[0], TopAbs_EDGE)) != len(edges) or not is_valid(faces[0]):
        raise Failure(_CROSSED)
    return faces[0]


def _by_edge(uses: list[_Use]) -> Iterator[tuple[TopoDS_Edge, list[_Use]]]:
    edges = Numbering(compound(use.edge for use in uses), TopAbs_EDGE)
    grouped = defaultdict(list)
    for use in uses:
        grouped[edges.number(use.edge)].append(use)
    return ((edges[number], group) for number, group in grouped.items())
