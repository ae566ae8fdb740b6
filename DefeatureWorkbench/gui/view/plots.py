"""The fields of a result that the Solution view can show, as arrays."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...model.answers import Answer, AnswerName
from ...model.part import Point
from ...model.result import Result, Section, Surface
from ...report.colours import colour_range, temperature_range
from ..answer_words import mode_lines
from ..qt import translate
from ..units import KELVIN, USUAL_STRESS, number, quantity

Array = np.ndarray[Any, Any]

_DEFORMED_BY = 0.08  # of the part's diagonal, at most
_ROUND_SCALES = (1, 2, 5)


@dataclass(frozen=True)
class HotSpot:
    """Where a field is largest, and how large."""

    at: Point
    value: float
    feature: int | None = None  # the id of the one that it lies on
    case: str = ""  # if it is not the one that is drawn


@dataclass(frozen=True, eq=False)
class Plot:
    """One field on triangles, with the range of its colours."""

    title: str
    unit: str
    points: Array
    triangles: Array
    values: Array
    low: float
    high: float
    spot: HotSpot | None = None
    is_stress: bool = False  # a value above the range then depends on the mesh
    is_cut: bool = False
    is_mode: bool = False  # it swings, and has no size of its own
    shifts: Array | None = field(default=None, repr=False)  # the displacement of each point

    def text(self, value: float) -> str:
        """A value, with the unit and the digits that suit the range."""
        span = self.high - self.low
        if self.is_mode:
            return number(round(value, 2))
        if self.unit == KELVIN:
            return quantity(value, KELVIN, like=span)
        size = max(abs(self.low), abs(self.high))
        digits = 3 + max(int(math.log10(size / span)), 0) if span else 3
        value = value if abs(value) > span / 1e3 else 0.0
        return quantity(value, self.unit, digits, USUAL_STRESS if self.is_stress else size)

    def reading(self, value: float) -> str:
        return f"> {self.text(self.high)}" if self.is_stress and value > self.high else self.text(value)

    def moved(self, scale: float) -> Array:
        return self.points if self.shifts is None else self.points + scale * self.shifts

    def shift_at(self, point: Point) -> Array:
        """That of the nearest point, since a hot spot may lie off the skin."""
        nearest = np.linalg.norm(self.points - point, axis=1).argmin()
        return np.zeros(3) if self.shifts is None else self.shifts[nearest]

    @property
    def diagonal(self) -> float:
        return float(np.linalg.norm(np.ptp(self.points, axis=0)))

    @property
    def magnification(self) -> float:
        """A round factor at which the deformation is plain to see. A large one is shown as it is."""
        largest = 0.0 if self.shifts is None else np.linalg.norm(self.shifts, axis=1).max()
        if self.is_mode:
            return _DEFORMED_BY * self.diagonal
        most = max(_DEFORMED_BY * self.diagonal / largest, 1.0) if largest else 1.0
        decade = 10 ** math.floor(math.log10(most))
        return max(decade * step for step in _ROUND_SCALES if decade * step <= most)


def plots_of(result: Result) -> list[Plot]:
    """The one to show first comes first."""
    if (surface := result.surface) is None:
        return []
    if result.modes:
        return list(_modes(result, surface))
    titles = {
        "heat": translate("Defeature", "Temperature"),
        "stokes": translate("Defeature", "Pressure"),
    }
    title = titles.get(result.physics or "", translate("Defeature", "Stress"))
    first = Plot(title, surface.unit, *_arrays(surface), *colour_range(result))
    if result.physics == "stokes":
        return [first, *([_speed(surface.section, result)] if surface.section else [])]
    if result.physics == "heat":
        return [replace(first, spot=_spot(result, "temperature", first))]
    shifts = np.array(surface.displacements) if surface.displacements else None
    first = replace(first, is_stress=True, shifts=shifts)
    # With no answer, the skin's largest stress may be a singular node's, which is no place to point at.
    is_known = "stress" in result.answers or first.values.max() <= 1.001 * first.high
    plots = [replace(first, spot=_spot(result, "stress", first) if is_known else None)]
    if shifts is not None:
        sizes = np.linalg.norm(shifts, axis=1)
        high = result.answers["displacement"].value if "displacement" in result.answers else sizes.max()
        title = translate("Defeature", "Displacement")
        second = replace(first, title=title, unit="mm", values=sizes, high=float(high), is_stress=False)
        plots.append(replace(second, spot=_spot(result, "displacement", second)))
    if surface.temperatures:
        low, high = temperature_range(result, surface.temperatures)
        values = np.array(surface.temperatures)
        third = Plot(titles["heat"], KELVIN, first.points, first.triangles, values, low, high, shifts=shifts)
        plots.append(replace(third, spot=_spot(result, "temperature", third)))
    return plots


def _arrays(source: Surface | Section) -> tuple[Array, Array, Array]:
    return np.array(source.points), np.array(source.triangles), np.array(source.values)


def _modes(result: Result, surface: Surface) -> Iterator[Plot]:
    points, triangles, _ = _arrays(surface)
    for title, shifts in zip(mode_lines(result), map(np.array, surface.modes), strict=True):
        sizes = np.linalg.norm(shifts, axis=1)
        yield Plot(title, "", points, triangles, sizes, 0.0, 1.0, is_mode=True, shifts=shifts)


def _speed(section: Section, result: Result) -> Plot:
    title, highest = translate("Defeature", "Speed"), max(section.values)
    plot = Plot(title, "mm/s", *_arrays(section), 0.0, highest, is_cut=result.dimension == 3)
    return replace(plot, spot=_highest(plot))


def _spot(result: Result, name: AnswerName, plot: Plot) -> HotSpot:
    answer: Answer | None = result.answers.get(name)
    if answer is None or answer.at is None:
        return _highest(plot)
    drawn = result.surface.case if result.surface else ""
    return HotSpot(answer.at, answer.value, answer.feature, "" if answer.case == drawn else answer.case)


def _highest(plot: Plot) -> HotSpot:
    x, y, z = plot.points[plot.values.argmax()].tolist()
    return HotSpot((x, y, z), plot.high)
