"""Adds a support or a load on the selected faces."""

from collections.abc import Iterator

import FreeCADGui

from ...document.fem.conditions import Offer
from ...document.fem.kinds import OFFERS
from ...document.parts.references import global_shape
from ...document.study.inputs import part_of
from ...model.conditions.base import Entry
from ..qt import QtWidgets, translate
from ..units import KELVIN, FixedUnitField, QuantityField
from ..widgets import Dropdown, button, column, form, row
from .driver import Driver
from .picking import picked_faces
from .vector_field import VectorField

_Field = QuantityField | FixedUnitField | VectorField


class ConditionForm(QtWidgets.QWidget):
    """A choice of the kind to add, with a field for each of its values."""

    def __init__(self, driver: Driver, selection: QtWidgets.QWidget) -> None:
        super().__init__()
        self._driver = driver
        self.kind = Dropdown(translate("Defeature", "The kind of support or load to add"))
        self.kind.chosen.connect(self.choose)
        self.add = button("", self._add, translate("Defeature", "Add it to the FEM analysis"))
        self.fields: dict[str, list[_Field]] = {}
        self._forms = {kind: self._form(offer) for kind, offer in OFFERS.items()}
        title = QtWidgets.QLabel(translate("Defeature", "New"))
        column(
            self,
            row(title, self.kind, self.add, stretch=self.kind),
            *self._forms.values(),
            selection,
            margin=0,
        )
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
        titles = [translate("Defeature", entry.title or offer.title) for entry in offer.entries.values()]
        fields = [_field(*each, offer.on_faces) for each in zip(titles, offer.entries.values(), strict=True)]
        self.fields[offer.name], made = fields, QtWidgets.QWidget()
        plain = [
            (title, each.widget)
            for title, each in zip(titles, fields, strict=True)
            if not isinstance(each, VectorField)
        ]
        column(
            made,
            *[form(*plain)] * bool(plain),
            *(each for each in fields if isinstance(each, VectorField)),
            margin=0,
        )
        return made

    def _values(self, kind: str, faces: list[str]) -> Iterator[float]:
        for field in self.fields[kind]:
            if isinstance(field, VectorField):
                yield from field.vector(global_shape(part_of(self._driver.object)), faces)
            else:
                yield field.value

    def _add(self) -> None:
        kind = self.kind.value
        with self._driver.reporting():
            faces = picked_faces(self._driver) if OFFERS[kind].on_faces else []
            if self._driver.call("add_condition", kind, faces, *self._values(kind, faces)):
                FreeCADGui.Selection.clearSelection()
                self.choose(OFFERS[kind].then or kind)


def _field(title: str, entry: Entry, on_faces: bool) -> _Field:
    unit = entry.dimension.unit
    if entry.is_vector:
        return VectorField(title, unit, entry.default, on_faces)
    return (
        FixedUnitField(unit, entry.default, entry.default)
        if unit == KELVIN
        else QuantityField(unit, entry.default)
    )
