"""The faces that the user has selected in the 3D view."""

from collections.abc import Callable, Sequence
from typing import Any

import FreeCADGui

from ...document.study.inputs import part_of
from ...model.errors import InputError
from ..qt import QtWidgets, translate
from ..widgets import text_label
from .driver import Driver

_MOST_NAMED = 2


def selected_elements(*objects: Any) -> list[str]:
    """The faces and edges that are selected on these objects."""
    return [
        name
        for selection in FreeCADGui.Selection.getSelectionEx()
        if selection.Object in objects
        for name in selection.SubElementNames
        if name.startswith(("Face", "Edge"))
    ]


def stands_for_part(driver: Driver) -> bool:
    """Whether the coloured features have the faces that the part has now."""
    result = driver.provider.result
    return result is not None and result.fluid is None and "part" not in driver.provider.outdated


def picked_faces(driver: Driver) -> list[str]:
    part = part_of(driver.object)
    source = part.getLinkedObject()
    holders = [part, source, getattr(source, "Tip", None)]  # a click on a Body lands on its last step
    if stands_for_part(driver):
        holders.append(driver.object.FeatureView)
    if faces := selected_elements(*holders):
        return faces
    message = translate("Defeature", "First click the faces on '{}' in the 3D view. Hold Ctrl for several.")
    raise InputError(message.format(part.Label))


def face_summary(faces: Sequence[str]) -> str:
    if len(faces) > _MOST_NAMED:
        return translate("Defeature", "{} faces").format(len(faces))
    return ", ".join(faces)


class FacePicker(QtWidgets.QWidget):
    """A field that shows one of the study's lists of faces, and fills it from the selection."""

    def __init__(
        self, driver: Driver, name: str, tip: str, take: Callable[[list[str]], Any], clear: Callable[[], Any]
    ) -> None:
        super().__init__(toolTip=tip)
        self._driver, self._name, self._take = driver, name, take
        self.summary = text_label()
        self.use = QtWidgets.QToolButton(text=translate("Defeature", "Use selection"))
        self.use.clicked.connect(lambda: self._use_selection())
        self.clear = QtWidgets.QToolButton(text="✕", toolTip=translate("Defeature", "Clear"))
        self.clear.clicked.connect(lambda: clear())
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.summary, 1)
        layout.addWidget(self.use)
        layout.addWidget(self.clear)

    @property
    def faces(self) -> list[str]:
        link = getattr(self._driver.object, self._name)
        return list(link[1]) if link else []

    def refresh(self) -> None:
        self.summary.setText(face_summary(self.faces) or translate("Defeature", "None"))
        self.clear.setVisible(bool(self.faces))

    def _use_selection(self) -> None:
        with self._driver.reporting():
            if self._take(picked_faces(self._driver)):
                FreeCADGui.Selection.clearSelection()
