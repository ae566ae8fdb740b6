"""Where a part of several materials comes nearest to yield. That need not be where its stress is highest."""

from collections.abc import Mapping
from dataclasses import replace

from ..estimators.stress.hot_spots import with_hottest
from ..estimators.stress.submodels import Submodels
from ..estimators.stress.walls import PLAIN, WallStress
from ..estimators.together.joint import FullPart
from ..plan import Plan


def by_strength(
    stresses: Mapping[int, WallStress], check: FullPart, submodels: Submodels, plan: Plan, carried: float
) -> dict[int, WallStress]:
    """The highest stress in each material that may yield first, under its key from `strength_keys`."""
    highest, found, worst = max((each.most for each in stresses.values()), default=0), {}, 0.0
    for key, strength in strength_keys(plan).items():
        if highest / strength <= worst:
            break
        faces = {
            number: plan.strengths[strength].intersection(own) for number, own in submodels.faces.items()
        }
        own = replace(submodels, faces=faces)
        spots = check.spots([number for number in faces if faces[number]], own)
        if tops := with_hottest(spots, {}, own, plan.stress_tolerance, carried).values():
            found[key] = max(tops, key=lambda each: each.highest or 0)
            worst = max(worst, (found[key].highest or 0) / strength)
    return found


def strength_keys(plan: Plan) -> dict[int, float]:
    """The yield strengths, the weakest first, under keys that no feature has. Empty if there is just one."""
    strengths = list(plan.strengths)
    return {PLAIN - 1 - rank: each for rank, each in enumerate(strengths)} if len(strengths) > 1 else {}
