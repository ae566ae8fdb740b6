"""All that floats over the 3D view for a study: the legend, the hot spot's marker and the probe."""

import contextlib
import functools
import math
import time
from dataclasses import replace
from typing import Any

import FreeCADGui
import numpy as np

from ...model.sketch import Sketch
from ..qt import Qt, QtCore, QtWidgets, translate
from . import display, scene
from .camera import Viewport
from .legend import Legend, feature_key, sketch_key, solution_key
from .marker import Marker, PointerValue
from .plots import Array
from .sketch import SketchView
from .solution import SolutionView
from .watch import studies_in, watcher

_CLICKS = (
    QtCore.QEvent.MouseButtonPress,
    QtCore.QEvent.MouseButtonRelease,
    QtCore.QEvent.MouseButtonDblClick,
)
_AT_REST = 120  # ms after the camera's last move
_NEXT_READING = 15  # ms
_FRAME, _PERIOD = 40, 1.6  # ms between a mode's pictures, and the seconds of its swing
_CLOSE_UP = 0.35  # of the part's diagonal
_COVERED = 0.03  # likewise


class ViewOverlay(QtCore.QObject):
    """Follows the active 3D view, and the study that shows in it."""

    def __init__(self, area: QtWidgets.QMdiArea) -> None:
        super().__init__(area)
        self._area = area
        self._is_picking = self._is_reading = False
        self.legend, self.marker, self.probe = Legend(area), Marker(area), PointerValue(area)
        self.marker.lower()  # under a task panel that floats over the view
        area.viewport().lower()
        self._solution: SolutionView | None = None  # of the study that shows
        self._is_plotted = False  # or else its features show
        self._spot: Array | None = None
        self._viewport: Viewport | None = None
        self._label, self._pointer = "", QtCore.QPoint()
        self._rested = QtCore.QTimer(self, singleShot=True, interval=_AT_REST)
        self._moved = QtCore.QTimer(self, singleShot=True, interval=_NEXT_READING)
        self.sketch: SketchView | None = None  # while a job runs
        self._sketched = QtCore.QTimer(self, singleShot=True, interval=_FRAME)  # many may come at once
        self._sketched.timeout.connect(self.refresh)
        self._frames = QtCore.QTimer(self, interval=_FRAME)
        self._frames.timeout.connect(lambda: scene.swing(math.cos(2 * math.pi * time.monotonic() / _PERIOD)))
        self._rested.timeout.connect(self._check_cover)
        self._moved.timeout.connect(self._read)
        self.legend.chosen.connect(self._choose)
        self.legend.deformed.connect(self._deform)
        self.legend.sought.connect(self.go_to_spot)
        area.subWindowActivated.connect(lambda: self.refresh())
        watcher.refreshed.connect(self.refresh)
        watcher.leaving.connect(lambda: self._present(None, None))

    def refresh(self) -> None:
        viewport = Viewport.active()
        studies = studies_in(FreeCADGui.ActiveDocument.Document) if viewport else []
        coloured = (
            study
            for study in studies
            if getattr(study.ViewObject.Proxy, "result", None)
            and display.shown(study) in ("features", "solution")
        )
        sketched = self.sketch.study if self.sketch and self.sketch.study in studies else None
        study = None if sketched else next(coloured, None)
        if viewport is not None:
            display.veil_symbols(
                FreeCADGui.ActiveDocument.Document, self._is_picking, self._is_reading, sketched
            )
        self._present(study, viewport if study else None)
        if self.sketch and sketched:
            self.sketch.paint()
            self.legend.present(sketch_key(self.sketch))

    def add_sketch(self, study: Any, sketch: Sketch) -> None:
        if sketch.drawing:
            self.drop_sketch()
            self.sketch = SketchView(study, sketch.drawing)
        if self.sketch:
            self.sketch.add(sketch)
            if sketch.drawing:
                self.sketch.paint()
            if not self._sketched.isActive():
                self._sketched.start()

    def drop_sketch(self) -> None:
        if self.sketch:
            self.sketch.close()
            self.sketch = None
            self._sketched.start()  # not at once, since the document may be closing

    def set_use(self, is_picking: bool, is_reading: bool) -> None:
        """Whether the panel has the user click on faces, or shows a result."""
        if (is_picking, is_reading) != (self._is_picking, self._is_reading):
            self._is_picking, self._is_reading = is_picking, is_reading
            if is_picking:
                self.drop_sketch()
            QtCore.QTimer.singleShot(0, self.refresh)  # the document may be closing

    def go_to_spot(self) -> None:
        if self._viewport and self._solution and self._spot is not None:
            eye = self._solution.side_to_see(self._spot, self._viewport.towards_eye)
            self._viewport.look_at(self._spot, eye, _CLOSE_UP * self._solution.plot.diagonal)

    def eventFilter(self, _widget: Any, event: Any) -> bool:
        kind = event.type()
        if kind == QtCore.QEvent.Paint:
            self._place_marker()
        elif kind in _CLICKS and event.button() == Qt.LeftButton and self._is_on_marker(event.pos()):
            if kind == QtCore.QEvent.MouseButtonRelease:
                self.probe.hide()
                self.go_to_spot()
            return True
        elif kind == QtCore.QEvent.MouseMove and event.buttons() == Qt.NoButton:
            self._pointer = event.pos()
            if not self._moved.isActive():
                self._moved.start()
        elif kind in (QtCore.QEvent.MouseMove, QtCore.QEvent.Leave, QtCore.QEvent.Wheel):
            self._moved.stop()
            self.probe.hide()
        return False

    def _present(self, study: Any, viewport: Viewport | None) -> None:
        if self._viewport is not None:
            with contextlib.suppress(RuntimeError):  # its window has closed
                self._viewport.widget.removeEventFilter(self)
        self._viewport, self._solution, self._spot, self._is_plotted = viewport, None, None, False
        self._frames.stop()
        if viewport is None:
            self.legend.present(None)
            self.probe.hide()
            self.marker.hide()
            return
        viewport.widget.installEventFilter(self)
        provider = study.ViewObject.Proxy
        self._solution = solution = provider.solution
        self._is_plotted = solution is not None and display.shown(study) == "solution"
        if self._is_plotted:
            solution.draw()
            if solution.is_swinging:
                self._frames.start()
        key = (
            solution_key(solution)
            if self._is_plotted
            else feature_key(provider.coloured, bool(provider.preview))
        )
        if provider.outdated:
            key = replace(key, title=translate("Defeature", "{} (out of date)").format(key.title))
        self.legend.present(key, solution if self._is_plotted else None)
        is_marked = self._is_plotted or (
            provider.result.answers and not provider.outdated and not self._is_picking
        )
        if (
            solution
            and is_marked
            and (spot := solution.plot.spot)
            and (self._is_plotted or not solution.plot.is_cut)
        ):
            self._spot = solution.place(spot) if self._is_plotted else np.array(spot.at)
            text = translate("Defeature", "Max {}").format(solution.plot.text(spot.value))
            self._label = f"{text}, {spot.case}" if spot.case else text
        self._place_marker()
        if self.probe.isVisible():
            self._read()

    def _place_marker(self) -> None:
        if self._viewport is None or self._spot is None:
            self.marker.hide()
            return
        widget, pixel = self._viewport.widget, self._viewport.pixel_of(self._spot)
        right = widget.mapTo(self._area, self._viewport.open_area.topRight()).x()
        self.marker.point_at(widget.mapTo(self._area, pixel), self._label, right)
        self.marker.setVisible(widget.rect().contains(pixel))
        self._rested.start()

    def _check_cover(self) -> None:
        if self._viewport and self._solution and self._spot is not None and self.marker.isVisible():
            cover = self._viewport.cover_of(self._spot)
            self.marker.set_covered(cover > _COVERED * self._solution.plot.diagonal)

    def _is_on_marker(self, pixel: QtCore.QPoint) -> bool:
        if self._viewport is None or not self.marker.isVisible():
            return False
        return self.marker.is_hit(self._viewport.widget.mapTo(self._area, pixel))

    def _read(self) -> None:
        if self._viewport is None or self._solution is None:
            return
        text = ""
        if self._is_on_marker(self._pointer):
            text = translate("Defeature", "Click to go there")
        elif self._is_plotted and not self._solution.is_swinging:
            plot = self._solution.plot
            value = self._solution.target().value_on(*self._viewport.sight(self._pointer), plot.values)
            text = "" if value is None else plot.reading(value)
        self.probe.say(text, self._viewport.widget.mapTo(self._area, self._pointer))

    def _choose(self, number: int) -> None:
        if self._solution is not None:
            self._solution.choose(number)
        self.refresh()

    def _deform(self, is_wanted: bool) -> None:
        if self._solution is not None:
            self._solution.is_deformed = is_wanted
        self.refresh()


@functools.cache
def overlay() -> ViewOverlay:
    """The window's one overlay, which from now on looks after itself."""
    return ViewOverlay(FreeCADGui.getMainWindow().centralWidget())
