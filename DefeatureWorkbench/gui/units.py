"""Numbers in the user's units, with the user's decimal separator."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.fem.members import in_unit
from ..document.study.engine import preferences
from ..report import figures
from .qt import QtCore, QtWidgets

KELVIN, MOMENT = "K", "N*mm"
USUAL_STRESS = 100.0  # MPa; all stresses are shown in the unit that suits this one

_HUGE = 1e9
_USUAL_RISE = 50.0  # K
_SCALES = ((1.0, 273.15, "°C"), (1.0, 0.0, KELVIN), (1.8, 459.67 / 1.8, "°F"))  # as the preferences list them


def localised(text: str) -> str:
    """Takes a text of numbers as the reports write them."""
    return text.replace(".", QtCore.QLocale().decimalPoint()).replace(" ", "\N{NBSP}")


def number(value: float, digits: int = 3) -> str:
    return localised(figures.number(value, digits))


def percent(share: float | None, signed: bool = False) -> str:
    return localised(figures.percent(share, signed))


def quantity(value: float, unit: str, digits: int = 3, like: float | None = None) -> str:
    """To significant digits, since FreeCAD's fixed decimals would show a small value as zero.

    Values that are read together share the unit that suits `like`. The digits of a temperature count on
    `like` too, which is then its rise.
    """
    if unit != KELVIN:
        return difference(value, unit, digits, like)
    factor, zero, name = temperature_scale()
    decimals = max(digits - 1 - math.floor(math.log10(abs(like or _USUAL_RISE) * factor)), 0)
    degrees = round((value - zero) * factor, decimals) + 0.0  # which turns -0.0 into 0.0
    return f"{number(degrees, 12)}\N{NBSP}{name}"


def difference(value: float, unit: str, digits: int = 3, like: float | None = None) -> str:
    """As `quantity`, but a temperature is a rise."""
    if unit == KELVIN:
        factor, _, name = temperature_scale()
        name = KELVIN if factor == 1 else name
    else:
        factor, name = user_unit(value if like is None else like, unit)
    return f"{number(value * factor, digits)}\N{NBSP}{name}"


def stress(value: float) -> str:
    return quantity(value, "MPa", like=USUAL_STRESS)


def vector(values: Sequence[float], unit: str, like: float | None = None) -> str:
    """Its components, with the decimals of the largest, so that round-off shows as 0."""
    size = max(map(abs, values)) if like is None else like
    factor, name = _moment_unit() if unit == MOMENT else user_unit(size, unit)
    decimals = 3 - math.floor(math.log10(size * factor or 1.0))
    numbers = (number(round(value * factor, decimals) + 0.0, 4) for value in values)
    separator = "; " if QtCore.QLocale().decimalPoint() == "," else ", "
    return f"({separator.join(numbers)})\N{NBSP}{name}"


def temperature_scale() -> tuple[float, float, str]:
    """The user's degrees in a kelvin, their zero in K, and their name. FreeCAD itself knows only K."""
    chosen = preferences().GetInt("TemperatureUnit")
    return _SCALES[chosen - 1] if 0 < chosen <= len(_SCALES) else _SCALES[2 if _is_imperial() else 0]


def _is_imperial() -> bool:
    return "Imperial" in FreeCAD.Units.listSchemas()[FreeCAD.Units.getSchema()]


def _moment_unit() -> tuple[float, str]:
    """FreeCAD would take a moment for an energy."""
    return (1 / 112.984829, "lbf·in") if _is_imperial() else (1e-3, "N·m")


def user_unit(value: float, unit: str) -> tuple[float, str]:
    """The factor that converts to the user's unit for a value of this size, and that unit's name."""
    _, factor, name = _amount(float(f"{value or 1.0:.6g}"), unit).getUserPreferred()
    return _amount(1, unit).Value / factor, name.replace("^2", "²").replace("^3", "³")


class QuantityField:
    """FreeCAD's own input for a quantity. `unit` is that of `value`, not the one that the user sees."""

    def __init__(self, unit: str, value: float = 0.0, signed: bool = True) -> None:
        self._unit = unit
        self.widget = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
        self.widget.setProperty("unit", _amount(1, unit).getUserPreferred()[2])
        self.widget.setProperty("keyboardTracking", True)
        if not signed:
            self.widget.setProperty("minimum", 0.0)
        self.value = value

    @property
    def value(self) -> float:
        raw = FreeCAD.Units.Quantity(self.widget.property("rawValue"), _amount(1, self._unit).Unit)
        return float(f"{in_unit(raw, self._unit):.12g}")

    @value.setter
    def value(self, value: float) -> None:
        self.widget.setProperty("rawValue", _amount(value, self._unit).Value)

    def on_edited(self, action: Callable[[], None]) -> None:
        self.widget.editingFinished.connect(action)


class FixedUnitField:
    """An input that stays in one of the user's units: that which suits `like`. `value` is in `unit`.

    FreeCAD's own knows no °C. It also shows a force of zero in mN, and then reads a bare number so.
    """

    def __init__(self, unit: str, value: float, like: float) -> None:
        factor, name = user_unit(like, unit)
        self._factor, self._zero, name = temperature_scale() if unit == KELVIN else (factor, 0.0, name)
        self.widget = QtWidgets.QDoubleSpinBox(suffix=f" {name}", decimals=2 if unit == KELVIN else 3)
        self.widget.setRange(-self._zero * self._factor if unit == KELVIN else -_HUGE, _HUGE)
        self.value = value

    @property
    def value(self) -> float:
        return float(f"{self.widget.value() / self._factor + self._zero:.12g}")

    @value.setter
    def value(self, value: float) -> None:
        self.widget.setValue((value - self._zero) * self._factor)


def _amount(value: float, unit: str) -> Any:
    return FreeCAD.Units.Quantity(f"1 {unit}") * value
