"""Which features to put back, given each one's figure."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from ...model.job import Settings
from ..planning.plan import Plan
from .ties import with_ties
from .verdict import Verdict

Figures = Mapping[int, float]

EQUAL = 1e-3  # figures that differ by less count as the same
HEADROOM = 0.9  # of the tolerance: aiming a little below it saves a further solve


def mark(verdicts: Sequence[Verdict], plan: Plan) -> frozenset[int]:
    """The features that any load case wants back, other than those that are pinned as removed."""
    pinned, marked = plan.pinned_as_removed, set[int]()
    for verdict in verdicts:
        figures = {
            number: max(alone, verdict.joint_shares[number]) for number, alone in verdict.shares.items()
        }
        marked |= with_ties(_wanted(verdict, figures, plan.tolerance, pinned, plan.settings), figures, plan)
        marked |= verdict.judged.critical if verdict.judged else set()
    return frozenset(marked - pinned)


def _wanted(
    verdict: Verdict, figures: Figures, tolerance: float, pinned: Collection[int], settings: Settings
) -> set[int]:
    free = {number: figure for number, figure in figures.items() if number not in pinned}
    if verdict.total_share <= tolerance or not free:
        return set()
    if verdict.sharp is None:
        return (maximum if settings.marking == "maximum" else doerfler)(free, settings.theta)
    # Signed changes may cancel, but that is luck, so the marking does not count on it.
    add = sum if verdict.is_signed else in_squares
    allowed = HEADROOM * tolerance * min(add(figures.values()) / verdict.total_share, 1)
    used = add(figure for number, figure in figures.items() if number in pinned)
    return fewest(free, _less(allowed, used, linear=add is sum), add)


def maximum(figures: Figures, theta: float) -> set[int]:
    """Those within a factor θ of the largest."""
    largest = max(figures.values(), default=0)
    return {number for number, figure in figures.items() if figure >= min(theta, 1 - EQUAL) * largest > 0}


def doerfler(figures: Figures, theta: float) -> set[int]:
    """The fewest whose squares make up a share θ of all."""
    return fewest(figures, math.sqrt(1 - theta) * in_squares(figures.values()), in_squares)


def fewest(figures: Figures, allowed: float, add: Callable[[Iterable[float]], float]) -> set[int]:
    """The fewest that leave no more than is allowed, and at least one."""
    ranked = sorted((number for number in figures if figures[number] > 0), key=figures.__getitem__)
    left = 0.0
    while len(ranked) > 1 and (left := add([left, figures[ranked[0]]])) <= allowed:
        del ranked[0]
    return set(ranked)


def in_squares(figures: Iterable[float]) -> float:
    return math.hypot(*figures)


def _less(allowed: float, used: float, linear: bool) -> float:
    """What pinned features leave of the tolerance. If they use it up, the others get all of it again."""
    if used >= allowed:
        return allowed
    return allowed - used if linear else math.sqrt(allowed**2 - used**2)
