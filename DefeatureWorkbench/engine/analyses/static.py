"""The linear static, or steady, analysis: one solve for each load case, and one more for a goal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from ...model.errors import ComputationError, InputError
from ..arrays import Floats
from ..conditions.adjoint import adjoint_of
from ..conditions.binding import Binder
from ..conditions.loading import Loading
from ..conditions.pads import stations_in
from ..fem.null_space import NullSpace
from ..fem.system import System
from ..meshing.quadrature import FeatureMaterial, FeatureQuadrature
from ..physics.medium import Medium
from .cover import Cover, cover_load, cover_of
from .equations import Equations
from .solution import Solution, level_of

TOLERANCE = 1e-5  # of a solve
BALANCED = 2e-3  # a load's resultant, over the sum of its nodal forces: the mesh's faces leave less


@dataclass(frozen=True, eq=False)
class SolvedCase:
    """One load case, solved on a shape that lacks some features: what the estimators start from."""

    solution: Solution
    absent: Sequence[FeatureQuadrature]
    adjoint: Solution | None = None  # this and the next are given with a goal
    goal: float | None = None  # its value on this shape

    @property
    def heat(self) -> "SolvedCase | None":
        """Its thermal case, in thermal stress."""
        return SolvedCase(self.solution.heat, self.absent) if self.solution.heat else None


@dataclass(frozen=True)
class StaticAnalysis:
    """The load cases of a problem, bound to the part."""

    loadings: tuple[Loading, ...] = ()
    adjoints: tuple[Loading, ...] = ()  # one for each load case, if there is a goal

    @property
    def medium(self) -> Medium:
        return self.loadings[0].medium

    @property
    def heat(self) -> "StaticAnalysis | None":
        """Its thermal cases, in thermal stress."""
        found = tuple(loading.heat for loading in self.loadings if loading.heat)
        return StaticAnalysis(found) if found else None

    @property
    def all_loadings(self) -> tuple[Loading, ...]:
        return (*self.adjoints, *self.loadings, *(self.heat.loadings if self.heat else ()))

    def solve(self, system: System, absent: Sequence[FeatureQuadrature]) -> list[SolvedCase]:
        """Each load case on a mesh that lacks these features."""
        cases = []
        for loading, adjoint in zip_longest(self.loadings, self.adjoints):
            solution = solve_static(system, loading, absent)
            if not solution.is_strained:
                raise InputError(loading.about(loading.medium.law_type.if_unloaded))
            case = SolvedCase(solution, absent)
            if adjoint:
                case = _with_goal(
                    case, solve_static(system, replace(adjoint, floats=solution.loading.floats), absent)
                )
            cases.append(case)
        return cases


def bind_problem(binder: Binder) -> StaticAnalysis:
    """Finds each condition's faces. For a flow, it also solves for the profile of each inlet."""
    if not binder.problem.cases:
        raise InputError("There is no load case. Add supports and loads.")
    loadings, goal = tuple(map(binder.loading, binder.problem.cases)), binder.problem.goal
    return StaticAnalysis(
        loadings, tuple(adjoint_of(loading, goal, binder.boundary) for loading in loadings if goal)
    )


def solve_static(system: System, loading: Loading, absent: Sequence[FeatureQuadrature]) -> Solution:
    """One load case, in which the lids of the absent features carry their loads."""
    heat = solve_static(system.in_medium(loading.heat.medium), loading.heat, absent) if loading.heat else None
    equations = Equations.of(system, replace(loading, temperature=heat.field) if heat else loading)
    load, covers = static_load(equations, absent)
    equations = _with_one_solution(Solution(equations, equations.start(system.zeros()), load))
    points, constraints, level = system.mesh.points, equations.constraints, level_of(equations)
    from_level = replace(constraints, values=constraints.values - level)
    rigid = NullSpace.around(points, system.medium.components).fitted(points, from_level)
    start = equations.start(level + rigid)
    # With a jump at the supports, the first residual is far above the solution's energy.
    has_jump = np.ptp(start.values) or any(each.stretch(start.values).any() for each in equations.anchors)
    tolerance = TOLERANCE / 100 if has_jump or loading.expansions else TOLERANCE
    return Solution(equations, equations.solve(load, tolerance, start), load, covers, heat)


def static_load(
    equations: Equations, absent: Iterable[FeatureQuadrature]
) -> tuple[Floats, dict[FeatureMaterial, Cover]]:
    """The nodal load, and the covers that carry the absent features' share of it."""
    system, loading = equations.system, equations.loading
    covers = {each: cover_of(each, system, loading) for feature in absent for each in feature.materials}
    load = equations.load() + cover_load(system, covers.values())
    load[np.abs(load) < 1e-12 * np.abs(load).max()] = 0  # what rounding spills from a load on a support
    return load, covers


def require_pads_met(system: System, loading: Loading) -> None:
    for pad in loading.pads:
        if len(stations_in(system, pad.stations)) < len(pad.stations.points):
            raise ComputationError(
                f"The mesh misses the edge or vertex of {pad.label}. Try a smaller mesh size."
            )


def _with_one_solution(unsolved: Solution) -> Equations:
    """Its equations, set afloat if they leave a solid a motion that its load does not drive."""
    equations, loading, system = unsolved.equations, unsolved.loading, unsolved.system
    require_pads_met(system, loading)
    law = loading.medium.law_type
    for nodes, modes in [] if loading.floats else equations.loose_pieces():
        points, forces = system.mesh.points[nodes], unsolved.applied_load[nodes]
        is_driven = (
            np.abs(modes.resultant(points, forces)).max()
            > BALANCED * np.abs(forces).sum() + 1e-9 * np.abs(unsolved.load).sum()
        )
        if is_driven or not law.has_stress or len(modes) == len(modes.mix):
            raise InputError(loading.about(law.if_loose))
        equations = replace(equations, loading=replace(loading, floats=True))
    if equations.traps_fluid(equations.constraints.values):
        raise InputError(
            loading.about(
                "The prescribed inflow and outflow differ, and the fluid has no other way out. "
                "Add an outlet: a face with a pressure or a traction."
            )
        )
    return equations


def _with_goal(case: SolvedCase, adjoint: Solution) -> SolvedCase:
    if not adjoint.field.values.any():
        raise InputError(
            case.solution.loading.about(
                "The goal is on faces that are held, so no feature can change it. "
                "Choose other faces, or another direction."
            )
        )
    return replace(case, adjoint=adjoint, goal=float(np.vdot(adjoint.load, case.solution.field.values)))
