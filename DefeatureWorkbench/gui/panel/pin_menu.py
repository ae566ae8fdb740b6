"""Pins the features that are selected in the table."""

from ...document.study.editing import transaction
from ...document.study.pins import FeatureName, find_features, shown_pins
from ...model.pins import Choice, targets
from ...model.result import Result
from ..qt import QtWidgets, translate
from .driver import Driver
from .feature_table import FeatureTable, Row


class PinMenu(QtWidgets.QMenu):
    """The menu that pins or unpins the features that are selected in the table."""

    def __init__(self, driver: Driver, table: FeatureTable) -> None:
        super().__init__(table)
        self._driver, self._table = driver, table
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        result = self._driver.provider.result
        if result is None:
            return
        names = [_name(result, row) for row in self._table.selectedItems()]
        self._offer(translate("Defeature", "Always keep"), names, "keep")
        self._offer(translate("Defeature", "Always remove"), names, "remove")
        self._offer(translate("Defeature", "Unpin"), names, None)
        pins = shown_pins(self._driver.object)
        held = zip(pins, targets(pins, result.all_features), strict=True)
        if lost := [pin.label or pin.group for pin, features in held if not features]:
            self._offer(translate("Defeature", "Drop the pins that match nothing"), list(lost), None)

    def _offer(self, text: str, names: list[FeatureName], choice: Choice | None) -> None:
        action = self.addAction(text)
        action.setEnabled(bool(names))
        action.triggered.connect(lambda: self._pin(names, choice))

    def _pin(self, names: list[FeatureName], choice: Choice | None) -> None:
        with transaction(self._driver.object.Document, "Pin feature"):
            for name in names:
                self._driver.call("pin", name, choice)


def _name(result: Result, row: Row) -> FeatureName:
    """A label reads better in a macro than an id, and lasts longer."""
    first, *others = row.features
    if others:
        return first.group
    return first.label if find_features(result, first.label) == [first] else first.id
