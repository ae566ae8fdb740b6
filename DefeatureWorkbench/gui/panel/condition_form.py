"""Adds a support or a load on the selected faces."""

from collections.abc import Iterator

import FreeCADGui

from ...document.fem.conditions import Offer
from ...document.fem.kinds import OFFERS
from ..qt import QtWidgets, translate
from ..units import QuantityField
from ..widgets import Dropdown, button, column, form, row
from .driver import Driver
from .picking import picked_faces

_DIRECTIONS = {
    "−Z": (0, 0, -1),
    "+Z": (0, 0, 1),
    "−Y": (0, -1, 0),
    "+Y": (0, 1, 0),
    "−X": (-1, 0, 0),
    "+X": (1, 0, 0),
}


class ConditionForm(QtWidgets.QWidget):
    """A choice of the kind to add, with a field for each of its values, and a direction for each vector."""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self.kind = Dropdown(translate("Defeature", "The kind of support or load to add"))
        self.kind.chosen.connect(self.choose)
        self.add = button("", self._add, translate("Defeature", "Add it to the FEM analysis"))
        self.fields: dict[str, list[QuantityField]] = {}
        self.directions: dict[str, list[Dropdown]] = {}
        self._forms = {kind: self._form(offer) for kind, offer in OFFERS.items()}
        title = QtWidgets.QLabel(translate("Defeature", "New"))
        column(self, row(title, self.kind, self.add, stretch=self.kind), *self._forms.values(), margin=0)
        self.choose("inflow" if driver.object.Ports else "fixed")

    def choose(self, kind: str) -> None:
        self.kind.offer([(translate("Defeature", each.title), each.name) for each in OFFERS.values()], kind)
        for name, widget in self._forms.items():
            widget.setVisible(name == kind and bool(self.fields[name]))
        on_faces = OFFERS[kind].on_faces
        self.add.setText(
            translate("Defeature", "Add to faces") if on_faces else translate("Defeature", "Add")
        )

    def _form(self, offer: Offer) -> QtWidgets.QWidget:
        fields, directions, rows = [], [], []
        for entry in offer.entries.values():
            title = translate("Defeature", entry.title or offer.title)
            fields.append(QuantityField(entry.dimension.unit, entry.default))
            rows.append((title, fields[-1].widget))
            if entry.is_vector:
                advice = translate("Defeature", "For another direction, add the {} and edit it")
                directions.append(Dropdown(advice.format(title.lower())))
                directions[-1].offer(_DIRECTIONS.items(), None)
                rows.append((translate("Defeature", "Direction"), directions[-1]))
        self.fields[offer.name], self.directions[offer.name] = fields, directions
        return form(*rows)

    def _values(self, kind: str) -> Iterator[float]:
        directions = iter(self.directions[kind])
        for entry, field in zip(OFFERS[kind].entries.values(), self.fields[kind], strict=True):
            for component in next(directions).value if entry.is_vector else (1,):
                yield field.value * component + 0.0  # which turns -0.0 into 0.0

    def _add(self) -> None:
        kind = self.kind.value
        with self._driver.reporting():
            faces = picked_faces(self._driver) if OFFERS[kind].on_faces else []
            if self._driver.call("add_condition", kind, faces, *self._values(kind)):
                FreeCADGui.Selection.clearSelection()
                self.choose(OFFERS[kind].then or kind)
