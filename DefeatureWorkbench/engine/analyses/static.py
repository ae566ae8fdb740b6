"""The linear static, or steady, analysis: one solve for each load case, and one more for a goal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from ...model.errors import InputError
from ...model.problem import Problem
from ..arrays import Floats
from ..conditions.adjoint import adjoint_of
from ..conditions.binding import bind
from ..conditions.loading import Loading
from ..conditions.nodal import load_on
from ..conditions.selection import FullBoundary
from ..fem.field import Field
from ..fem.null_space import NullSpace
from ..fem.system import System
from ..meshing.frame import Frame
from ..meshing.quadrature import FeatureMaterial, FeatureQuadrature
from ..physics.medium import Medium
from .cover import Cover, cover_load, cover_of
from .equations import Equations
from .solution import Solution, level_of

TOLERANCE = 1e-5  # of a solve


@dataclass(frozen=True, eq=False)
class SolvedCase:
    """One load case, solved on a shape that lacks some features: what the estimators start from."""

    solution: Solution
    absent: Sequence[FeatureQuadrature]
    adjoint: Solution | None = None  # this and the next are given with a goal
    goal: float | None = None  # its value on this shape


@dataclass(frozen=True)
class StaticAnalysis:
    """The load cases of a problem, bound to the part."""

    loadings: tuple[Loading, ...] = ()
    adjoints: tuple[Loading, ...] = ()  # one for each load case, if there is a goal

    @property
    def medium(self) -> Medium:
        return self.loadings[0].medium

    def solve(self, system: System, absent: Sequence[FeatureQuadrature]) -> list[SolvedCase]:
        """Each load case on a mesh that lacks these features."""
        cases = []
        for loading, adjoint in zip_longest(self.loadings, self.adjoints):
            solution = solve_static(system, loading, absent)
            _require_energy(solution)
            case = SolvedCase(solution, absent)
            cases.append(_with_goal(case, solve_static(system, adjoint, absent)) if adjoint else case)
        return cases


def bind_problem(problem: Problem, frame: Frame, boundary: FullBoundary) -> StaticAnalysis:
    """Finds each condition's faces. For a flow, it also solves for the profile of each inlet."""
    if not problem.cases:
        raise InputError("There is no load case. Add supports and loads.")
    medium, goal = Medium.of(problem, frame.dimension), problem.goal
    loadings = tuple(bind(case, problem, medium, frame, boundary) for case in problem.cases)
    return StaticAnalysis(
        loadings, tuple(adjoint_of(loading, goal, boundary) for loading in loadings if goal)
    )


def solve_static(system: System, loading: Loading, absent: Iterable[FeatureQuadrature]) -> Solution:
    """One load case, in which the lids of the absent features carry their loads."""
    equations = Equations.of(system, loading)
    _require_one_solution(equations)
    load, covers = static_load(system, loading, absent)
    points, constraints, level = system.mesh.points, equations.constraints, level_of(equations)
    from_level = replace(constraints, values=constraints.values - level)
    start = constraints.imposed(
        level + NullSpace.around(points, system.medium.components).fitted(points, from_level)
    )
    # With a jump at the supports, the first residual is far above the solution's energy.
    tolerance = TOLERANCE / 100 if np.ptp(start) else TOLERANCE
    return Solution(equations, equations.solve(load, tolerance, Field(system, start)), load, covers)


def static_load(
    system: System, loading: Loading, absent: Iterable[FeatureQuadrature]
) -> tuple[Floats, dict[FeatureMaterial, Cover]]:
    """The nodal load, and the covers that carry the absent features' share of it."""
    covers = {each: cover_of(each, system, loading) for feature in absent for each in feature.materials}
    load = load_on(system.mesh, loading) + cover_load(system, covers.values())
    load[np.abs(load) < 1e-12 * np.abs(load).max()] = 0  # what rounding spills from a load on a support
    return load, covers


def _require_one_solution(equations: Equations) -> None:
    loading = equations.loading
    if equations.loose_pieces():
        raise InputError(loading.about(loading.medium.law_type.if_loose))
    if equations.traps_fluid(equations.constraints.values):
        raise InputError(
            loading.about(
                "The prescribed inflow and outflow differ, and the fluid has no other way out. "
                "Add an outlet: a face with a pressure or a traction."
            )
        )


def _require_energy(solution: Solution) -> None:
    """A part that only moves rigidly has an energy norm of rounding errors."""
    mesh, medium = solution.system.mesh, solution.system.medium
    size = np.ptp(mesh.points, axis=0).max()
    scale = np.abs(solution.field.values).max() * np.sqrt(medium.coercivity * mesh.weights.sum()) / size
    if solution.energy_norm <= 1e-7 * scale:
        raise InputError(solution.loading.about(medium.law_type.if_unloaded))


def _with_goal(case: SolvedCase, adjoint: Solution) -> SolvedCase:
    if not adjoint.field.values.any():
        raise InputError(
            case.solution.loading.about(
                "The goal is on faces that are held, so no feature can change it. "
                "Choose other faces, or another direction."
            )
        )
    return replace(case, adjoint=adjoint, goal=float(np.vdot(adjoint.load, case.solution.field.values)))
