"""Refines the solved shape's mesh where it misses one of its own features, as it may a thin ligament."""

from collections.abc import Iterator

import numpy as np

from ...model.errors import ComputationError
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.ligaments import at_spanned
from ..estimators.refining import PASSES, at_facets, for_energy
from ..estimators.stress.walls import Walls, peak_on_skin, stress_on
from ..meshing.sizing import Refinement
from ..planning.plan import Plan
from ..runtime.progress import Reporter

MISSED = 0.08  # of the solution's norm: the mesh error that the cells at the features may have
SLACK = 0.12  # how far the peak stress may lie above what the mesh shows
MOST_FACETS = 60  # of one feature, that one pass refines
MOST_REFINED = 300_000  # unknowns of a mesh that is refined again


def resolved(
    state: State, cases: list[SolvedCase], plan: Plan, discretiser: Discretiser, reporter: Reporter
) -> tuple[State, list[SolvedCase]]:
    """The state and its solutions, on a finer mesh if they need one."""
    walls = {number: faces for number, faces in plan.walls.items() if number in state.present}
    answers_stress = plan.settings.criterion == "sharp" and plan.analysis.medium.law_type.has_stress
    for _ in range(PASSES[plan.frame.dimension] if walls or answers_stress else 0):
        if cases[0].solution.system.unknowns > MOST_REFINED:
            break
        with reporter.stage("mesh", "Checking the mesh at the features"):
            wanted = [refinement for case in cases if walls for refinement in _wanted(case.solution, walls)]
            wanted += [each for case in cases if answers_stress for each in at_spanned(case.solution)]
        if not wanted:
            break
        try:
            with reporter.stage("mesh", "Refining the mesh at the features"):
                system = discretiser.system(state.refined(wanted))
            with reporter.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
                state, cases = state.refined(wanted), plan.analysis.solve(system, cases[0].absent)
        except ComputationError:
            break  # the last mesh stands, and its own error is reported
    return state, cases


def _wanted(solution: Solution, walls: Walls) -> Iterator[Refinement]:
    mesh, peak = solution.system.mesh, peak_on_skin(solution) or 0
    for wall in stress_on(solution.field, solution.loading, walls).values():
        # Only what may be the part's peak: the features' own stresses come from submodels.
        if not wall.singular and (possible := wall.stresses + wall.errors).max() > (1 + SLACK) * peak:
            worst = np.argsort(-possible, kind="stable")[: min((possible > peak).sum(), MOST_FACETS)]
            yield from at_facets(mesh, wall.facets[worst])
    on_walls = np.zeros(len(mesh.points), dtype=bool)
    on_walls[mesh.nodes_on(np.isin(mesh.facet_origins, [face for own in walls.values() for face in own]))] = (
        True
    )
    yield from for_energy(solution.field, MISSED * solution.energy_norm, on_walls[mesh.corners].any(axis=1))
