"""Tells a window each feature's error as soon as any figure for it is known."""

import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from ...model.result import Progress
from ...model.sketch import Rating, Sketch


class Sketcher:
    """Reports each feature's highest share in any load case. With nowhere to report, it does nothing."""

    def __init__(self, report: Callable[[Progress], None] | None) -> None:
        self._report, self._lock = report, threading.Lock()
        self._ratings: dict[int, dict[int, Rating]] = defaultdict(dict)  # by feature and load case

    def rate(
        self, case: int, shares: Mapping[int, float], is_rough: bool, kept: Collection[int] = ()
    ) -> None:
        """Reports these features' shares in one load case. A rough share never replaces an earlier one."""
        if self._report is None:
            return
        with self._lock:
            for feature, share in shares.items():
                if not (is_rough and case in self._ratings[feature]):
                    self._ratings[feature][case] = Rating(feature, float(share), is_rough)
            highest = (max(self._ratings[n].values(), key=lambda each: each.share) for n in shares)
            self._report(Progress("", sketch=Sketch(kept=tuple(kept), ratings=tuple(highest))))
