"""Adds a support or a load on what is selected."""

from collections.abc import Iterator

import FreeCADGui

from ...document.fem.conditions import Offer
from ...document.fem.kinds import OFFERS
from ...document.parts.references import global_shape
from ...document.study.inputs import part_of
from ..qt import QT_TRANSLATE_NOOP, QtWidgets, translate
from ..units import FixedUnitField, QuantityField
from ..widgets import Dropdown, button, column, form, row, title_label
from .driver import Driver
from .frame_field import FrameField, frame_of
from .offers import InputField, fields_of, listed_offers
from .picking import Picking, SelectionLine
from .solid_choice import SolidChoice

_SORTS = {
    "Face": (QT_TRANSLATE_NOOP("Defeature", "Faces"), QT_TRANSLATE_NOOP("Defeature", "Add to faces")),
    "Edge": (QT_TRANSLATE_NOOP("Defeature", "Edges"), QT_TRANSLATE_NOOP("Defeature", "Add to edges")),
    "Vertex": (QT_TRANSLATE_NOOP("Defeature", "Vertices"), QT_TRANSLATE_NOOP("Defeature", "Add to vertices")),
}


class ConditionForm(QtWidgets.QWidget):
    """A choice of the kind to add, with a field for each of its values."""

    def __init__(self, driver: Driver, picking: Picking, selection: SelectionLine) -> None:
        super().__init__()
        self._driver, self._picking = driver, picking
        self.kind = Dropdown(translate("Defeature", "The kind of support or load to add"))
        self.kind.setMaxVisibleItems(2 * len(OFFERS))
        self.kind.chosen.connect(self.choose)
        self.add = button("", self._add, translate("Defeature", "Add it to the FEM analysis"))
        self.sort = Dropdown(translate("Defeature", "What a click in the 3D view takes"))
        self.sort.setMinimumContentsLength(0)  # the selection beside it needs the room
        self.sort.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
        self.sort.chosen.connect(picking.take_only)
        self.solids = SolidChoice(driver, picking)
        self._solids_row = form((translate("Defeature", "In"), self.solids))
        self.fields: dict[str, list[InputField]] = {}
        self._forms = {kind: self._form(offer) for kind, offer in OFFERS.items()}
        title = title_label(translate("Defeature", "New"))
        column(
            self,
            row(title, self.kind, self.add, stretch=self.kind),
            *self._forms.values(),
            self._solids_row,
            row(self.sort, selection, stretch=selection),
            margin=0,
        )
        picking.changed.connect(self._follow_selection)
        self.choose("inflow" if driver.object.Ports else "fixed")

    def choose(self, kind: str) -> None:
        self.kind.offer(listed_offers(), kind)
        for name, widget in self._forms.items():
            widget.setVisible(name == kind and bool(self.fields[name]))
        if OFFERS[kind].acts_on != "any":
            self._picking.take_only(None)
        self.refresh()
        self._follow_selection(is_fresh=True)

    def refresh(self) -> None:
        has_several = self.solids.refresh(translate("Defeature", "The whole part"))
        self._solids_row.setVisible(has_several and OFFERS[self.kind.value].acts_on == "solids")

    def _follow_selection(self, is_fresh: bool = False) -> None:
        offer, picking = OFFERS[self.kind.value], self._picking
        self.sort.offer(
            [(translate("Defeature", _SORTS[each][0]), each) for each in picking.sorts], picking.sort
        )
        self.sort.setVisible(offer.acts_on == "any")
        text = _SORTS[picking.sort][1] if offer.on_faces else QT_TRANSLATE_NOOP("Defeature", "Add")
        self.add.setText(translate("Defeature", text))
        followers = [field for field in self.fields[offer.name] if isinstance(field, FrameField)]
        if followers and (part := self._driver.object.Part) and (shape := global_shape(part)).Faces:
            frame = frame_of(shape, picking.names)
            for field in followers:
                field.follow(frame, is_fresh)

    def _form(self, offer: Offer) -> QtWidgets.QWidget:
        titled, made = list(fields_of(offer)), QtWidgets.QWidget()
        self.fields[offer.name] = [field for _, field in titled]
        plain = [(title, each.widget) for title, each in titled if not isinstance(each, QtWidgets.QWidget)]
        vectors = (each for _, each in titled if isinstance(each, QtWidgets.QWidget))
        column(made, *[form(*plain)] * bool(plain), *vectors, margin=0)
        return made

    def _values(self, kind: str, names: list[str]) -> Iterator[float | None]:
        for field in self.fields[kind]:
            if isinstance(field, QuantityField | FixedUnitField):
                yield field.value
            else:
                yield from field.vector(global_shape(part_of(self._driver.object)), names)

    def _add(self) -> None:
        offer = OFFERS[self.kind.value]
        self._follow_selection()
        with self._driver.reporting():
            names = self._picking.picked() if offer.on_faces else []
            names = self.solids.names() if offer.acts_on == "solids" else names
            if self._driver.call("add_condition", offer.name, names, *self._values(offer.name, names)):
                FreeCADGui.Selection.clearSelection()
                self._picking.take_only(None)
                self.choose(offer.then or offer.name)
