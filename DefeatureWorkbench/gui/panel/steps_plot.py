"""The error at each solve of an adaptation. Qt draws it, since it must not stall the window."""

import math
from collections.abc import Sequence
from typing import Any

from ...model.result import Iteration
from ...report.colours import KEPT, SCALE
from ...report.figures import step_error
from ..qt import Qt, QtCore, QtGui, QtWidgets, translate
from ..units import percent

_SMALLEST = 1e-4  # the scale is logarithmic, and the last error may be zero


class StepsPlot(QtWidgets.QLabel):
    """A small plot of the error at each solve. It is a label, so that a theme gives it the text's colour."""

    def __init__(self) -> None:
        super().__init__()
        self.points: list[float] = []
        self._tolerance: float | None = None
        self._is_modal = False
        self.setFixedHeight(5 * self.fontMetrics().height())
        self.hide()

    def plot(self, steps: Sequence[Iteration], study: Any) -> None:
        self.points = [step_error(step) for step in steps]
        is_by_energy = not study.GoalFaces and study.JudgedBy == "energy"
        self._is_modal = any(step.shift is not None for step in steps)
        self._tolerance = study.Tolerance if is_by_energy or self._is_modal else None
        self.setVisible(bool(steps))
        self.update()

    def paintEvent(self, _event: Any) -> None:
        if not self.points:
            return
        metrics, ink = self.fontMetrics(), self.palette().color(self.foregroundRole())
        line, indent = metrics.height(), metrics.horizontalAdvance("0.05 % ")
        frame = QtCore.QRectF(indent, 0, self.width() - indent - 1, self.height() - line)
        inner = frame.adjusted(line, line / 2, -line, -line / 2)
        counts = range(1, len(self.points) + 1)
        errors = self.points + ([self._tolerance] if self._tolerance else [])
        levels = [math.log(max(error, _SMALLEST)) for error in errors]
        heights = [inner.bottom() - inner.height() * _position(level, levels) for level in levels]
        places = [
            QtCore.QPointF(inner.left() + inner.width() * _position(count, counts), height)
            for count, height in zip(counts, heights, strict=False)
        ]

        painter = QtGui.QPainter(self)
        painter.setPen(QtGui.QColor(128, 128, 128))
        painter.drawPolyline([frame.topLeft(), frame.bottomLeft(), frame.bottomRight()])
        painter.setPen(ink)
        labelled: list[float] = []
        for error, height in sorted(
            zip(errors, heights, strict=True), key=lambda pair: pair[0] != self._tolerance
        ):
            if all(abs(height - other) >= line for other in labelled):
                labelled.append(height)
                box = QtCore.QRectF(0, height - line / 2, indent - 3, line)
                painter.drawText(box, Qt.AlignRight, percent(error if error >= _SMALLEST else 0.0))
        below = QtCore.QRectF(frame.left(), frame.bottom(), frame.width(), line)
        caption = translate("Defeature", "Error in the energy norm, solve by solve")
        if self._is_modal:
            caption = translate("Defeature", "Error in the frequencies, solve by solve")
        painter.drawText(below, Qt.AlignHCenter, caption)
        if self._tolerance:
            painter.setPen(QtGui.QPen(QtGui.QColor.fromRgbF(*KEPT), 1, Qt.DashLine))
            painter.drawLine(QtCore.QLineF(frame.left(), heights[-1], frame.right(), heights[-1]))
        colour = QtGui.QColor.fromRgbF(*SCALE[2][1])
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtGui.QPen(colour, 2))
        painter.setBrush(colour)
        painter.drawPolyline(places)
        for place in places:
            painter.drawEllipse(place, 2.5, 2.5)
        painter.end()


def _position(value: float, values: Sequence[float]) -> float:
    span = max(values) - min(values)
    return (value - min(values)) / span if span else 0.0
