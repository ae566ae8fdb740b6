"""The joint figures from a solve of the full part."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ....model.result import Bounds
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase, solve_static, static_load
from ..mesh import mesh_error
from ..patches.changes import relative_change
from ..reference import Difference, ReferenceSolve
from ..stress import peak_on_skin
from ..submodels import CROWDED, Submodels
from .joint import Joint

LEAST_SPREAD = 0.02  # of a change: what the quadrature of the features' loads and volumes leaves
UNDERRATED = 2  # the true mesh error can be this many times its estimate


def on_full_part(
    case: SolvedCase,
    reference: ReferenceSolve,
    wanted: Collection[int],
    submodels: Submodels,
    clearance: float,
) -> Joint:
    """`wanted` are the features whose stress is asked for."""
    full = reference.full.solution
    stresses = submodels.peaks(full.field, wanted, CROWDED)
    joint = Joint("full part", Bounds(0, 0, 0), stresses=stresses, peak_stress=peak_on_skin(full, clearance))
    if not case.absent:
        return joint
    difference = reference.difference(frozenset(feature.id for feature in case.absent))
    error, hidden = difference.energy, mesh_error(difference.field)
    # The error's nodal forces are ℓ, and a held wall's reactions. They vanish away from the features.
    forces = full.equations.forces(difference.field.values, difference.field.pressure)
    work = reference.meshes.sums_by_feature(
        (forces * difference.field.values).sum(axis=1), reference.full.submesh
    )
    joint = replace(
        joint,
        error=Bounds(
            math.hypot(error, hidden / math.sqrt(2)),
            math.sqrt(max(error**2 - hidden**2 / 2, 0)),
            math.hypot(error, math.sqrt(2) * hidden),
        ),
        change=_change(difference.before.solution, full, case.solution),
        work={each.id: work[each.id] for each in case.absent},
        warnings=reference.warnings,
    )
    return _with_goal(joint, case, reference, difference) if case.adjoint else joint


def _change(before: Solution, after: Solution, coarse: Solution) -> Bounds | None:
    """The mesh makes both too stiff, and the one with sharp corners or thin ligaments the more."""
    level, sign = coarse.level, -1 if coarse.driver == "loads" else 1
    if coarse.driver is None or before.driver != coarse.driver:
        return None
    change = relative_change(Bounds.around(after.potential(level) - before.potential(level), 0), before)
    assert change is not None
    old, new = (
        1 - sign * min((UNDERRATED * mesh_error(each.field) / each.energy_norm) ** 2, 0.5)
        for each in (before, after)
    )
    return Bounds.around(
        change.value, (1 + change.value) * abs(new / old - 1) + LEAST_SPREAD * abs(change.value)
    )


def _with_goal(joint: Joint, case: SolvedCase, reference: ReferenceSolve, difference: Difference) -> Joint:
    assert case.adjoint is not None
    (submesh, full), simplified, loading = reference.full, difference.before.solution, case.adjoint.loading
    adjoint, level = solve_static(full.system, loading, ()), case.solution.level
    before = np.vdot(static_load(simplified.system, loading, case.absent)[0], simplified.field.values - level)
    change = float(np.vdot(adjoint.load, full.field.values - level) - before)
    # Q(e) = ℓ(z), and on a held wall the work of the adjoint's reactions.
    error, dual = difference.field.values, adjoint.field.values
    reactions = full.equations.constraints.held(adjoint.load - full.equations.forces(dual))
    terms = reference.meshes.sums_by_feature(
        (full.equations.forces(error) * dual + reactions * error).sum(axis=1), submesh
    )
    terms = {each.id: terms[each.id] for each in case.absent}
    hidden = (joint.error.upper**2 - joint.error.lower**2) / (joint.error.value**2 or math.inf)
    return replace(
        joint,
        goal_change=Bounds.around(change, (hidden + LEAST_SPREAD) * sum(map(abs, terms.values()))),
        goal_terms=terms,
    )
