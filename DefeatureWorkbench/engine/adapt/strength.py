"""Where a part of several materials comes nearest to yield. That need not be where its stress is highest."""

from collections.abc import Mapping
from dataclasses import replace

from ..estimators.stress.hot_spots import with_hottest
from ..estimators.stress.submodels import Submodels
from ..estimators.stress.walls import PLAIN, WallStress
from ..estimators.together.joint import FullPart
from ..planning.plan import Plan


def by_strength(
    stresses: Mapping[int, WallStress], check: FullPart, submodels: Submodels, plan: Plan, source_doubt: float
) -> dict[int, WallStress]:
    """The highest stress in each material that may yield first, under its key from `strength_keys`."""
    top = max(stresses.values(), key=lambda each: each.highest or 0, default=WallStress(None, False))
    found, worst = {}, 0.0
    for key, strength in strength_keys(plan).items():
        if top.most / strength <= worst:
            break
        if top.face in (faces := plan.strengths[strength]):
            found[key] = top
        elif own := _hottest_on(faces, check, submodels, plan.stress_tolerance, source_doubt):
            found[key] = own
        worst = max(worst, (found[key].highest or 0) / strength if key in found else 0)
    return found


def strength_keys(plan: Plan) -> dict[int, float]:
    """The yield strengths, the weakest first, under keys that no feature has. Empty if there is just one."""
    strengths = list(plan.strengths)
    return {PLAIN - 1 - rank: each for rank, each in enumerate(strengths)} if len(strengths) > 1 else {}


def _hottest_on(
    faces: frozenset[int], check: FullPart, submodels: Submodels, slack: float, source_doubt: float
) -> WallStress | None:
    walls = {number: faces.intersection(own) for number, own in submodels.faces.items()}
    submodels = replace(submodels, faces=walls)
    spots = check.spots([number for number in walls if walls[number]], submodels)
    found = with_hottest(spots, {}, submodels, slack, source_doubt).values()
    return max(found, key=lambda each: each.highest or 0, default=None)
