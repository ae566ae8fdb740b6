"""The faces, edges or vertices that the user picks in the 3D view."""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import FreeCADGui

from ...document.parts.references import global_shape, sort_of
from ...document.study.inputs import part_of
from ...model.errors import InputError
from ..qt import QT_TRANSLATE_NOOP, QtCore, QtWidgets, translate
from ..view.camera import Viewport
from ..widgets import text_label
from .driver import Driver
from .like_faces import LikeFaces
from .selection import SORTS, select_too, selected_on_part

_MOST_NAMED = 2
_PINPOINT = 0.5  # pixels; with FreeCAD's usual reach, a small hole is all edges
_COUNTED = {
    "Solid": QT_TRANSLATE_NOOP("Defeature", "{} solids"),
    "Face": QT_TRANSLATE_NOOP("Defeature", "{} faces"),
    "Edge": QT_TRANSLATE_NOOP("Defeature", "{} edges"),
    "Vertex": QT_TRANSLATE_NOOP("Defeature", "{} vertices"),
}
_FIRST_CLICK = {
    "Face": QT_TRANSLATE_NOOP(
        "Defeature", "First click the faces on '{}' in the 3D view. Hold Ctrl for several."
    ),
    "Edge": QT_TRANSLATE_NOOP(
        "Defeature", "First click the edges on '{}' in the 3D view. Hold Ctrl for several."
    ),
    "Vertex": QT_TRANSLATE_NOOP(
        "Defeature", "First click the vertices on '{}' in the 3D view. Hold Ctrl for several."
    ),
}


def picked_faces(driver: Driver) -> list[str]:
    """On a planar part, edges."""
    return _picked(driver, _boundary_sort(part_of(driver.object)))


def _picked(driver: Driver, sort: str) -> list[str]:
    if names := [name for name in selected_on_part(driver) if sort_of(name) == sort]:
        return names
    raise InputError(translate("Defeature", _FIRST_CLICK[sort]).format(part_of(driver.object).Label))


def _boundary_sort(part: Any) -> str:
    shape = global_shape(part)
    return "Face" if shape.isNull() or shape.Solids or shape.findPlane() is None else "Edge"


def faces_named(driver: Driver, text: str) -> list[str]:
    """The part's faces in a message, or else its solids, less the openings that are picked already."""
    study, sort = driver.object, "Face" if re.search(r"\bFace\d", text) else "Solid"
    count = global_shape(study.Part).countElement(sort) if study.Part else 0
    named = (f"{sort}{number}" for number in re.findall(rf"\b{sort}(\d+)", text) if 0 < int(number) <= count)
    return [name for name in named if name not in (study.Ports[1] if study.Ports else ())]


def face_summary(names: Sequence[str]) -> str:
    """Of faces, or of other elements."""
    if len(names) > _MOST_NAMED:
        return translate("Defeature", _COUNTED.get(sort_of(names[0]), _COUNTED["Face"])).format(len(names))
    return ", ".join(names)


class Picking(QtCore.QObject):
    """While it is active, a click in the 3D view takes one sort of element, and nothing else.

    FreeCAD calls `allow`, and the methods whose names end in `Selection`.
    """

    changed = QtCore.Signal()

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self.sorts: Sequence[str] = SORTS  # the part's. The first, that of its boundary, is the usual one
        self.sort = "Face"
        self._is_active, self._is_gated = False, True
        self._reach: tuple[Any, float] | None = None  # a view, with its own radius
        self._like: tuple[Any, LikeFaces] | None = None  # for a shape
        self._timer = QtCore.QTimer(self, singleShot=True, interval=0)  # one update for many faces
        self._timer.timeout.connect(self.changed)

    @property
    def names(self) -> list[str]:
        selected = selected_on_part(self._driver) if self._driver.object.Part else []
        return [name for name in selected if sort_of(name) == self.sort]

    def picked(self) -> list[str]:
        """As `names`, but it raises InputError if nothing is selected."""
        return _picked(self._driver, self.sort)

    def take_only(self, sort: str | None) -> None:
        """None is the usual sort."""
        if (sort := sort or self.sorts[0]) != self.sort:
            self.sort = sort
            if self._is_active:
                FreeCADGui.Selection.clearSelection()
                self._set_reach(is_pinpoint=sort == "Face")
                self._timer.start()

    @contextlib.contextmanager
    def ungated(self) -> Iterator[None]:
        """Lets the panel itself select elements of any sort."""
        self._is_gated = False
        try:
            yield
        finally:
            self._is_gated = True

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
        if self.sort != self.sorts[0] or not (faces := self.names):
            return []
        shape = global_shape(self._driver.object.Part)
        if self._like is None or not self._like[0].isPartner(shape):
            self._like = shape, LikeFaces(shape, self.sort)
        return self._like[1].more_like(faces)

    def select_like(self) -> None:
        if new := sorted(set().union(*self.more_like_these()).difference(self.names)):
            select_too(self._driver, new)

    def allow(self, _doc: Any, _obj: Any, path: str | None) -> bool:
        element = (path or "").rpartition(".")[2]
        return element.startswith(self.sort) or not (self._is_gated and element.startswith(SORTS))

    def addSelection(self, *_what: object) -> None:
        self._timer.start()

    removeSelection = setSelection = clearSelection = addSelection

    def _take_hold(self) -> None:
        self.sort = _boundary_sort(self._driver.object.Part)
        self.sorts = SORTS[SORTS.index(self.sort) :]
        FreeCADGui.Selection.addSelectionGate(self)
        FreeCADGui.Selection.addObserver(self)
        self._set_reach(is_pinpoint=self.sort == "Face")
        self._timer.start()

    def _let_go(self) -> None:
        self._timer.stop()
        FreeCADGui.Selection.removeSelectionGate()
        FreeCADGui.Selection.removeObserver(self)
        self._set_reach(is_pinpoint=False)

    def _set_reach(self, is_pinpoint: bool) -> None:
        if self._reach is not None:
            with contextlib.suppress(RuntimeError):  # its window has closed
                self._reach[0].getViewer().setPickRadius(self._reach[1])
        self._reach = None
        if is_pinpoint and (viewport := Viewport.active()):
            viewer = viewport.view.getViewer()
            self._reach = viewport.view, viewer.getPickRadius()
            viewer.setPickRadius(_PINPOINT)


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
        faces, alike = self._picking.names, self._picking.more_like_these()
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
