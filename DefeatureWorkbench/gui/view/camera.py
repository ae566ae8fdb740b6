"""The active 3D view: its pixels, its lines of sight and its camera."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import FreeCAD
import FreeCADGui
import numpy as np

from ..qt import QtCore, QtWidgets
from .plots import Array

_FAR_OFF = 30_000  # pixels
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

    @property
    def open_area(self) -> QtCore.QRect:
        """The larger part beside our panel, which from FreeCAD 1.1 on floats over the view."""
        whole = self.widget.rect()
        panel = FreeCADGui.getMainWindow().findChild(QtWidgets.QWidget, "DefeaturePanel")
        if panel is None or not panel.isVisible():
            return whole
        covered = QtCore.QRect(self.widget.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint())), panel.size())
        left, right = QtCore.QRect(whole), QtCore.QRect(whole)
        left.setRight(covered.left())
        right.setLeft(covered.right())
        return max(left, right, key=QtCore.QRect.width) if covered.intersects(whole) else whole

    def pixel_of(self, point: Array) -> QtCore.QPoint:
        """By lines of sight, since FreeCAD's own projection is off in a view that is higher than wide."""
        size = max(self.widget.width(), self.widget.height())
        corner, across, down = (
            self._beside(point, QtCore.QPoint(*each)) for each in ((0, 0), (size, 0), (0, size))
        )
        steps = np.column_stack([across - corner, down - corner]) / size
        x, y = np.clip(np.linalg.lstsq(steps, point - corner, rcond=None)[0], -_FAR_OFF, _FAR_OFF)
        return QtCore.QPoint(round(x), round(y))

    def sight(self, pixel: QtCore.QPoint) -> tuple[Array, Array]:
        """A point on the line of sight through a pixel, and its direction."""
        # Its two ends give no direction, since they all but coincide before a planar part.
        far = np.array(self.view.projectPointToLine(*self._own(pixel))[1])
        if self.view.getCameraType() != "Perspective":
            return far, -self.towards_eye
        eye = np.array(re.findall(r"\bposition (.*)", self.view.getCamera())[0].split(), dtype=float)
        return eye, (far - eye) / np.linalg.norm(far - eye)

    def cover_of(self, point: Array) -> float:
        """How far before the point the first thing lies that the view shows there."""
        seen = self.view.getObjectInfo(self._own(self.pixel_of(point)), 1.0)
        return float(([seen[axis] for axis in "xyz"] - point) @ self.towards_eye) if seen else 0.0

    def look_at(self, point: Array, towards_eye: Array, height: float) -> None:
        """In the middle of the open area, with this much of the scene from top to bottom."""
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
        self._set_camera(fields)
        aside = self._beside(point, self.open_area.center()) - point
        self._set_camera({"position": point - aside + distance * towards_eye})

    def _beside(self, point: Array, pixel: QtCore.QPoint) -> Array:
        """What a pixel shows of the plane through the point that faces the eye."""
        (start, direction), normal = self.sight(pixel), self.towards_eye
        return start + direction * ((point - start) @ normal) / (direction @ normal)

    def _set_camera(self, fields: Mapping[str, Any]) -> None:
        camera = self.view.getCamera()
        for name, values in fields.items():
            camera = re.sub(rf"\b{name} .*", f"{name} {' '.join(map(str, values))}", camera)
        self.view.setCamera(camera)

    def _own(self, pixel: QtCore.QPoint) -> tuple[int, int]:
        """FreeCAD counts the screen's own pixels, from the bottom."""
        ratio = self.widget.devicePixelRatioF()
        return round(pixel.x() * ratio), round((self.widget.height() - 1 - pixel.y()) * ratio)
