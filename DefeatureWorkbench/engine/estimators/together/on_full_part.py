"""The joint figures from a solve of the full part."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ....model.result import Bounds
from ...analyses.equations import Equations
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase, solve_static, static_load
from ...arrays import Floats
from ...fem.field import Field
from ..answers.flow import flow_probe
from ..answers.peak import ADJOINT_TOLERANCE, peak_probe
from ..answers.probe import Probe
from ..difference import Difference
from ..mesh import mesh_error
from ..patches.changes import relative_change
from ..reference import ReferenceSolve
from ..stress.hot_spots import Spot, spots_on
from ..stress.submodels import CROWDED, Submodels
from .joint import Joint, Measured

LEAST_SPREAD = 0.02  # of a change: what the quadrature of the features' loads and volumes leaves
UNDERRATED = 2  # the true mesh error can be this many times its estimate


@dataclass(frozen=True, eq=False)
class SolvedInFull:
    """What a solve of the full part finds of one load case: a FullPart."""

    case: SolvedCase
    joint: Joint
    difference: Difference | None  # None if no feature is absent
    solution: Solution  # on that mesh, refined for the answers
    probe: Probe | None  # of that

    @property
    def loaded(self) -> Solution:
        return self.solution

    def of_heat(self) -> "SolvedInFull | None":
        if (case := self.case.heat) is None or self.solution.heat is None:
            return None
        difference = self.difference.heat if self.difference else None
        return SolvedInFull(case, self.joint, difference, self.solution.heat, peak_probe(self.solution.heat))

    def measured(self, simplified: Probe) -> Measured | None:
        if self.probe is None or self.difference is None:
            return Measured(self.probe) if self.probe else None
        if self.probe.at is None:
            return Measured(self.probe, _flow_change(self.difference))
        before, after = (
            each.solution.field.largest for each in (self.difference.before, self.difference.after)
        )
        return Measured(self.probe, (after - before) / ((after - self.probe.level) or math.inf))

    def terms(self, load_of: Callable[[Field], Floats]) -> dict[int, float]:
        assert self.difference is not None
        return _of_absent(
            self.case, self.difference.terms(load_of(self.difference.after.solution.field), ADJOINT_TOLERANCE)
        )

    def spots(self, wanted: Collection[int], submodels: Submodels) -> list[Spot]:
        return spots_on(submodels.walls(self.solution.field, wanted), submodels, CROWDED)


def _flow_change(difference: Difference) -> float:
    """Of the figure that is not given, or else the larger."""
    before, after = (flow_probe(each.solution) for each in (difference.before, difference.after))
    if before is None or after is None:
        return 1
    free = (name for name, value in after.values.items() if value and name not in after.given)
    return max((1 - before.values[name] / after.values[name] for name in free), key=abs, default=0)


def on_full_part(
    case: SolvedCase, reference: ReferenceSolve, graded: Solution, probe: Probe | None
) -> SolvedInFull:
    absent = frozenset(feature.id for feature in case.absent)
    difference = reference.difference(absent) if absent else None
    joint = _joint(case, difference) if difference else Joint("full part", Bounds(0, 0, 0))
    return SolvedInFull(
        case, replace(joint, warnings=reference.warnings if absent else ()), difference, graded, probe
    )


def _joint(case: SolvedCase, difference: Difference) -> Joint:
    error, hidden, (work, by_heat) = difference.energy, mesh_error(difference.field), difference.work()
    joint = Joint(
        "full part",
        error=Bounds(
            math.hypot(error, hidden / math.sqrt(2)),
            math.sqrt(max(error**2 - hidden**2 / 2, 0)),
            math.hypot(error, math.sqrt(2) * hidden),
        ),
        change=_change(difference.before.solution, difference.after.solution, case.solution),
        work=_of_absent(case, work),
        by_heat=_of_absent(case, by_heat) if by_heat else {},
    )
    return _with_goal(joint, case, difference) if case.adjoint else joint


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


def _with_goal(joint: Joint, case: SolvedCase, difference: Difference) -> Joint:
    assert case.adjoint is not None
    full, simplified, loading = difference.after.solution, difference.before.solution, case.adjoint.loading
    adjoint, level = solve_static(full.system, loading, ()), case.solution.level
    before = np.vdot(
        static_load(Equations.of(simplified.system, loading), case.absent)[0], simplified.field.values - level
    )
    change = float(np.vdot(adjoint.load, full.field.values - level) - before)
    terms = _of_absent(case, difference.terms(adjoint.load, ADJOINT_TOLERANCE, adjoint.field.values))
    hidden = (joint.error.upper**2 - joint.error.lower**2) / (joint.error.value**2 or math.inf)
    return replace(
        joint,
        goal_change=Bounds.around(change, (hidden + LEAST_SPREAD) * sum(map(abs, terms.values()))),
        goal_terms=terms,
    )


def _of_absent(case: SolvedCase, terms: Mapping[int, float]) -> dict[int, float]:
    return {each.id: terms[each.id] for each in case.absent}
