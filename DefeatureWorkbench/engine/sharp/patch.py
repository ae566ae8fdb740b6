"""A box of the part around some features, meshed finely at them, with and without them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..arrays import Floats, Indices
from ..comparison import Comparison, Side
from ..geometry.domain import RIM
from ..meshing.box import Box
from ..outline import Outline
from ..solution import Solution, cover_load
from ..study import Study
from ..system import System
from .cut import Cut


@dataclass(frozen=True, eq=False)
class Patch:
    outlines: Sequence[Outline]
    bystanders: Sequence[Outline]  # the other absent features in the box
    box: Box
    meshes: Comparison

    @classmethod
    def cut(
        cls, study: Study, outlines: Sequence[Outline], present: frozenset[int], margin: float
    ) -> "Patch":
        cut = Cut(study, outlines, present, margin)
        return cls(
            outlines, [outline for outline in cut.near if outline.id not in present], cut.box, cut.meshes()
        )

    def load(self, system: System, solution: Solution, absent: Iterable[Outline]) -> Floats:
        """On one of its sides, with what the lids of the absent features carry."""
        covers = [solution.covers[material] for outline in absent for material in outline.materials]
        return system.load(solution.loading) + cover_load(
            system, [each.within(self.box.holds) for each in covers]
        )


def rim_of(side: Side) -> Indices:
    mesh = side.system.mesh
    return mesh.nodes_on(mesh.facet_origins == RIM)
