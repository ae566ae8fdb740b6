"""Adds a support or a load on the selected faces."""

from dataclasses import dataclass

import FreeCADGui

from ...document.study.loads import CONDITIONS
from ..qt import QT_TRANSLATE_NOOP, QtWidgets, translate
from ..units import QuantityField
from ..widgets import Dropdown, button, column, form, row
from .driver import Driver
from .picking import picked_faces


@dataclass(frozen=True)
class Field:
    title: str
    unit: str  # the API's
    default: float = 0.0


_FORCE = QT_TRANSLATE_NOOP("Defeature", "Force")
_PRESSURE = QT_TRANSLATE_NOOP("Defeature", "Pressure")
_TEMPERATURE = QT_TRANSLATE_NOOP("Defeature", "Temperature")
_FLUX = QT_TRANSLATE_NOOP("Defeature", "Heat flux")
_ROOM = 293.15  # K
# Each entry's title, the API's name for it, and its values.
_ENTRIES: tuple[tuple[str, str, tuple[Field, ...]], ...] = (
    (QT_TRANSLATE_NOOP("Defeature", "Fixed support"), "fixed", ()),
    (_FORCE, "force", (Field(_FORCE, "N", 100),)),
    (_PRESSURE, "pressure", (Field(_PRESSURE, "MPa", 1),)),
    (QT_TRANSLATE_NOOP("Defeature", "Own weight"), "weight", ()),
    (_TEMPERATURE, "temperature", (Field(_TEMPERATURE, "K", _ROOM),)),
    (_FLUX, "flux", (Field(_FLUX, "mW/mm^2", 1),)),
    (
        QT_TRANSLATE_NOOP("Defeature", "Convection"),
        "convection",
        (
            Field(QT_TRANSLATE_NOOP("Defeature", "Film coefficient"), "mW/mm^2/K", 0.025),
            Field(QT_TRANSLATE_NOOP("Defeature", "Ambient"), "K", _ROOM),
        ),
    ),
    (
        QT_TRANSLATE_NOOP("Defeature", "Body heat"),
        "body_heat",
        (Field(QT_TRANSLATE_NOOP("Defeature", "Power"), "mW", 1000),),
    ),
    (
        QT_TRANSLATE_NOOP("Defeature", "Flow inlet"),
        "inflow",
        (Field(QT_TRANSLATE_NOOP("Defeature", "Speed"), "mm/s", 1),),
    ),
    (QT_TRANSLATE_NOOP("Defeature", "Flow outlet"), "outlet", (Field(_PRESSURE, "MPa"),)),
)
_DIRECTIONS = {
    "−Z": (0, 0, -1),
    "+Z": (0, 0, 1),
    "−Y": (0, -1, 0),
    "+Y": (0, 1, 0),
    "−X": (-1, 0, 0),
    "+X": (1, 0, 0),
}
_USUAL_NEXT = {"fixed": "force", "inflow": "outlet"}


class ConditionForm(QtWidgets.QWidget):
    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self.kind = Dropdown(translate("Defeature", "The kind of support or load to add"))
        self.kind.chosen.connect(self.choose)
        self.add = button("", self._add, translate("Defeature", "Add it to the FEM analysis"))
        self.fields: dict[str, list[QuantityField]] = {}
        self._forms: dict[str, QtWidgets.QWidget] = {}
        for _, kind, fields in _ENTRIES:
            self.fields[kind] = [QuantityField(field.unit, field.default) for field in fields]
            titles = (translate("Defeature", field.title) for field in fields)
            self._forms[kind] = form(*zip(titles, (each.widget for each in self.fields[kind]), strict=True))
        self.direction = Dropdown(translate("Defeature", "For another direction, add the force and edit it"))
        self.direction.offer(_DIRECTIONS.items(), None)
        self._forms["force"].layout().addRow(translate("Defeature", "Direction"), self.direction)
        title = QtWidgets.QLabel(translate("Defeature", "New"))
        column(self, row(title, self.kind, self.add, stretch=self.kind), *self._forms.values(), margin=0)
        self.choose("inflow" if driver.object.Ports else "fixed")

    def choose(self, kind: str) -> None:
        self.kind.offer([(translate("Defeature", title), name) for title, name, _ in _ENTRIES], kind)
        for name, widget in self._forms.items():
            widget.setVisible(name == kind and bool(self.fields[name]))
        on_faces = CONDITIONS[kind].on_faces
        self.add.setText(
            translate("Defeature", "Add to faces") if on_faces else translate("Defeature", "Add")
        )

    def _add(self) -> None:
        kind = self.kind.value
        values = [field.value for field in self.fields[kind]]
        if kind == "force":
            values = [values[0] * component + 0.0 for component in self.direction.value]
        with self._driver.reporting():
            faces = picked_faces(self._driver) if CONDITIONS[kind].on_faces else []
            if self._driver.call("add_condition", kind, faces, *values):
                FreeCADGui.Selection.clearSelection()
                self.choose(_USUAL_NEXT.get(kind, kind))
