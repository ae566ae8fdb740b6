"""A box of the part around some features, meshed finely at them, with and without them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from ..comparison import Comparison, Side
from ..geometry.domain import RIM
from ..meshing.box import Box
from ..outline import Outline
from ..solution import Solution, cover_load
from ..study import Study
from ..system import System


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
        box = Box.around(np.concatenate([outline.points for outline in outlines]), margin)
        near = [outline for outline in study.outlines_near(box) if outline not in outlines]
        # A feature that was put back elsewhere leaves this patch as it was.
        inside = present.intersection(outline.id for outline in near).union(study.kept)
        meshes = study.cached(
            (frozenset(outline.id for outline in outlines), inside, margin),
            lambda: study.compare(inside, outlines, box.region(study.frame)),
            lambda found: 2 * found.without.system.unknowns,
        )
        return cls(outlines, [outline for outline in near if outline.id not in present], box, meshes)

    def load(self, system: System, solution: Solution, absent: Iterable[Outline]) -> Floats:
        """On one of its sides, with what the lids of the absent features carry."""
        covers = [solution.covers[material] for outline in absent for material in outline.materials]
        return system.load(solution.loading) + cover_load(
            system, [each.within(self.box.holds) for each in covers]
        )


def rim_of(side: Side) -> Indices:
    mesh = side.system.mesh
    return mesh.nodes_on(mesh.facet_origins == RIM)
