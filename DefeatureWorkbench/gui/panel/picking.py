"""The faces that the user has selected in the 3D view."""

import contextlib
import re
from collections.abc import Callable, Sequence
from typing import Any

import FreeCADGui

from ...document.parts.references import global_shape
from ...document.study.inputs import part_of
from ...model.errors import InputError
from ..qt import QtCore, QtWidgets, translate
from ..view.camera import Viewport
from ..widgets import text_label
from .driver import Driver
from .like_faces import LikeFaces

_MOST_NAMED = 2
_PINPOINT = 0.5  # pixels; with FreeCAD's usual reach, a small hole is all edges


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
    if faces := selected_elements(*_holders(driver)):
        return faces
    message = translate("Defeature", "First click the faces on '{}' in the 3D view. Hold Ctrl for several.")
    raise InputError(message.format(part_of(driver.object).Label))


def _holders(driver: Driver) -> list[Any]:
    """The objects that have the part's faces."""
    part = part_of(driver.object)
    source = part.getLinkedObject()
    holders = [part, source, getattr(source, "Tip", None)]  # a click on a Body lands on its last step
    return [*holders, driver.object.FeatureView] if stands_for_part(driver) else holders


def faces_named(driver: Driver, text: str) -> list[str]:
    """Those of the part in a message, less the openings that the user has picked already."""
    study = driver.object
    count = global_shape(study.Part).countElement("Face") if study.Part else 0
    named = (f"Face{number}" for number in re.findall(r"\bFace(\d+)", text) if int(number) <= count)
    return [name for name in named if name not in (study.Ports[1] if study.Ports else ())]


def face_summary(faces: Sequence[str]) -> str:
    if len(faces) > _MOST_NAMED:
        return translate("Defeature", "{} faces").format(len(faces))
    return ", ".join(faces)


class Picking(QtCore.QObject):
    """While it is active, a click in the 3D view takes a face, or on a planar part an edge, and nothing else.

    FreeCAD calls `allow`, and the methods whose names end in `Selection`.
    """

    changed = QtCore.Signal()

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self._kind = "Face"
        self._is_active = False
        self._reach: tuple[Any, float] | None = None  # a view, with its own radius
        self._like: tuple[Any, LikeFaces] | None = None  # for a shape
        self._timer = QtCore.QTimer(self, singleShot=True, interval=0)  # one update for many faces
        self._timer.timeout.connect(self.changed)

    @property
    def faces(self) -> list[str]:
        return selected_elements(*_holders(self._driver)) if self._driver.object.Part else []

    def set_active(self, is_wanted: bool) -> None:
        if is_wanted == self._is_active or (is_wanted and self._driver.object.Part is None):
            return
        self._is_active = is_wanted
        if is_wanted:
            self._take_hold()
        else:
            self._let_go()

    def more_like_these(self) -> list[list[str]]:
        """The selected faces and their copies, hole by hole. Empty if that would add none."""
        if not (faces := self.faces):
            return []
        shape = global_shape(self._driver.object.Part)
        if self._like is None or not self._like[0].isPartner(shape):
            self._like = shape, LikeFaces(shape, self._kind)
        return self._like[1].more_like(faces)

    def select_like(self) -> None:
        """On the object, and by the path, that the user has clicked."""
        new = sorted(set().union(*self.more_like_these()).difference(self.faces))
        holders = _holders(self._driver)
        for selection in FreeCADGui.Selection.getSelectionEx("", 0):
            for path in selection.SubElementNames:
                route = _route(path)
                if new and (selection.Object.getSubObject(route, retType=1) or selection.Object) in holders:
                    FreeCADGui.Selection.addSelection(selection.Object, [route + face for face in new])
                    return

    def allow(self, _doc: Any, _obj: Any, path: str | None) -> bool:
        element = (path or "").rpartition(".")[2]
        return element.startswith(self._kind) or not element.startswith(("Face", "Edge", "Vertex"))

    def addSelection(self, *_what: object) -> None:
        self._timer.start()

    removeSelection = setSelection = clearSelection = addSelection

    def _take_hold(self) -> None:
        shape = global_shape(self._driver.object.Part)
        self._kind = "Face" if shape.isNull() or shape.Solids or shape.findPlane() is None else "Edge"
        FreeCADGui.Selection.addSelectionGate(self)
        FreeCADGui.Selection.addObserver(self)
        if self._kind == "Face" and (viewport := Viewport.active()):
            viewer = viewport.view.getViewer()
            self._reach = viewport.view, viewer.getPickRadius()
            viewer.setPickRadius(_PINPOINT)
        self._timer.start()

    def _let_go(self) -> None:
        self._timer.stop()
        FreeCADGui.Selection.removeSelectionGate()
        FreeCADGui.Selection.removeObserver(self)
        if self._reach is not None:
            with contextlib.suppress(RuntimeError):  # its window has closed
                self._reach[0].getViewer().setPickRadius(self._reach[1])
        self._reach = None


def _route(path: str) -> str:
    """`Pad.` of `Pad.;g1;SKT.Face3`: the objects on the way to an element."""
    return "".join(f"{name}." for name in path.split(".")[:-1] if not name.startswith(";"))


class SelectionLine(QtWidgets.QWidget):
    """Says which faces are selected, and offers to take their copies too."""

    def __init__(self, picking: Picking, prompt: str = "") -> None:
        super().__init__()
        self._picking, self._prompt = picking, prompt
        self.summary = text_label()
        self.more = QtWidgets.QToolButton(
            toolTip=translate(
                "Defeature", "Also select the other holes of the pattern, or the faces of the same shape"
            )
        )
        self.more.clicked.connect(lambda: picking.select_like())
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.summary, 1)
        layout.addWidget(self.more)
        self.setMinimumHeight(self.more.sizeHint().height())  # or the page would jump at each click
        picking.changed.connect(self.refresh)

    def refresh(self) -> None:
        faces, alike = self._picking.faces, self._picking.more_like_these()
        selected = translate("Defeature", "Selected: {}").format(face_summary(faces))
        self.summary.setText(selected if faces else self._prompt)
        whole, several = (
            translate("Defeature", "Select the whole hole"),
            translate("Defeature", "Select all {} alike"),
        )
        self.more.setText(several.format(len(alike)) if len(alike) > 1 else whole)
        self.more.setVisible(bool(alike))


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
