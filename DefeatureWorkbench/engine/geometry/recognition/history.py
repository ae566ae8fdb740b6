"""What the modelling steps say about the faces of the finished part."""

from collections.abc import Sequence

from OCC.Core.TopAbs import TopAbs_FACE
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Step
from ..shapes.brep import OF_DIMENSION, Numbering, explore, measure, read_brep, without_internals
from ..shapes.face import Face, FaceFinder
from ..shapes.graph import Graph
from ..shapes.validity import is_valid
from .size import is_limb


class History:
    """Tells which modelling step made a face. Steps count from 0; with none, the part is its only step."""

    def __init__(self, steps: Sequence[Step], graph: Graph) -> None:
        self.steps = steps
        self._graph = graph
        self._shapes = [*(without_internals(read_brep(step.shape)) for step in steps[:-1]), graph.solid]
        self._pieces: dict[int, list[frozenset[int]]] = {}
        self._volumes: dict[int, float] = {}
        self._has_limb: dict[int, bool] = {}
        self.last = len(self._shapes) - 1
        # For each step, the face there that each finished face lies on, if it has been there since.
        self.ancestors = [{face: face for face in graph.faces}]
        for shape in reversed(self._shapes[:-1]):
            finder = FaceFinder([Face(face) for face in Numbering(shape, TopAbs_FACE)], graph.tolerance)
            found = {face: finder.number(graph.faces[face].inner_point) for face in self.ancestors[0]}
            self.ancestors.insert(0, {face: number for face, number in found.items() if number})
        self.births = {face: step for step in range(self.last, -1, -1) for face in self.ancestors[step]}

    def solid(self, step: int) -> TopoDS_Shape:
        return explore(self._shapes[step], OF_DIMENSION[3])[0]

    def pieces(self, step: int) -> list[frozenset[int]]:
        """The finished faces that the step made, in sets that touch or that later steps have parted."""
        if step not in self._pieces:
            groups = self._graph.groups(face for face, birth in self.births.items() if birth >= step)
            pieces = (frozenset(face for face in group if self.births[face] == step) for group in groups)
            self._pieces[step] = [piece for piece in pieces if piece]
        return self._pieces[step]

    def is_small(self, step: int, limit: float) -> bool:
        """Whether the step's pieces are on average below this volume, and none is a limb."""
        pieces = self.pieces(step)
        if abs(self._growth(step)) > limit * max(len(pieces), 1):
            return False
        if step not in self._has_limb:
            is_boss = self.steps[step].kind not in ("round", "chamfer", "other") and self._growth(step) > 0
            self._has_limb[step] = is_boss and any(is_limb(self._graph, piece) for piece in pieces)
        return not self._has_limb[step]

    def body(self, limit: float, earliest: int = 0) -> int:
        """The first sound step after which there are only features."""
        first = self.last
        while first > earliest and self.is_small(first, limit):
            first -= 1
        return next((step for step in range(first, self.last) if self._is_sound(step)), self.last)

    def _growth(self, step: int) -> float:
        for each in {step, step - 1} - self._volumes.keys():
            self._volumes[each] = measure(self._shapes[each], 3)
        return self._volumes[step] - self._volumes[step - 1]

    def _is_sound(self, step: int) -> bool:
        return len(explore(self._shapes[step], OF_DIMENSION[3])) == 1 and is_valid(self._shapes[step])
