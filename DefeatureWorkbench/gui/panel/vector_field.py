"""The input of a load that has a direction."""

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ...model.errors import InputError
from ..qt import QtWidgets, translate
from ..units import FixedUnitField, QuantityField
from ..widgets import Dropdown, column, form

_AXES = {
    "−Z": (0, 0, -1),
    "+Z": (0, 0, 1),
    "−Y": (0, -1, 0),
    "+Y": (0, 1, 0),
    "−X": (-1, 0, 0),
    "+X": (1, 0, 0),
}
_INTO, _OUT_OF, _COMPONENTS = "into", "out of", "components"
_PARALLEL = 1e-6


class VectorField(QtWidgets.QWidget):
    """A size along an axis or the faces' normal, or else three components."""

    def __init__(self, title: str, unit: str, default: float, on_faces: bool) -> None:
        super().__init__()
        self.amount = QuantityField(unit, default)
        self.components = [FixedUnitField(unit, 0.0, default) for _ in "XYZ"]
        self.direction = Dropdown(translate("Defeature", "The axes are the global ones, as in the 3D view"))
        normals = [
            (translate("Defeature", "Into the face"), _INTO),
            (translate("Defeature", "Out of the face"), _OUT_OF),
        ]
        others = [*normals * on_faces, (translate("Defeature", "By components"), _COMPONENTS)]
        self.direction.offer([*_AXES.items(), *others], None)
        self.direction.chosen.connect(self._choose)
        self._axis = _AXES["−Z"]  # the last that was chosen
        self._whole = form((title, self.amount.widget))
        self._parts = form(*((name, each.widget) for name, each in zip("XYZ", self.components, strict=True)))
        column(
            self,
            self._whole,
            form((translate("Defeature", "Direction"), self.direction)),
            self._parts,
            margin=0,
        )
        self._parts.hide()

    def vector(self, shape: Any, faces: Sequence[str]) -> list[float]:
        """For these faces of the part's shape."""
        way = self.direction.value
        if way == _COMPONENTS:
            return [each.value for each in self.components]
        if way in (_INTO, _OUT_OF):
            way = _normal(shape, faces) * (-1 if way == _INTO else 1)
        return [self.amount.value * round(each, 12) + 0.0 for each in way]  # which turns -0.0 into 0.0

    def _choose(self, way: Any) -> None:
        if way == _COMPONENTS and self._parts.isHidden():
            for field, share in zip(self.components, self._axis, strict=True):
                field.value = self.amount.value * share + 0.0
        self._axis = way if way in _AXES.values() else self._axis
        self._whole.setVisible(way != _COMPONENTS)
        self._parts.setVisible(way == _COMPONENTS)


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
