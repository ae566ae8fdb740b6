"""The equations are linear, so a multiple of an earlier load needs no solve."""

from collections import deque

import numpy as np

from ..arrays import Floats

MOST_LOADS, MOST_NUMBERS = 16, 1_000_000
ROUNDING = 1e-9  # relative


class Recall:
    """A solver's last few loads, with their solutions."""

    def __init__(self, unknowns: int) -> None:
        self._solved = deque[tuple[Floats, float, Floats]](maxlen=min(MOST_LOADS, MOST_NUMBERS // unknowns))

    @property
    def nbytes(self) -> int:
        return sum(load.nbytes + solution.nbytes for load, _, solution in self._solved.copy())

    def find(self, load: Floats, tolerance: float) -> Floats | None:
        """The solution for a multiple of a known load, at the same tolerance, as a new solve would give."""
        for known, known_tolerance, solution in self._solved.copy():
            if known_tolerance == tolerance:
                factor = (known @ load) / (known @ known)
                if np.linalg.norm(load - factor * known) <= ROUNDING * np.linalg.norm(load):
                    return factor * solution
        return None

    def keep(self, load: Floats, tolerance: float, solution: Floats) -> None:
        self._solved.appendleft((load, tolerance, solution))
