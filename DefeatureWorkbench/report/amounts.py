"""Figures as people read them: in Pa, l/min and °C, with intervals that are rounded outwards."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

from ..model.answers import Answer
from ..model.result import Feature
from .answers import is_wide
from .figures import number, rounded_down, rounded_up

_ICE = 273.15  # K
EXACT = 1e-6  # a spread: the answer is given, as an inlet's flow rate is
# For each of our units: the size up to which another reads better, its factor and its name.
_READABLE = {
    "MPa": ((0.01, 1e6, "Pa"), (0.1, 1e3, "kPa")),
    "mm^3/s": ((1e3, 0.06, "ml/min"), (math.inf, 6e-5, "l/min")),
    "mW": ((100, 1, "mW"), (math.inf, 1e-3, "W")),
    "mW/mm^2": ((math.inf, 1e3, "W/m^2"),),
    "mW/mm^2/K": ((math.inf, 1e3, "W/m^2/K"),),
    "kg": ((1, 1e3, "g"),),
    "N mm": ((100, 1, "N mm"), (math.inf, 1e-3, "N m")),
}


@dataclass(frozen=True)
class ShownUnit:
    """A unit to show values in."""

    name: str
    factor: float = 1.0
    zero: float = 0.0

    @classmethod
    def suiting(cls, ours: str, size: float) -> Self:
        """The one in which a value of this size, given in our unit, reads best."""
        if ours == "K":
            return cls("°C", zero=_ICE)
        fitting = (cls(name, factor) for top, factor, name in _READABLE.get(ours, ()) if 0 < abs(size) < top)
        return next(fitting, cls(ours))

    def of(self, value: float) -> float:
        return (value - self.zero) * self.factor


def amount(value: float, ours: str, digits: int = 3) -> str:
    unit = ShownUnit.suiting(ours, value)
    return f"{number(round(unit.of(value), 9) if unit.zero else unit.of(value), digits)} {unit.name}"


def typeset(unit: str) -> str:
    """mW/mm^2/K as mW/(mm² K)."""
    unit = re.sub("/(.+)/(.+)", r"/(\1 \2)", re.sub(r"\bum\b", "µm", unit))
    return unit.replace("^2", "²").replace("^3", "³")


def vector(values: Sequence[float], ours: str, size: float) -> str:
    """To four digits of this size, so that round-off shows as 0."""
    unit = ShownUnit.suiting(ours, size)
    decimals = _decimals(unit.of(size), 4)
    return f"({'; '.join(number(round(unit.of(each), decimals) + 0.0, 6) for each in values)}) {unit.name}"


def factor(value: float, limit: float = 1.0, rounding: Callable[[float, int], float] | None = None) -> str:
    """A safety factor, which is never rounded across 1 or across the limit."""
    limits = (1.0, limit)
    for digits in range(3 if any(0.9 * each <= value < 1.1 * each for each in limits) else 2, 10):
        nearest = float(f"{value:.{digits}g}")
        for shown in [rounding(value, digits)] if rounding else [nearest, rounded_down(value, digits)]:
            if all((shown < each) == (value < each) for each in limits):
                return number(shown, digits)
    return repr(value)


def feature_safety(feature: Feature) -> str:
    """One that was too lightly loaded for a local solve has only a lower limit."""
    if feature.safety_factor is None:
        return ""
    if feature.peak_stress:
        return factor(feature.safety_factor)
    return f"> {factor(feature.safety_factor, rounding=rounded_down)}"


def value_text(answer: Answer, limit: float = 1.0) -> str:
    """`limit` is what a safety factor, the one answer without a unit, is compared with."""
    if not answer.unit:
        return factor(answer.value, limit)
    return f"{_rounded(answer, answer.value, round)} {ShownUnit.suiting(answer.unit, answer.value).name}"


def interval_text(answer: Answer, limit: float = 1.0) -> str:
    """Rounded outwards. Empty if the answer is exact."""
    if answer.spread < EXACT:
        return ""
    if answer.unit:
        lower, upper = _rounded(answer, answer.lower, math.floor), _rounded(answer, answer.upper, math.ceil)
    else:
        lower, upper = factor(answer.lower, limit, rounded_down), factor(answer.upper, limit, rounded_up)
    unit = f" {ShownUnit.suiting(answer.unit, answer.value).name}".rstrip()
    return f"{lower} to {upper}{unit}" if math.isfinite(answer.upper) else f"{lower}{unit} or more"


def with_spread(answer: Answer) -> str:
    """Such as "0.612 mm ± 1 %". A wide interval stands in place of that."""
    if is_wide(answer):
        return interval_text(answer)
    if answer.spread < EXACT:
        return value_text(answer)
    if answer.unit == "K":  # a share of °C would mean nothing
        return f"{value_text(answer)} ± {_up(answer.spread * abs(answer.value - answer.level))} K"
    return f"{value_text(answer)} {spread_text(answer)}"


def spread_text(answer: Answer) -> str:
    return f"± {_up(max(100 * answer.spread, 0.1))} %"


def rounded_spread(spread: float) -> float:
    return rounded_up(spread, 1 if spread < 10 else 2)


def _up(spread: float) -> str:
    return number(rounded_spread(spread))


def _rounded(answer: Answer, value: float, rounding: Callable[[float], int]) -> str:
    """To three digits of the answer, or of its rise; a frequency has four."""
    if not math.isfinite(value):
        return number(value)
    unit = ShownUnit.suiting(answer.unit, answer.value)
    digits = 4 if answer.unit == "Hz" else 3
    step = 10.0 ** -_decimals((answer.value - answer.level or answer.value) * unit.factor, digits)
    return number(rounding(round(unit.of(value) / step, 6)) * step, 9)


def _decimals(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(abs(size))) if size and math.isfinite(size) else 0
