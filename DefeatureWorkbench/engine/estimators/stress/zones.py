"""Within a width of an absent feature, only its patch knows the stress on the skin."""

from collections.abc import Collection, Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Floats, Mask
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import thinned
from .walls import Wall


class Zones:
    """Shares out the skin among some absent features."""

    def __init__(self, features: Sequence[FeatureQuadrature]) -> None:
        self._features = features
        self._corners = np.array([feature.zone for feature in features])
        self._trees = [cKDTree(thinned(feature.points, feature.width / 8)) for feature in features]

    def away_from(self, own: Collection[FeatureQuadrature], wall: Wall) -> Wall:
        """What lies beyond the zones of these features."""
        return wall.where(lambda points: self._in_widths(points, own)[0] > 1)

    def around(self, own: Collection[FeatureQuadrature], wall: Wall) -> Wall:
        """What lies in the zones of these features, and is no nearer to the others."""

        def holds(points: Floats) -> Mask:
            to_own, to_others = self._in_widths(points, own)
            return to_own <= np.minimum(to_others, 1)

        return wall.where(holds)

    def _in_widths(self, points: Floats, own: Collection[FeatureQuadrature]) -> tuple[Floats, Floats]:
        """Each point's distance to these features and to the others, in widths. Infinite beyond about one."""
        to_own, to_others = np.full((2, len(points)), np.inf)
        if not (self._features and len(points)):
            return to_own, to_others
        lows, highs = self._corners.swapaxes(0, 1)
        for index in np.flatnonzero(((lows < points.max(axis=0)) & (highs > points.min(axis=0))).all(axis=1)):
            feature, near = (
                self._features[index],
                ((points > lows[index]) & (points < highs[index])).all(axis=1),
            )
            found = to_own if feature in own else to_others
            found[near] = np.minimum(found[near], self._trees[index].query(points[near])[0] / feature.width)
        return to_own, to_others
