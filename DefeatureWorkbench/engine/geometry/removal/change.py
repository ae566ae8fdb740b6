"""A proposed change to the graph, and the checks that every one must pass."""

from collections.abc import Mapping
from dataclasses import dataclass

from OCC.Core.TopAbs import TopAbs_SHELL
from OCC.Core.TopoDS import TopoDS_Face

from ..shapes.brep import compound, explore, measure
from ..shapes.graph import Graph
from ..shapes.topology import solid_within


class Failure(Exception):
    """A way of removing a feature did not work. The text says why, to the user."""


@dataclass(frozen=True)
class Change:
    """What one removal does to a solid: the faces that go, and those that replace others."""

    gone: frozenset[int]
    new: Mapping[frozenset[int], TopoDS_Face]  # each new face, by the faces that it replaces

    def growth(self, graph: Graph) -> float:
        """What it adds to the volume. The new faces and the old ones enclose that between them."""
        old = [graph.faces[face].shape.Reversed() for face in self.gone.union(*self.new)]
        return measure(compound([*self.new.values(), *old]), 3)

    def check_whole(self, graph: Graph) -> None:
        """The part must not fall in two. A hollow may be sealed, since plugging a hole can do that."""
        if len(graph.groups(graph.neighbours(self.gone))) < 2:
            return
        replaced = self.gone.union(*self.new)
        kept = [face.shape for number, face in graph.faces.items() if number not in replaced]
        shells = explore(solid_within([*kept, *self.new.values()]), TopAbs_SHELL)
        if any(measure(shell, 3) > 0 for shell in shells[1:]):
            raise Failure("Without it the part would fall into pieces.")
