"""Numbers in the user's units, with the user's decimal separator."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.members import in_unit
from ..report import figures
from .qt import QtCore


def localised(text: str) -> str:
    """Takes a text of numbers as the reports write them."""
    locale = QtCore.QLocale()
    omitted = locale.numberOptions() & QtCore.QLocale.OmitGroupSeparator
    marks = {".": locale.decimalPoint(), ",": "" if omitted else locale.groupSeparator(), " ": "\N{NBSP}"}
    return text.translate(str.maketrans(marks))


def number(value: float, digits: int = 3) -> str:
    return localised(figures.number(value, digits))


def percent(share: float | None, signed: bool = False) -> str:
    return localised(figures.percent(share, signed))


def quantity(value: float, unit: str, digits: int = 3) -> str:
    """To significant digits, since FreeCAD's fixed decimals would show a small value as zero."""
    amount = _amount(value, unit)
    _, factor, name = amount.getUserPreferred()
    name = name.replace("^2", "²").replace("^3", "³")
    return f"{number(amount.Value / factor, digits)}\N{NBSP}{name}"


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
