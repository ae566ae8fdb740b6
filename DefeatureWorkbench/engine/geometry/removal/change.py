"""A proposed change to the graph, and the checks that every one must pass."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_SHELL
from OCC.Core.TopoDS import TopoDS_Face

from ..differences.imprint import BREAKS_THROUGH
from ..shapes.brep import Numbering, bounding_edges, compound, explore, measure, overlap
from ..shapes.curves import Failure
from ..shapes.face import Face
from ..shapes.graph import Graph
from ..shapes.heights import Courses, passages
from ..shapes.topology import solid_within


@dataclass(frozen=True)
class Change:
    """What one removal does to a solid: the faces that go, and those that replace others."""

    gone: frozenset[int]
    new: Mapping[frozenset[int], TopoDS_Face]  # each new face, by the faces that it replaces
    caps: Sequence[tuple[int, TopoDS_Face]] = ()  # they replace none. Each comes with the face that it closes

    @property
    def faces(self) -> list[TopoDS_Face]:
        return [*self.new.values(), *(cap for _, cap in self.caps)]

    def growth(self, graph: Graph) -> float:
        """What it adds to the volume. The new faces and the old ones enclose that between them."""
        old = [graph.faces[face].shape.Reversed() for face in self.gone.union(*self.new)]
        return measure(compound([*self.faces, *old]), 3)

    def check_whole(self, graph: Graph) -> None:
        """The part must not fall in two. A hollow may be sealed, since plugging a hole can do that."""
        if len(graph.groups(graph.neighbours(self.gone))) < 2:
            return
        replaced = self.gone.union(*self.new)
        kept = [face.shape for number, face in graph.faces.items() if number not in replaced]
        shells = explore(solid_within([*kept, *self.faces]), TopAbs_SHELL)
        if any(measure(shell, 3) > 0 for shell in shells[1:]):
            raise Failure("Without it the part would fall into pieces.")

    def check_clear(self, graph: Graph) -> None:
        """No new edge may pass through a face, and no edge through a face that has grown."""
        edges = (edge for face in self.faces for edge in bounding_edges(face) if edge not in graph.edges)
        new = Courses(Numbering(compound(edges), TopAbs_EDGE))
        gone = Courses(side.shape for face in self.gone for side in graph.sides(face))
        points, tolerance = np.vstack([*new.points, *gone.points]), 10 * graph.tolerance
        box = np.array([points.min(axis=0) - tolerance, points.max(axis=0) + tolerance])
        others = sorted(graph.faces.keys() - self.gone.union(*self.new))
        near = np.compress(
            overlap(np.reshape([graph.faces[face].box for face in others], (-1, 2, 3)), box), others
        )
        old = {side.edge: side.shape for face in near for side in graph.sides(face)}
        trials = [(graph.faces[face], new) for face in near]
        trials += product(map(Face, self.faces), [Courses([*new.edges, *old.values()])])
        for face, courses in trials:
            both = np.array([np.maximum(box[0], face.box[0]), np.minimum(box[1], face.box[1])])
            if any(face.holds(point, np.inf) for point in passages(face, courses, both, tolerance)):
                raise Failure(BREAKS_THROUGH)
