"""The sharp figures of one feature, or of close neighbours, from a patch that grows until it suffices."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ....model.errors import ComputationError
from ....model.result import Bounds
from ...analyses.static import SolvedCase
from ...discretisation.discretiser import about_misshapen
from ...fem.field import Field
from ...meshing.quadrature import FeatureQuadrature
from ..mesh import mesh_error
from .bracket import Bracket, bracket
from .changes import goal_change, potential_change
from .cutter import Cutter
from .far_field import RimForces, rim_forces, with_far_field, within_bounds
from .patch import Patch
from .peak import WallStress, peak_of
from .residual import Residual, residual_on

FIRST_MARGIN = 2.07  # widths; no round number, since the part's own faces lie at those
NEIGHBOURHOOD = 1.5  # widths
CLOSE_ENOUGH = 1.3  # upper over lower
TOLERANCE, GOAL_TOLERANCE = 1e-2, 1e-5  # of the solves; an energy converges with the square


@dataclass(frozen=True)
class Effect:
    """What the absence of one feature, or of several, does in one load case."""

    error: Bounds
    potential: float | None = 0  # see changes.potential_change; None if its patch failed
    goal_change: float | None = None
    stress: WallStress | None = None
    screened: bool = False  # it has no patch, and its error is the paper's estimate
    reach: float = 0  # how far its error was seen to carry
    margin: float = 0  # of its patch
    rim: RimForces | None = None  # given with a stress
    warnings: tuple[str, ...] = ()


def summed(effects: Iterable[Effect]) -> Effect:
    """The joint effect of features that do not feel one another."""
    parts = list(effects)
    ends = (math.hypot(*(getattr(part.error, end) for part in parts)) for end in ("value", "lower", "upper"))
    potentials = [part.potential for part in parts if part.potential is not None]
    potential = sum(potentials) if len(potentials) == len(parts) else None
    return Effect(Bounds(*ends), potential, sum(part.goal_change or 0 for part in parts))


def effect_of(
    features: Sequence[FeatureQuadrature],
    case: SolvedCase,
    cutter: Cutter,
    minor: float,
    least_margin: float = 0,
) -> Effect:
    """`minor` is an error too small to deserve the large patch that a slender feature needs."""
    solution, tolerance = case.solution, GOAL_TOLERANCE if case.adjoint else TOLERANCE
    width = max(feature.width for feature in features)
    margin, reach, failures = max(FIRST_MARGIN * width, least_margin), NEIGHBOURHOOD * width, 0
    while True:
        try:
            patch = cutter.patch(features, margin)
            residual = residual_on(patch, solution, tolerance)
            found = bracket(residual, patch.meshes.with_all.rim, tolerance)
        except ComputationError:
            failures += 1
            if failures == 3:
                raise
            margin *= 1.37
            continue
        lower, upper = (found.bounds.lower, found.bounds.upper) if found else (0, math.inf)
        if found and upper <= max(CLOSE_ENOUGH * lower, 1e-9 * solution.energy_norm):
            break
        if found and upper <= minor and not found.is_held and all(feature.is_slender for feature in features):
            found = with_far_field(found, patch, residual, solution)
            break
        # A patch that holds the whole part has no rim and so no gap, which ends the growth.
        if not len(patch.meshes.with_all.rim):
            raise ComputationError("With it in place, the part is not held.")
        margin *= 2.2 if upper < 2 * lower else 4
        reach = margin
    return replace(_read_off(patch, residual, found, case), reach=reach, margin=margin)


def _read_off(patch: Patch, residual: Residual, found: Bracket, case: SolvedCase) -> Effect:
    """The figures from a patch that suffices."""
    solution, features = case.solution, patch.features
    effect = Effect(
        _with_mesh_error(found, patch),
        potential_change(residual, found, solution.level),
        warnings=about_misshapen(patch.meshes, features),
    )
    if case.adjoint:
        adjoint = residual_on(patch, case.adjoint, GOAL_TOLERANCE)
        effect = replace(effect, goal_change=goal_change(residual, adjoint, found, solution.level))
    if not solution.system.medium.law_type.has_stress or len(features) > 1:
        return effect
    stress = peak_of(patch, residual.extended.field.values + found.error, solution.loading)
    rim = rim_forces(patch, residual, found)
    return replace(
        effect,
        stress=stress,
        rim=within_bounds(rim, found.bounds, solution) if features[0].body.positive else rim,
    )


def _with_mesh_error(found: Bracket, patch: Patch) -> Bounds:
    """The patch's own mesh is too stiff for a load, and so hides some of the error."""
    if found.is_held:
        return found.bounds
    bounds, hidden = found.bounds, mesh_error(Field(patch.meshes.with_all.system, found.error))
    return replace(
        bounds, value=math.hypot(bounds.value, hidden / math.sqrt(2)), upper=math.hypot(bounds.upper, hidden)
    )
