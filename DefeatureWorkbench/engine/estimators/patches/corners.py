"""What a patch misses in the corner that a long, small fillet fills.

Without the fillet the solution is singular there, and cells that resolved that all along would be far too
many. The error changes slowly along a fillet, so one short stretch shows what finer cells would add.
"""

import numpy as np

from ....model.errors import ComputationError
from ...analyses.solution import Solution
from ...arrays import Floats
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import Refinement, thinned
from .cutter import Cutter, Extent
from .residual import Residual, residual_on

HALF_LENGTH = 3  # of the stretch, in the cells that the corner usually has
CELLS = 32  # along each half, once it is refined
READ = 0.8  # of its length; the coarse cells at its ends hold the rest back
TOLERANCE = 1e-2  # of the solves


def corner_gain(
    feature: FeatureQuadrature,
    coarse: Residual,
    error: Floats,
    extent: Extent,
    solution: Solution,
    cutter: Cutter,
) -> float:
    """The factor by which finer cells raise its squared error. `error` is the clamped patch's."""
    points, work = coarse.extended.system.mesh.points, (coarse.load * error).sum(axis=1)
    corners = feature.coarse_corners
    line, reach = np.concatenate([each.points for each in corners]), HALF_LENGTH * corners[0].size
    # Where the error is highest on average: a single node's is mostly chance.
    places, loaded = thinned(line, reach / 2), np.flatnonzero(work)
    middle = max(places, key=lambda place: _window(points[loaded], place, 3 * reach) @ work[loaded])
    stretch = Refinement(
        line[np.linalg.norm(line - middle, axis=1) < reach], max(reach / CELLS, feature.corner_size)
    )
    try:
        patch = cutter.patch([feature], extent.refined([stretch]))
        fine = residual_on(patch, solution, TOLERANCE)
        finer = fine.extended.equations.clamped(patch.meshes.with_all.rim).solve(fine.load, TOLERANCE).values
    except ComputationError:
        return 1

    def in_stretch(residual: Residual, values: Floats) -> float:
        weights = _window(residual.extended.system.mesh.points, middle, READ * reach)
        return float(weights @ (residual.load * values).sum(axis=1))

    before = in_stretch(coarse, error)
    return max(in_stretch(fine, finer) / before, 1) if before > 0 else 1


def _window(points: Floats, middle: Floats, radius: float) -> Floats:
    return np.maximum(1 - (np.linalg.norm(points - middle, axis=1) / radius) ** 2, 0)
