"""The input of a point or an axis, which starts from what is selected."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from ...document.parts.matching import size_of
from ...model.conditions.base import Entry
from ..qt import QtCore, QtWidgets, translate
from ..units import FixedUnitField
from ..widgets import column, let_shrink, row, title_label

_ROUND = (Part.Cylinder, Part.Cone, Part.Toroid, Part.Circle)
_USUAL_LENGTH = 10.0  # mm


class SuggestedFrame(NamedTuple):
    """What some elements of a part suggest for a condition's points and axes."""

    centre: Vector
    axis: Vector
    on_axis: Vector  # the point of that axis that is nearest to the centre

    @property
    def across(self) -> Vector:
        """At right angles to the axis, and level."""
        level = Vector(0, 0, 1).cross(self.axis)
        return level.normalize() if level.Length > 1e-9 else Vector(1, 0, 0)


def frame_of(shape: Any, names: Sequence[str]) -> SuggestedFrame:
    """With the axis of the largest round element, or else a flat one's normal. With none, of all faces."""
    elements = sorted([shape.getElement(name) for name in names] or shape.Faces, key=size_of, reverse=True)
    moments = (size_of(each) * getattr(each, "CenterOfMass", each.BoundBox.Center) for each in elements)
    centre = sum(moments, Vector()) / (sum(map(size_of, elements)) or 1.0)
    geometries = list(map(_geometry, elements))
    if found := next((each for each in geometries if isinstance(each, _ROUND)), None):
        axis = found.Axis * (1 if max(found.Axis, key=abs) > 0 else -1)
        return SuggestedFrame(centre, axis, found.Center + axis * (centre - found.Center).dot(axis))
    is_flat = names and isinstance(geometries[0], Part.Plane)
    return SuggestedFrame(centre, elements[0].normalAt(0, 0) if is_flat else Vector(0, 0, 1), centre)


def _geometry(element: Any) -> Any:
    try:
        return getattr(element, "Surface", None) or getattr(element, "Curve", None)
    except TypeError:  # FreeCAD has no class for it
        return None


class FrameField(QtWidgets.QWidget):
    """Three coordinates. They follow the selection until the user types in one."""

    def __init__(self, title: str, entry: Entry, role: str) -> None:
        """`role` is the attribute of a SuggestedFrame that it follows."""
        super().__init__(
            toolTip=translate("Defeature", "X, Y and Z. They follow the selection until you type")
        )
        self._role = role
        self._exact: list[float] | None = [0.0] * 3  # as followed; the fields round them
        self.components = [FixedUnitField(entry.dimension, 0.0, _USUAL_LENGTH) for _ in "XYZ"]
        for field in self.components:
            field.widget.setSuffix("")
            field.widget.setButtonSymbols(QtWidgets.QAbstractSpinBox.NoButtons)
            let_shrink(field.widget)
            field.widget.valueChanged.connect(lambda: setattr(self, "_exact", None))
        line = row(title_label(title), *(field.widget for field in self.components))
        if unit := self.components[0].unit:
            line.layout().addWidget(QtWidgets.QLabel(unit))
        for index in (1, 2, 3):
            line.layout().setStretch(index, 1)
        column(self, line, margin=0)

    def follow(self, frame: SuggestedFrame, is_fresh: bool = False) -> None:
        """A fresh form forgets what was typed."""
        if self._exact is None and not is_fresh:
            return
        self._exact = [round(each, 9) + 0.0 for each in getattr(frame, self._role)]
        for field, value in zip(self.components, self._exact, strict=True):
            with QtCore.QSignalBlocker(field.widget):
                field.value = value

    def vector(self, *_selection: Any) -> list[float]:
        return self._exact or [field.value for field in self.components]
