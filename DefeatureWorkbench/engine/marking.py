"""Which features to put back, given each one's figure."""

import math
from collections.abc import Callable, Iterable, Mapping

Figures = Mapping[int, float]

TIE = 1e-3  # mirror images differ by their meshes alone


def maximum(figures: Figures, theta: float) -> set[int]:
    """Those within a factor θ of the largest."""
    largest = max(figures.values(), default=0)
    return {number for number, figure in figures.items() if figure >= min(theta, 1 - TIE) * largest > 0}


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
