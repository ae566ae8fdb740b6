"""Peak stresses from small, fine models of the full part, wherever a larger mesh leaves them in doubt."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...model.errors import ComputationError
from ..analyses.equations import Equations
from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.nodal import load_on
from ..discretisation.discretiser import Discretiser
from ..fem.field import Field
from ..geometry.origins import RIM
from ..meshing.box import Box
from ..meshing.sizing import Refinement, Sizing
from ..runtime.executor import Executor
from .refining import PASSES, facet_sizes
from .stress import Wall, Walls, WallStress, stress_on

APART, CROWDED = 0.11, 0.06  # the doubt that a peak may keep, see WallStress
FAINT = 1e-3  # of the part's peak: the solver leaves lower ones as rough as any mesh does
MOST_SPOTS = 3  # on one feature
REACH, READ = 2.63, 1.3  # half the box, and how far from its middle it is read, in the larger mesh's cells
FINER = 2.5  # its cells at the wall
TOLERANCE = 1e-4  # of the solve


@dataclass(frozen=True)
class Submodels:
    """Solves the submodels of one load case."""

    discretiser: Discretiser
    executor: Executor
    faces: Walls
    loading: Loading
    part_peak: float  # the simplified part's highest stress

    def peaks(self, field: Field, features: Collection[int], slack: float) -> dict[int, WallStress]:
        """The peak at each of these features, sharpened if its doubt is above the slack."""
        walls = self.walls(field, features)
        work = partial(self.peak, walls=walls, slack=slack)
        return dict(zip(walls, self.executor.map(work, list(walls), "Finding peak stresses"), strict=True))

    def walls(self, field: Field, features: Collection[int]) -> dict[int, Wall]:
        return stress_on(field, self.loading, {number: self.faces[number] for number in features})

    def peak(self, feature: int, walls: Mapping[int, Wall], slack: float) -> WallStress:
        wall = walls[feature]
        if (wall.peak.highest or 0) * (1 + wall.peak.doubt) < FAINT * self.part_peak:
            return replace(wall.peak, doubt=0)
        levels = PASSES[wall.field.system.mesh.dimension]
        return self._sharpened(wall, self.faces[feature], slack, levels, MOST_SPOTS)

    def _sharpened(
        self, wall: Wall, faces: Collection[int], slack: float, levels: int, spots: int
    ) -> WallStress:
        if not levels or wall.peak.doubt <= slack:
            return wall.peak
        mesh, stresses, errors = wall.field.system.mesh, wall.stresses, wall.errors
        centres, sizes = _centres(wall), facet_sizes(mesh, wall.facets)
        left, best, realised = stresses > 0, WallStress(0, False), 1.0
        for _ in range(spots):
            possible = (stresses + realised * errors) * left
            if possible.max() <= (1 + slack) * (best.highest or 0):
                break
            spot = ((stresses + realised * errors / 2) * left).argmax()
            try:
                inner = self._submodel(wall, centres[spot], sizes[spot], faces)
            except ComputationError:
                break
            found = self._sharpened(inner, faces, max(slack, APART), levels - 1, 1)
            left &= np.linalg.norm(centres - centres[spot], axis=1) > READ * sizes[spot]
            # How much of this spot's doubt has come true tells how much of the others' to expect.
            realised = float(
                np.clip(((found.highest or 0) - stresses[spot]) / (errors[spot] or np.inf), 0.2, 1)
            )
            best = max(best, found, key=lambda each: each.highest or 0)
        if not best.highest:
            return wall.peak
        # A poor cell, as in a fillet's cusp, may as well show too much.
        trusted = (stresses - np.maximum(errors - slack * stresses, 0))[left]
        highest = max(best.highest, float(trusted.max(initial=0)))
        most = max(
            best.highest * (1 + best.doubt), float((stresses + realised * errors)[left].max(initial=0))
        )
        return WallStress(highest, False, most / highest - 1)

    def _submodel(self, wall: Wall, centre: Floats, size: float, faces: Collection[int]) -> Wall:
        """The middle of the wall in a box about a point. The box's rim moves as the larger mesh says."""
        mesh, loading = wall.field.system.mesh, self.loading
        near = np.linalg.norm(_centres(wall) - centre, axis=1) <= READ * size
        nodes = np.unique(mesh.facet_nodes[wall.facets[near]])
        box = Box.around(centre[None], np.eye(mesh.dimension)).grown(REACH * size)
        system = self.discretiser.submodel(
            box, Sizing(size, (Refinement(mesh.points[nodes], size / FINER),), True)
        )
        equations, rim = Equations.of(system, loading), system.mesh.nodes_on(system.mesh.facet_origins == RIM)
        start = Field(system, equations.constraints.imposed(wall.field.sampled(system.mesh.points)[0]))
        field = equations.clamped(rim).solve(load_on(system.mesh, loading), TOLERANCE, start)
        if not (found := stress_on(field, loading, {0: faces})):
            raise ComputationError("The submodel has lost the wall.")
        return found[0].at(np.linalg.norm(_centres(found[0]) - centre, axis=1) <= READ * size)


def _centres(wall: Wall) -> Floats:
    mesh = wall.field.system.mesh
    return mesh.points[mesh.facet_nodes[wall.facets]].mean(axis=1)
