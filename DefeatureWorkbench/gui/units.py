"""Numbers in the user's units, with the user's decimal separator."""

import math
from collections.abc import Callable, Sequence

import FreeCAD
import FreeCADGui

from ..document.fem.members import as_quantity, in_unit
from ..document.study.engine import preferences
from ..model import quantity as q
from ..report import figures
from .qt import QtCore, QtWidgets

KELVIN, MOMENT, HERTZ = "K", "N*mm", "Hz"
USUAL_STRESS = 100.0  # MPa; all stresses are shown in the unit that suits this one

_HUGE = 1e9
_USUAL_RISE = 50.0  # K
# FreeCAD lacks these units, or takes them for others, as a moment for an energy. Metric, then imperial.
_OWN_UNITS = {
    MOMENT: ((1e-3, "N·m"), (1 / 112.984829, "lbf·in")),
    q.STIFFNESS.unit: ((1.0, "N/mm"), (25.4 / 4.4482216152605, "lbf/in")),
    q.HEAT_PER_VOLUME.unit: ((1e3, "kW/m³"), (16.387064, "W/in³")),
    q.ROTATION.unit: ((1.0, "rpm"),) * 2,
    HERTZ: ((1.0, HERTZ),) * 2,
    q.ANGLE.unit: ((1.0, "°"),) * 2,
    q.NUMBER.unit: ((1.0, ""),) * 2,
}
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
    factor, name = _rise_unit() if unit == KELVIN else user_unit(value if like is None else like, unit)
    return f"{number(value * factor, digits)}\N{NBSP}{name}"


def stress(value: float) -> str:
    return quantity(value, "MPa", like=USUAL_STRESS)


def vector(values: Sequence[float], unit: str, like: float | None = None) -> str:
    """Its components, with the decimals of the largest, so that round-off shows as 0."""
    size = max(map(abs, values)) if like is None else like
    factor, name = user_unit(size, unit)
    decimals = 3 - math.floor(math.log10(size * factor or 1.0))
    numbers = (number(round(value * factor, decimals) + 0.0, 4) for value in values)
    separator = "; " if QtCore.QLocale().decimalPoint() == "," else ", "
    return f"({separator.join(numbers)})\N{NBSP}{name}"


def temperature_scale() -> tuple[float, float, str]:
    """The user's degrees in a kelvin, their zero in K, and their name. FreeCAD itself knows only K."""
    chosen = preferences().GetInt("TemperatureUnit")
    return _SCALES[chosen - 1] if 0 < chosen <= len(_SCALES) else _SCALES[2 if _is_imperial() else 0]


def _rise_unit() -> tuple[float, str]:
    factor, _, name = temperature_scale()
    return factor, KELVIN if factor == 1 else name


def _is_imperial() -> bool:
    return "Imperial" in FreeCAD.Units.listSchemas()[FreeCAD.Units.getSchema()]


def user_unit(value: float, unit: str) -> tuple[float, str]:
    """The factor that converts to the user's unit for a value of this size, and that unit's name."""
    if unit in _OWN_UNITS:
        return _OWN_UNITS[unit][_is_imperial()]
    _, factor, name = as_quantity(float(f"{value or 1.0:.6g}"), unit).getUserPreferred()
    return as_quantity(1, unit).Value / factor, name.replace("^2", "²").replace("^3", "³")


class QuantityField:
    """FreeCAD's own input for a quantity. `unit` is that of `value`, not the one that the user sees."""

    def __init__(self, unit: str, value: float = 0.0, signed: bool = True) -> None:
        self._unit = unit
        self.widget = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
        self.widget.setProperty("unit", as_quantity(1, unit).getUserPreferred()[2])
        self.widget.setProperty("keyboardTracking", True)
        if not signed:
            self.widget.setProperty("minimum", 0.0)
        self.value = value

    @property
    def value(self) -> float:
        raw = FreeCAD.Units.Quantity(self.widget.property("rawValue"), as_quantity(1, self._unit).Unit)
        return float(f"{in_unit(raw, self._unit):.12g}")

    @value.setter
    def value(self, value: float) -> None:
        self.widget.setProperty("rawValue", as_quantity(value, self._unit).Value)

    def on_edited(self, action: Callable[[], None]) -> None:
        self.widget.editingFinished.connect(action)


class FixedUnitField:
    """An input that stays in one of the user's units: that which suits `like`. `value` is in ours.

    FreeCAD's own knows no °C. It also shows a force of zero in mN, and then reads a bare number so.
    """

    def __init__(self, dimension: q.Dimension, value: float, like: float) -> None:
        is_thermal, self._zero = dimension.unit == KELVIN, 0.0
        self._factor, self.unit = _rise_unit() if is_thermal else user_unit(like, dimension.unit)
        if dimension == q.TEMPERATURE:
            self._factor, self._zero, self.unit = temperature_scale()
        self.widget = QtWidgets.QDoubleSpinBox(suffix=f" {self.unit}", decimals=2 if is_thermal else 3)
        self.widget.setRange(-self._zero * self._factor if dimension == q.TEMPERATURE else -_HUGE, _HUGE)
        self.value = value

    @property
    def value(self) -> float:
        return float(f"{self.widget.value() / self._factor + self._zero:.12g}")

    @value.setter
    def value(self, value: float) -> None:
        self.widget.setValue((value - self._zero) * self._factor)


def field_for(dimension: q.Dimension, value: float) -> QuantityField | FixedUnitField:
    """FreeCAD's own input, if it knows the unit."""
    if dimension.unit == KELVIN or dimension.unit in _OWN_UNITS:
        return FixedUnitField(dimension, value, value)
    return QuantityField(dimension.unit, value)
