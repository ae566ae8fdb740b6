"""Antolín and Chanon's estimator. On a piece γ with the defect d, in n dimensions:

    E² = ( |γ|^(1/(n-1)) ‖d - d̄‖²  +  c² |γ|^(n/(n-1)) |d̄|² ) / ρ

Squares add, over the pieces of a feature and over features.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .defects import Defect

OMEGA = 0.567143  # solves ω = -log ω


@dataclass(frozen=True)
class Estimate:
    """One feature's E², in its two terms."""

    oscillation: float  # the first term's share of E²
    mean: float  # the second's

    @property
    def value(self) -> float:
        return math.sqrt(self.oscillation + self.mean)


def estimate(defects: Iterable[Defect], coercivity: float, part_size: float) -> Estimate:
    """`coercivity` is ρ, and `part_size` makes the logarithm's argument free of units."""
    oscillation = mean = 0.0
    for gamma, defect in defects:
        n, size = gamma.points.shape[1], gamma.area
        average = gamma.weights @ defect / size
        c2 = 1 if n == 3 else max(-math.log(size / part_size), OMEGA)
        oscillation += size ** (1 / (n - 1)) * np.sum(gamma.weights @ (defect - average) ** 2)
        mean += c2 * size ** (n / (n - 1)) * np.sum(average**2)
    return Estimate(float(oscillation / coercivity), float(mean / coercivity))
