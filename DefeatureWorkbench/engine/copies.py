"""Which copies of a feature are likely to lie in the same surroundings."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from .arrays import Floats
from .outline import Outline


class Copies:
    def __init__(self, outlines: Iterable[Outline], part_bounds: Floats) -> None:
        self._families: dict[int, list[Outline]] = defaultdict(list)
        for outline in outlines:
            self._families[outline.body.family].append(outline)
        # How far each copy is from the sides of the part's bounding box, nearest first.
        self._clearances = {
            family: np.sort([np.abs(part_bounds - each.body.feature.centre).ravel() for each in members])
            for family, members in self._families.items()
        }

    def has_any(self, outline: Outline) -> bool:
        return len(self._families[outline.body.family]) > 1

    def before(self, outline: Outline, margin: float) -> list[Outline]:
        """Its copies that have lower numbers. First come those that the part's ends come as near to."""
        members = self._families[outline.body.family]
        seen = np.minimum(self._clearances[outline.body.family], margin + outline.width)
        place = members.index(outline)
        differences = np.abs(seen[:place] - seen[place]).sum(axis=1) / outline.width
        return [members[i] for i in np.argsort(differences.round(2), kind="stable")]
