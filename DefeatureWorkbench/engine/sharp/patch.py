"""A box of the true geometry around some features, meshed finely at them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices
from ..geometry.domain import RIM
from ..meshing.box import Box
from ..meshing.sizing import Sizing
from ..outline import Outline
from ..study import Study
from ..system import System


@dataclass(frozen=True, eq=False)
class Patch:
    outlines: Sequence[Outline]
    box: Box
    system: System

    @classmethod
    def cut(
        cls, study: Study, outlines: Sequence[Outline], present: frozenset[int], margin: float
    ) -> "Patch":
        box = Box.around(np.concatenate([outline.points for outline in outlines]), margin)
        ids = frozenset(outline.id for outline in outlines)
        # A feature that was put back elsewhere leaves this patch as it was.
        near = frozenset(
            n for n in present if n in study.outlines and box.holds(study.outlines[n].points).any()
        )
        sizing = Sizing(study.mesh_size, tuple(outline.refinement() for outline in outlines))
        region = box.region(study.frame)
        return cls(
            outlines,
            box,
            study.system((ids, near, margin), lambda: study.patch(present | ids, region), sizing),
        )

    @cached_property
    def rim(self) -> Indices:
        return self.system.mesh.nodes_on(self.system.mesh.facet_origins == RIM)

    def nodes_at(self, wall_points: Floats) -> Indices:
        """The boundary nodes on a wall, which is known by its quadrature points."""
        mesh = self.system.mesh
        nodes = mesh.nodes_on(mesh.facet_origins != RIM)
        reach = 0.5 * max(outline.cell_size for outline in self.outlines)
        distances = cKDTree(wall_points).query(mesh.points[nodes], distance_upper_bound=reach)[0]
        return np.asarray(nodes[np.isfinite(distances)])
