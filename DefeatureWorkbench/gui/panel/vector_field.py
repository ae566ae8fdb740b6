"""The input of a load or a motion that has a direction."""

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ...model.conditions.base import Entry
from ...model.errors import InputError
from ..qt import QtWidgets, translate
from ..units import FixedUnitField, field_for
from ..widgets import Dropdown, column, form, let_shrink, row

_AXES = {
    "−Z": (0, 0, -1),
    "+Z": (0, 0, 1),
    "−Y": (0, -1, 0),
    "+Y": (0, 1, 0),
    "−X": (-1, 0, 0),
    "+X": (1, 0, 0),
}
_INTO, _OUT_OF, _COMPONENTS, _LEFT_OUT = "into", "out of", "components", "left out"
_PARALLEL = 1e-6
_LEGIBLE = "0" * 12  # as wide as a number with its unit and the arrows


class Components(QtWidgets.QWidget):
    """Three values, each on its own line, which may be left free if the entry allows that."""

    def __init__(self, entry: Entry, names: Sequence[str], start: Sequence[float | None] = (0, 0, 0)) -> None:
        super().__init__()
        self.components = [FixedUnitField(entry.dimension, 0.0, entry.default) for _ in names]
        self.free = [QtWidgets.QCheckBox(translate("Defeature", "Free")) for _ in names]
        lines = []
        for field, box in zip(self.components, self.free, strict=True):
            box.toggled.connect(field.widget.setDisabled)
            let_shrink(field.widget)
            lines.append(row(field.widget, box, stretch=field.widget))
            box.setVisible(entry.may_be_free)
        column(self, form(*zip(names, lines, strict=True)), margin=0)
        self.fill(start)

    def fill(self, values: Sequence[float | None]) -> None:
        for field, box, value in zip(self.components, self.free, values, strict=True):
            field.value = (value or 0.0) + 0.0
            box.setChecked(value is None)

    def vector(self, *_selection: Any) -> list[float | None]:
        pairs = zip(self.components, self.free, strict=True)
        return [None if box.isChecked() else field.value for field, box in pairs]


class VectorField(QtWidgets.QWidget):
    """A size along an axis or the faces' normal, or else three components. Some may be left out."""

    def __init__(self, title: str, entry: Entry, on_faces: bool) -> None:
        super().__init__()
        self._entry = entry
        self.amount = field_for(entry.dimension, entry.default)
        self.parts = Components(entry, "XYZ")
        self.components = self.parts.components
        self.direction = Dropdown(translate("Defeature", "The axes are the global ones, as in the 3D view"))
        normals = [
            (translate("Defeature", "Into the face"), _INTO),
            (translate("Defeature", "Out of the face"), _OUT_OF),
        ]
        ways = [*_AXES.items(), *normals * on_faces, (translate("Defeature", "By components"), _COMPONENTS)]
        if entry.if_left_out is not None:
            nothing = translate("Defeature", "Free") if entry.may_be_free else translate("Defeature", "None")
            ways.append((nothing, _LEFT_OUT))
        is_idle = entry.if_left_out is not None and (entry.may_be_free or not entry.default)
        self.direction.offer(ways, _LEFT_OUT if is_idle else None)
        self.direction.chosen.connect(self._choose)
        self._axis = _AXES["−Z"]  # the last that was chosen
        let_shrink(self.amount.widget)
        self.amount.widget.setMinimumWidth(self.fontMetrics().horizontalAdvance(_LEGIBLE))
        line = row(self.amount.widget, self.direction, stretch=self.amount.widget)
        column(self, form((title, line)), self.parts, margin=0)
        self._choose(self.direction.value)

    def vector(self, shape: Any, faces: Sequence[str]) -> list[Any]:
        """For these faces of the part's shape."""
        way = self.direction.value
        if way == _LEFT_OUT and isinstance(self._entry.if_left_out, tuple):
            return list(self._entry.if_left_out)
        if way == _COMPONENTS:
            return self.parts.vector()
        if way in (_INTO, _OUT_OF):
            way = _normal(shape, faces) * (-1 if way == _INTO else 1)
        return [self.amount.value * round(each, 12) + 0.0 for each in way]  # which turns -0.0 into 0.0

    def _choose(self, way: Any) -> None:
        if way == _COMPONENTS and self.parts.isHidden():
            self.parts.fill([self.amount.value * share for share in self._axis])
        self._axis = way if way in _AXES.values() else self._axis
        self.amount.widget.setVisible(way not in (_COMPONENTS, _LEFT_OUT))
        self.parts.setVisible(way == _COMPONENTS)


def _normal(shape: Any, faces: Sequence[str]) -> FreeCAD.Vector:
    pieces = [shape.getElement(name) for name in faces]
    normals = [each.normalAt(0, 0) for each in pieces if each.ShapeType == "Face" and each.findPlane()]
    if len(normals) < len(pieces) or any((each - normals[0]).Length > _PARALLEL for each in normals):
        raise InputError(
            translate(
                "Defeature", "These are not flat faces that look one way. Choose an axis, or give components."
            )
        )
    return normals[0]
