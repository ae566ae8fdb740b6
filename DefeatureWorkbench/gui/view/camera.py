"""The active 3D view: its pixels, its lines of sight and its camera."""

import re
from dataclasses import dataclass
from typing import Any, Self

import FreeCAD
import FreeCADGui
import numpy as np

from ..qt import QtCore, QtWidgets
from .plots import Array

_PERSPECTIVE_DISTANCE = 1.2  # in heights of the picture, with FreeCAD's angle of 45°


@dataclass(frozen=True)
class Viewport:
    """FreeCAD's view, with the widget that it draws in. Pixels are Qt's, in that widget."""

    view: Any
    widget: QtWidgets.QWidget

    @classmethod
    def active(cls) -> Self | None:
        main = FreeCADGui.getMainWindow()
        view, window = main.getActiveWindow(), main.centralWidget().currentSubWindow()
        if FreeCADGui.ActiveDocument is None or window is None or not hasattr(view, "fitAll"):
            return None
        viewer = window.findChild(QtWidgets.QGraphicsView)
        return None if viewer is None else cls(FreeCADGui.ActiveDocument.ActiveView, viewer.viewport())

    @property
    def towards_eye(self) -> Array:
        return -np.array(self.view.getViewDirection())

    def pixel_of(self, point: Array) -> QtCore.QPoint:
        x, y = self.view.getPointOnViewport(FreeCAD.Vector(*point))
        ratio = self.widget.devicePixelRatioF()
        return QtCore.QPoint(round(x / ratio), self.widget.height() - 1 - round(y / ratio))

    def sight(self, pixel: QtCore.QPoint) -> tuple[Array, Array]:
        """A point on the line of sight through a pixel, and its direction."""
        near, far = map(np.array, self.view.projectPointToLine(*self._own(pixel)))
        return near, (far - near) / np.linalg.norm(far - near)

    def cover_of(self, point: Array) -> float:
        """How far before the point the first thing lies that the view shows there."""
        seen = self.view.getObjectInfo(self._own(self.pixel_of(point)), 1.0)
        return float(([seen[axis] for axis in "xyz"] - point) @ self.towards_eye) if seen else 0.0

    def look_at(self, point: Array, towards_eye: Array, height: float) -> None:
        """With this much of the scene from top to bottom."""
        if towards_eye @ self.towards_eye < 1 - 1e-6:
            eye, up = FreeCAD.Vector(*towards_eye), FreeCAD.Vector(0, 0, 1)
            turn = FreeCAD.Rotation(up.cross(eye), up, eye, "ZYX")
        else:
            turn = self.view.getCameraOrientation()
        distance = height * (_PERSPECTIVE_DISTANCE if self.view.getCameraType() == "Perspective" else 4)
        fields = {
            "position": point + distance * towards_eye,
            "orientation": (*turn.Axis, turn.Angle),
            "focalDistance": (distance,),
            "height": (height,),
        }
        camera = self.view.getCamera()
        for name, values in fields.items():
            camera = re.sub(rf"\b{name} .*", f"{name} {' '.join(map(str, values))}", camera)
        self.view.setCamera(camera)

    def _own(self, pixel: QtCore.QPoint) -> tuple[int, int]:
        """FreeCAD counts the screen's own pixels, from the bottom."""
        ratio = self.widget.devicePixelRatioF()
        return round(pixel.x() * ratio), round((self.widget.height() - 1 - pixel.y()) * ratio)
