"""The highest stress of the full part, on a feature or beside them all.

Each feature's stress is found once, to about a tenth. Only the few places that may be the highest of all
get the closer look that the answer needs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from .beneath import most_beneath
from .corners import expected_mean
from .submodels import Submodels
from .walls import PLAIN, Wall, WallStress

MOST_SHARPENED = 5
UNSURE = 1.25  # a corner's mean over what is expected of it


@dataclass(frozen=True, eq=False)
class Spot:
    """A feature's walls, or a stretch of the plain skin, with what is known of its stress so far."""

    feature: int  # or PLAIN
    stress: WallStress
    most: float  # that a closer look may find
    wall: Callable[[], Wall]  # found again when it is needed, since all the patches' fields would be large


def spot_on(wall: Wall, feature: int, again: Callable[[], Wall], submodels: Submodels, slack: float) -> Spot:
    """Nothing is solved for the plain skin until it may be the highest."""
    stress = wall.peak if feature == PLAIN else submodels.peak(feature, wall, slack)
    at_corners = UNSURE * expected_mean(wall, submodels.length) if feature == PLAIN else 0
    return Spot(feature, stress, max(stress.most, at_corners, most_beneath(wall, submodels.loading)), again)


def spots_on(walls: Mapping[int, Wall], submodels: Submodels, slack: float) -> list[Spot]:
    """A spot for each of these walls, whose mesh stays in memory."""

    def work(feature: int) -> Spot:
        return spot_on(walls[feature], feature, lambda: walls[feature], submodels, slack)

    return submodels.executor.map(work, list(walls), "Finding peak stresses")


def with_hottest(
    spots: Sequence[Spot],
    known: Mapping[int, WallStress],
    submodels: Submodels,
    slack: float,
    source_doubt: float,
) -> dict[int, WallStress]:
    """The known stresses and those of the spots. The highest has no more doubt than the slack."""
    found = {spot: spot.stress for spot in spots}
    best = max((stress.highest or 0 for stress in known.values()), default=0)
    for spot in sorted(spots, key=lambda spot: -spot.most)[:MOST_SHARPENED]:
        if spot.most <= (1 + slack / 5) * best:
            break
        found[spot] = submodels.closely(spot.feature, spot.wall(), spot.stress, slack, best)
        best = max(best, found[spot].highest or 0)
    stresses = {spot.feature: stress for spot, stress in found.items() if spot.feature != PLAIN}
    if plain := [stress for spot, stress in found.items() if spot.feature == PLAIN]:
        stresses[PLAIN] = max(plain, key=lambda stress: stress.highest or 0)
    return {
        **known,
        **{number: replace(stress, source_doubt=source_doubt) for number, stress in stresses.items()},
    }
