"""The sharp figures of one feature, or of close neighbours, from a patch that grows until it suffices."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...model.errors import ComputationError
from ...model.result import Bounds
from ..case import Case
from ..mesh_error import mesh_error
from ..outline import Outline
from ..study import Study
from ..system import Field
from .bracket import Bracket, bracket
from .effects import goal_change, potential_change
from .far_field import RimForces, with_far_field
from .patch import Patch, rim_of
from .peak import Peak, peak_of
from .residual import Residual

FIRST_MARGIN = 2.07  # widths; no round number, since the part's own faces lie at those
NEIGHBOURHOOD = 1.5  # widths
CLOSE_ENOUGH = 1.3  # upper over lower
TOLERANCE, GOAL_TOLERANCE = 1e-2, 1e-5  # of the solves; an energy converges with the square


@dataclass(frozen=True)
class Sharp:
    error: Bounds
    potential: float | None = 0  # see effects.potential_change; None if its patch failed
    goal_change: float | None = None
    peak: Peak | None = None
    screened: bool = False
    reach: float = 0  # how far its error was seen to carry
    margin: float = 0  # of its patch
    rim: RimForces | None = None  # given with a peak


def total(parts: Iterable[Sharp]) -> Sharp:
    """Of features that do not feel one another."""
    parts = list(parts)
    ends = (math.hypot(*(getattr(part.error, end) for part in parts)) for end in ("value", "lower", "upper"))
    potentials = [part.potential for part in parts if part.potential is not None]
    potential = sum(potentials) if len(potentials) == len(parts) else None
    return Sharp(Bounds(*ends), potential, sum(part.goal_change or 0 for part in parts))


def measure(
    study: Study, case: Case, outlines: Sequence[Outline], minor: float, least_margin: float
) -> Sharp:
    """`minor` is an error too small to deserve the large patch that a slender feature needs."""
    tolerance = GOAL_TOLERANCE if case.adjoint else TOLERANCE
    width = max(outline.width for outline in outlines)
    margin, reach, failures = max(FIRST_MARGIN * width, least_margin), NEIGHBOURHOOD * width, 0
    while True:
        try:
            patch = Patch.cut(study, outlines, case.present, margin)
            residual = Residual.of(patch, case.solution, tolerance)
            found = bracket(patch, residual, tolerance)
        except ComputationError:
            failures += 1
            if failures == 3:
                raise
            margin *= 1.37
            continue
        lower, upper = (found.bounds.lower, found.bounds.upper) if found else (0, math.inf)
        if found and upper <= max(CLOSE_ENOUGH * lower, 1e-9 * case.solution.energy_norm):
            break
        if found and upper <= minor and not found.is_held and all(outline.is_slender for outline in outlines):
            found = with_far_field(found, patch, case.solution)
            break
        # A patch that holds the whole part has no rim and so no gap, which ends the growth.
        if not len(rim_of(patch.meshes.with_all)):
            raise ComputationError("With it in place, the part is not held.")
        margin *= 2.2 if upper < 2 * lower else 4
        reach = margin
    study.warn_if_misshapen(patch.meshes, outlines)
    goal, level = None, case.solution.level
    if case.adjoint:
        goal = goal_change(residual, Residual.of(patch, case.adjoint.solution, tolerance), found, level)
    error, potential = _with_mesh_error(found, patch), potential_change(residual, found, level)
    sharp = Sharp(error, potential, goal, reach=reach, margin=margin)
    if not case.has_stress or len(outlines) > 1:
        return sharp
    peak = peak_of(patch, residual.extended.field.values + found.error, case.solution.loading)
    rim = RimForces.of(patch, found, case.solution)
    return replace(
        sharp, peak=peak, rim=rim.within(found.bounds, case.solution) if outlines[0].body.positive else rim
    )


def _with_mesh_error(found: Bracket, patch: Patch) -> Bounds:
    """The patch's own mesh is too stiff for a load, and so hides some of the error."""
    if found.is_held:
        return found.bounds
    bounds, hidden = found.bounds, mesh_error(Field(patch.meshes.with_all.system, found.error))
    return replace(
        bounds, value=math.hypot(bounds.value, hidden / math.sqrt(2)), upper=math.hypot(bounds.upper, hidden)
    )
