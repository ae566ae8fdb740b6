"""The peak that a hand-off is compared by, and what footprints do to it.

A footprint has the right total, but heat through a small one makes a hot spot that the walls of a deep
hole do not. The energy hardly shows that, so it is measured with the loaded features back.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.errors import ComputationError
from ...model.handover import Peak
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..fem.field import magnitudes
from ..planning.plan import Plan
from .stand_ins import StandIn

MOST_TRIED = 12  # loaded features that are put back


def peaks(
    cases: Sequence[SolvedCase],
    needy: Sequence[Sequence[StandIn]],
    plan: Plan,
    discretiser: Discretiser,
    state: State,
) -> list[Peak]:
    """One for each load case. `needy` has each one's loads on footprints."""
    found, loaded = [_peak(case.solution) for case in cases], _nearest_peaks(cases, needy)
    if not loaded:
        return found
    state = replace(state, present=state.present.union(loaded))
    try:
        solved = plan.analysis.solve(discretiser.system(state), plan.absent(state.present))
    except ComputationError:
        return [replace(peak, loaded=loaded) for peak in found]
    return [
        replace(peak, loaded=loaded, if_back=_extreme(case.solution, peak.is_lowest))
        for peak, case in zip(found, solved, strict=True)
    ]


def _peak(solution: Solution) -> Peak:
    """Of a temperature, the end of its range that is farther from its level, unless that one is given."""
    sizes, is_scalar = magnitudes(solution.field.values), solution.system.medium.law_type.is_scalar
    given = solution.equations.constraints.fixed.all(axis=1)
    ends = [
        Peak(float(sizes[node]), solution.level, is_lowest, bool(given[node]))
        for node, is_lowest in [(sizes.argmax(), False), *[(sizes.argmin(), True)] * is_scalar]
    ]
    peak = max(ends, key=lambda peak: (not peak.is_given, abs(peak.value - peak.level)))
    return replace(peak, free_motions=tuple(_free_motions(solution))) if solution.loading.floats else peak


def _free_motions(solution: Solution) -> Iterator[tuple[tuple[float, ...], ...]]:
    """As in `Peak`. Only those of the whole part, and not of one of several bodies."""
    frame = solution.loading.frame
    corners = frame.from_space(np.vstack([np.zeros(3), np.eye(3)]))
    for piece in (each for each in solution.equations.loose_pieces() if each.nodes.all()):
        for motion in np.moveaxis(piece.modes.at(corners), 2, 0) @ frame.axes:
            motion[1:] -= motion[0]
            yield tuple(map(tuple, motion.tolist()))


def _extreme(solution: Solution, is_lowest: bool) -> float:
    return float(solution.field.values.min()) if is_lowest else solution.field.largest


def _nearest_peaks(cases: Sequence[SolvedCase], needy: Sequence[Sequence[StandIn]]) -> tuple[int, ...]:
    """The features with loads on their walls, as many as are tried, where the solution is largest."""
    heights: dict[int, float] = {}
    for case, own in zip(cases, needy, strict=True):
        solution, loaded = case.solution, {each.feature for each in own if each.is_on_walls}
        largest = np.linalg.norm(solution.field.values - solution.level, axis=1).max()
        for feature in (each for each in case.absent if each.id in loaded):
            lids = np.concatenate([each.lid.points for each in feature.materials])
            height = np.linalg.norm(solution.field.sampled(lids)[0] - solution.level, axis=1).max()
            heights[feature.id] = max(heights.get(feature.id, 0), height / largest)
    return tuple(sorted(heights, key=lambda feature: -heights[feature])[:MOST_TRIED])
