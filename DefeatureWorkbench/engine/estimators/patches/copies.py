"""Which copies of a feature are likely to lie in the same surroundings."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ...arrays import Floats
from ...meshing.quadrature import FeatureQuadrature


class Copies:
    """The features that may go, in families whose members have the same moments."""

    def __init__(self, features: Iterable[FeatureQuadrature], part_bounds: Floats) -> None:
        self._families: dict[int, list[FeatureQuadrature]] = defaultdict(list)
        for feature in features:
            self._families[feature.body.family].append(feature)
        # How far each copy is from the sides of the part's bounding box, nearest first.
        self._clearances = {
            family: np.sort([np.abs(part_bounds - each.body.feature.centre).ravel() for each in members])
            for family, members in self._families.items()
        }

    def has_any(self, feature: FeatureQuadrature) -> bool:
        return len(self._families[feature.body.family]) > 1

    def before(self, feature: FeatureQuadrature, margin: float) -> list[FeatureQuadrature]:
        """Its copies that have lower numbers. First come those that the part's ends come as near to."""
        members = self._families[feature.body.family]
        seen = np.minimum(self._clearances[feature.body.family], margin + feature.width)
        place = members.index(feature)
        differences = np.abs(seen[:place] - seen[place]).sum(axis=1) / feature.width
        return [members[i] for i in np.argsort(differences.round(2), kind="stable")]
