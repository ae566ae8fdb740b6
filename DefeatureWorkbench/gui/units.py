"""Numbers in the user's units, with the user's decimal separator."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.fem.members import in_unit
from ..report import figures
from .qt import QtCore


def localised(text: str) -> str:
    """Takes a text of numbers as the reports write them."""
    return text.replace(".", QtCore.QLocale().decimalPoint()).replace(" ", "\N{NBSP}")


def number(value: float, digits: int = 3) -> str:
    return localised(figures.number(value, digits))


def percent(share: float | None, signed: bool = False) -> str:
    return localised(figures.percent(share, signed))


def quantity(value: float, unit: str, digits: int = 3, like: float | None = None) -> str:
    """To significant digits, since FreeCAD's fixed decimals would show a small value as zero.

    Values that are read together share the unit that suits `like`.
    """
    factor, name = user_unit(value if like is None else like, unit)
    return f"{number(value * factor, digits)}\N{NBSP}{name}"


def user_unit(value: float, unit: str) -> tuple[float, str]:
    """The factor that converts to the user's unit for a value of this size, and that unit's name."""
    _, factor, name = _amount(value or 1.0, unit).getUserPreferred()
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


def _amount(value: float, unit: str) -> Any:
    return FreeCAD.Units.Quantity(f"1 {unit}") * value
