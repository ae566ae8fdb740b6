"""The sharp figures of one feature, or of close neighbours, from a patch that grows until it suffices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....model.errors import ComputationError
from ....model.result import Bounds
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase
from ...discretisation.discretiser import about_misshapen
from ...fem.field import Field
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import Refinement
from ..ligaments import at_ligaments
from ..mesh import mesh_error
from ..refining import PASSES, for_energy
from ..stress.walls import has_singular_point
from .bracket import Bracket, bracket
from .changes import goal_change, potential_shift
from .corners import corner_gain
from .cutter import Cutter, Extent
from .far_field import with_far_field
from .patch import Patch
from .polarisation import PointForces, polarisation
from .residual import Residual

FIRST_MARGIN = 2.07  # widths; no round number, since the part's own faces lie at those
CLOSE_ENOUGH = 1.3  # upper over lower
DRIFT = 0.25  # see Residual.drift; beyond it, the coarse solution is too poor on the rim too
HIDDEN, HIDDEN_AT_CORNERS = 0.3, 0.45  # of the error: what the mesh may hide. Sharp corners always hide some
MOST_FAILURES = 3  # of one patch, each with another margin
MOST_REFINED = 80_000  # unknowns of a patch that is refined again
TOLERANCE, GOAL_TOLERANCE = 1e-2, 1e-5  # of the solves; an energy converges with the square
MODAL_TOLERANCE = 5e-2  # a mode needs no stress


@dataclass(frozen=True)
class Effect:
    """What the absence of one feature, or of close neighbours, does while all others stay absent."""

    error: Bounds  # on its patch's mesh
    potential: Bounds | None = None  # how much J rises, see changes.py; None without a patch
    goal_change: Bounds | None = None
    extent: Extent | None = None  # of its patch; None if its error is the paper's estimate
    forces: PointForces | None = None  # its polarisation, if it has one
    singular: bool = False  # its walls have a point of no finite stress
    unknowns: int = 0  # of its patch
    gain: float = 1  # see corners.py
    warnings: tuple[str, ...] = ()

    @property
    def screened(self) -> bool:
        return self.extent is None

    @property
    def whole_error(self) -> Bounds:
        return with_gain(self.error, (self.gain - 1) * self.error.value**2)


def with_gain(error: Bounds, missed: float) -> Bounds:
    """With a square that its mesh is expected to miss. The lower bound stays the one that was solved for."""
    value, upper = math.sqrt(error.value**2 + missed), math.sqrt(error.upper**2 + 1.5 * missed)
    return replace(error, value=value, upper=upper)


def tolerance_for(case: SolvedCase) -> float:
    """Of the solves on a patch."""
    return GOAL_TOLERANCE if case.adjoint else MODAL_TOLERANCE if case.solution.eigenvalue else TOLERANCE


def first_extent(features: Sequence[FeatureQuadrature]) -> Extent:
    return Extent(FIRST_MARGIN * max(feature.width for feature in features))


def effect_of(
    features: Sequence[FeatureQuadrature],
    case: SolvedCase,
    cutter: Cutter,
    minor: float,
    least_margin: float = 0,
) -> Effect:
    """What the absence of these features does. Below the error `minor`, a slender one keeps a small patch."""
    solution, tolerance, failures, passes = case.solution, tolerance_for(case), 0, 0
    extent = Extent(max(first_extent(features).margin, least_margin))
    while True:
        try:
            patch = cutter.patch(features, extent)
            residual = cutter.residual(patch, solution, tolerance)
            found = bracket(residual, patch.meshes.with_all.rim, tolerance)
        except ComputationError:
            failures += 1
            if failures == MOST_FAILURES:
                raise
            extent = extent.after_failure()
            continue
        if factor := _growth(found, patch, residual, extent, cutter.mesh_size, minor, case):
            extent = extent.grown(factor)
            continue
        assert found is not None
        if passes == PASSES[solution.system.mesh.dimension] or not (
            finer := finer_cells(found, patch, residual, minor, solution)
        ):
            break
        extent, passes = extent.refined(finer), passes + 1
    if found.bounds.upper > max(CLOSE_ENOUGH * found.bounds.lower, 1e-9 * solution.energy_norm):
        found = with_far_field(found, patch, residual, solution)
    effect = replace(_read_off(patch, residual, found, case, cutter), extent=extent)
    if len(features) > 1 or not features[0].coarse_corners or found.is_held or found.bounds.upper < minor / 5:
        return effect
    return replace(effect, gain=corner_gain(features[0], residual, found.clamped, extent, solution, cutter))


def _growth(
    found: Bracket | None,
    patch: Patch,
    residual: Residual,
    extent: Extent,
    mesh_size: float,
    minor: float,
    case: SolvedCase,
) -> float | None:
    """The factor on the margin of a patch that is too small."""
    if not len(patch.meshes.with_all.rim):  # it holds the whole part, and so has no gap
        if found is None:
            raise ComputationError("With it in place, the part is not held.")
        return None
    if found is None:
        return 4
    lower, upper = found.bounds.lower, found.bounds.upper
    is_minor = upper <= minor and not found.is_held and all(each.is_slender for each in patch.features)
    if upper > max(CLOSE_ENOUGH * lower, 1e-9 * case.solution.energy_norm) and not is_minor:
        return 2.2 if upper < 2 * lower else 4
    if residual.drift > DRIFT and extent.margin < 2 * mesh_size and upper > minor / 10:
        return extent.growth_past(mesh_size)
    return None


def finer_cells(
    found: Bracket, patch: Patch, residual: Residual, minor: float, solution: Solution
) -> tuple[Refinement, ...]:
    """Refinements for a patch whose mesh hides too much of the error, as across a thin ligament."""
    with_all, value = patch.meshes.with_all, found.bounds.value
    if found.is_held or with_all.system.unknowns > MOST_REFINED:
        return ()
    # A ligament that is too stiff takes too little strain, and so shows too little stress.
    singular = _is_singular(patch, solution)
    hidden = HIDDEN_AT_CORNERS if singular else HIDDEN / min(len(patch.features), 2)
    allowed = max(hidden * value, min(minor / 5, 2 * HIDDEN * value), 1e-6 * solution.energy_norm)
    # At positive material the error's slope jumps, which no finer mesh changes.
    clear = patch.meshes.clear_of([feature.id for feature in patch.features], with_all)
    finer = for_energy(Field(with_all.system, found.error), allowed, clear)
    if singular and len(patch.features) == 1:
        return finer
    whole = residual.extended.field.plus(found.error)
    return (*finer, *at_ligaments(whole, solution.loading, patch.features))


def _is_singular(patch: Patch, solution: Solution) -> bool:
    with_all = patch.meshes.with_all
    return has_singular_point(with_all.system, solution.loading, patch.meshes.on_features(with_all))


def _read_off(patch: Patch, residual: Residual, found: Bracket, case: SolvedCase, cutter: Cutter) -> Effect:
    """The figures from a patch that suffices."""
    solution, with_all = case.solution, patch.meshes.with_all
    error = _with_mesh_error(found, patch)
    potential = potential_shift(residual, solution.level) + found.relaxation
    effect = Effect(
        error,
        Bounds.around(potential, (error.upper**2 - error.lower**2) / 4),
        forces=None if found.is_held else polarisation(patch, residual, found.error),
        singular=_is_singular(patch, solution),
        unknowns=with_all.system.unknowns,
        warnings=about_misshapen(patch.meshes, patch.features),
    )
    if not case.adjoint:
        return effect
    adjoint = cutter.residual(patch, case.adjoint, GOAL_TOLERANCE)
    value, clamped = (
        goal_change(residual, adjoint, each, solution.level) for each in (found.error, found.clamped)
    )
    hidden = (error.upper**2 - found.bounds.upper**2) / (error.value**2 or math.inf)
    spread = abs(value - clamped) + hidden * abs(float(np.vdot(adjoint.load, found.error)))
    return replace(effect, goal_change=Bounds.around(value, spread))


def _with_mesh_error(found: Bracket, patch: Patch) -> Bounds:
    """The patch's own mesh is too stiff for a load, and so hides some of the error."""
    if found.is_held:
        return found.bounds
    bounds, hidden = found.bounds, mesh_error(Field(patch.meshes.with_all.system, found.error))
    return replace(
        bounds, value=math.hypot(bounds.value, hidden / math.sqrt(2)), upper=math.hypot(bounds.upper, hidden)
    )
