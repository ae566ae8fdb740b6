"""Peak stresses from small, fine models of the full part, wherever a larger mesh leaves them in doubt."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ....model.errors import ComputationError
from ...analyses.equations import Equations
from ...arrays import Floats, Mask
from ...conditions.loading import Loading
from ...discretisation.discretiser import Discretiser
from ...fem.field import Field
from ...geometry.origins import RIM
from ...meshing.box import Box
from ...meshing.sizing import Refinement, Sizing
from ...runtime.executor import Executor
from ..refining import PASSES, facet_sizes
from .beneath import most_beneath, peak_beneath
from .corners import ROUGH, THOROUGH, Effort, corner_mean
from .walls import PLAIN, Wall, Walls, WallStress, stress_on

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
    faces: Walls  # the plain skin's too
    loading: Loading
    part_peak: float  # the simplified part's highest stress
    length: float  # over which the stress at a corner is averaged

    def walls(self, field: Field, features: Collection[int]) -> dict[int, Wall]:
        faces = {number: self.faces[number] for number in features}
        return stress_on(field, self.loading, faces, self.length)

    def peak(self, feature: int, wall: Wall, slack: float) -> WallStress:
        """The highest on a feature's wall, sharpened if its doubt is above the slack."""
        at_corner = self._at_corner(wall, ROUGH)
        if at_corner and (at_corner.highest or 0) >= (wall.peak.highest or 0):
            return at_corner
        if wall.peak.most < FAINT * self.part_peak:
            return replace(wall.peak, doubt=0)
        return _higher(at_corner, self._smooth(feature, wall, slack))

    def closely(self, feature: int, wall: Wall, known: WallStress, slack: float, rival: float) -> WallStress:
        """The same for a wall that may have the highest of all, unless the rival's is higher."""
        found = self._at_corner(wall, THOROUGH)
        smooth = wall.peak if feature == PLAIN or known.averaged_over else known
        if smooth.most > (1 + slack) * max(rival, found.highest or 0 if found else 0):
            closer = self._smooth(feature, wall, slack)
            if smooth is wall.peak or closer.most >= (smooth.highest or 0):  # or it has lost the known spot
                smooth = closer
        found = _higher(found, smooth)
        if most_beneath(wall, self.loading) > max(rival, found.highest or 0):
            return _higher(peak_beneath(wall, self.loading, self.length), found)
        return found

    def _at_corner(self, wall: Wall, effort: Effort) -> WallStress | None:
        return corner_mean(wall, self.loading, self.length, effort) if wall.singular else None

    def _smooth(self, feature: int, wall: Wall, slack: float) -> WallStress:
        levels = PASSES[wall.field.system.mesh.dimension]
        return replace(self._sharpened(feature, wall, slack, levels, MOST_SPOTS), singular=wall.singular)

    def _sharpened(self, feature: int, wall: Wall, slack: float, levels: int, spots: int) -> WallStress:
        if not levels or wall.peak.doubt <= slack:
            return wall.peak
        mesh, stresses, errors = wall.field.system.mesh, wall.stresses, wall.errors
        centres, sizes = wall.centres, facet_sizes(mesh, wall.facets)
        left, best, realised = stresses > 0, WallStress(0, False), 1.0
        for _ in range(spots):
            possible = (stresses + realised * errors) * left
            if possible.max() <= (1 + slack) * (best.highest or 0):
                break
            spot = ((stresses + realised * errors / 2) * left).argmax()
            try:
                inner = self._submodel(feature, wall, centres[spot], sizes[spot])
            except ComputationError:
                break
            found = self._sharpened(feature, inner, max(slack, APART), levels - 1, 1)
            left &= np.linalg.norm(centres - centres[spot], axis=1) > READ * sizes[spot]
            # How much of this spot's doubt has come true tells how much of the others' to expect.
            realised = float(
                np.clip(((found.highest or 0) - stresses[spot]) / (errors[spot] or np.inf), 0.2, 1)
            )
            best = _higher(best, found)
        if not best.highest:
            return wall.peak
        # A poor cell, as in a fillet's cusp, may as well show too much.
        trusted = (stresses - np.maximum(errors - slack * stresses, 0)) * left
        most = max(best.most, float(((stresses + realised * errors) * left).max()))
        if trusted.max() > best.highest:
            best = replace(wall.stress_at(int(trusted.argmax()), most), highest=float(trusted.max()))
        return replace(best, doubt=most / (best.highest or most) - 1)

    def _submodel(self, feature: int, wall: Wall, centre: Floats, size: float) -> Wall:
        """The middle of the wall in a box about a point. The box's rim moves as the larger mesh says."""

        def in_middle(points: Floats) -> Mask:
            return np.linalg.norm(points - centre, axis=1) <= READ * size

        mesh, loading = wall.field.system.mesh, self.loading
        nodes = np.unique(mesh.facet_nodes[wall.facets[in_middle(wall.centres)]])
        box = Box.around(centre[None], np.eye(mesh.dimension)).grown(REACH * size)
        system = self.discretiser.submodel(
            box, Sizing(size, (Refinement(mesh.points[nodes], size / FINER),), True)
        )
        equations, rim = Equations.of(system, loading), system.mesh.nodes_on(system.mesh.facet_origins == RIM)
        start = equations.start(wall.field.sampled(system.mesh.points)[0])
        field = equations.clamped(rim).solve(equations.load(), TOLERANCE, start)
        if not (found := self.walls(field, [feature])):
            raise ComputationError("The submodel has lost the wall.")
        return found[feature].where(in_middle)


def _higher(one: WallStress | None, other: WallStress) -> WallStress:
    return one if one and (one.highest or 0) >= (other.highest or 0) else other
