"""The colours of features, of conditions and of a solution."""

import math
from collections.abc import Sequence

from ..model.conditions.base import Condition
from ..model.result import Feature, Result
from .answers import has_stress, peak_stress
from .figures import weight

Colour = tuple[float, float, float]

NEUTRAL: Colour = (0.78, 0.79, 0.81)  # the rest of the part
KEPT: Colour = (0.16, 0.47, 0.80)  # cannot be removed
UNRATED: Colour = (0.45, 0.78, 0.74)  # found, but not estimated
HELD: Colour = (0.30, 0.33, 0.62)  # a face with a prescribed value
LOADED: Colour = (0.25, 0.72, 0.45)
# Shares a decade apart, each with its colour. It darkens steadily, so it reads with any colour blindness.
SCALE: tuple[tuple[float, Colour], ...] = (
    (1e-4, (1.00, 0.98, 0.68)),
    (1e-3, (0.99, 0.80, 0.28)),
    (1e-2, (0.96, 0.50, 0.12)),
    (1e-1, (0.76, 0.13, 0.20)),
    (1.0, (0.33, 0.04, 0.33)),
)
# A solution's, from low to high, after Google's Turbo, in which low values differ too.
BANDS: tuple[Colour, ...] = (
    (0.27, 0.33, 0.82),
    (0.27, 0.50, 0.97),
    (0.17, 0.71, 0.94),
    (0.10, 0.88, 0.75),
    (0.31, 0.98, 0.49),
    (0.61, 1.00, 0.25),
    (0.83, 0.91, 0.21),
    (0.97, 0.75, 0.22),
    (0.98, 0.50, 0.13),
    (0.82, 0.16, 0.04),
)
# Of an assembly's materials, after Paul Tol's light scheme, which reads with any colour blindness.
MATERIALS: tuple[Colour, ...] = (
    (0.47, 0.67, 0.87),
    (0.93, 0.53, 0.40),
    (0.93, 0.87, 0.53),
    (0.27, 0.73, 0.60),
    (1.00, 0.67, 0.73),
    (0.60, 0.87, 1.00),
    (0.67, 0.67, 0.00),
    (0.87, 0.87, 0.87),
)
_OUTLIERS = 0.01  # the share of a flow's nodes, at each end, whose pressure may be a corner's


def scale_colour(figure: float) -> Colour:
    """The colour of a share, on a logarithmic scale."""
    lowest = SCALE[0][0]
    position = min(math.log10(max(figure, lowest) / lowest), len(SCALE) - 1)
    below = min(int(position), len(SCALE) - 2)
    red, green, blue = (
        low + (high - low) * (position - below)
        for low, high in zip(SCALE[below][1], SCALE[below + 1][1], strict=True)
    )
    return red, green, blue


def feature_colour(result: Result, feature: Feature) -> Colour:
    if feature.state == "kept":
        return KEPT
    figure = weight(result, feature)
    return UNRATED if figure is None else scale_colour(figure)


def condition_colour(condition: Condition) -> Colour:
    is_support = condition.held_at is not None and "elasticity" in condition.physics  # as a spring is
    return HELD if condition.prescribes or is_support else LOADED


def colour_range(result: Result) -> tuple[float, float]:
    """The values of the surface at the two ends of the bands. A singular node lies beyond them."""
    assert result.surface is not None
    if result.modes:
        return 0.0, 1.0
    values = sorted(result.surface.values)
    if has_stress(result):
        return 0.0, peak_stress(result) or values[-1]
    if result.physics == "stokes":
        skipped = int(_OUTLIERS * len(values))
        return values[skipped], values[-1 - skipped]
    return temperature_range(result, values)


def temperature_range(result: Result, temperatures: Sequence[float]) -> tuple[float, float]:
    lowest, highest = min(temperatures), max(temperatures)
    hottest = result.answers.get("temperature")
    return lowest, hottest.value if hottest and hottest.value > lowest else highest


def hex_code(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)
