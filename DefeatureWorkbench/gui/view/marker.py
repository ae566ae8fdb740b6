"""The marker of a hot spot, and the value beside the pointer."""

from typing import Any

from ..qt import Qt, QtCore, QtGui, QtWidgets
from .legend import INK

_RADIUS = 6  # of the ring
_REACH = 26  # from the ring's centre to the label's corner, across and up
_PADDING = 5


class Marker(QtWidgets.QWidget):
    """A ring with a label on a leader. The ring is dotted while the part hides its point.

    The mouse passes through it, so that the view can be zoomed and turned right there.
    """

    def __init__(self, area: QtWidgets.QWidget) -> None:
        super().__init__(area, visible=False)
        self.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.text = ""
        self.is_covered = False
        self._opens_left, self._label = False, QtCore.QRect()

    @property
    def tip(self) -> QtCore.QPoint:
        """The ring's centre, in the widget."""
        inset = _RADIUS + 2
        return QtCore.QPoint(self.width() - inset if self._opens_left else inset, self.height() - inset)

    def point_at(self, pixel: QtCore.QPoint, text: str, right: int) -> None:
        """The label keeps to the left of `right`."""
        size = self.fontMetrics().size(0, text) + QtCore.QSize(2 * _PADDING, _PADDING)
        opens_left = pixel.x() + _REACH + size.width() > right
        if (text, opens_left) != (self.text, self._opens_left):
            self._opens_left, margin = opens_left, _REACH + _RADIUS + 2
            self.text = text
            self.resize(size + QtCore.QSize(margin, margin))
            self._label = QtCore.QRect(QtCore.QPoint(0 if opens_left else margin, 0), size)
            self.update()
        self.move(pixel - self.tip)

    def is_hit(self, pixel: QtCore.QPoint) -> bool:
        own = pixel - self.pos()
        return self._label.contains(own) or (own - self.tip).manhattanLength() <= 1.5 * _RADIUS

    def set_covered(self, is_covered: bool) -> None:
        if is_covered != self.is_covered:
            self.is_covered = is_covered
            self.update()

    def paintEvent(self, _event: Any) -> None:
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        tip = QtCore.QPointF(self.tip)
        leader = QtCore.QLineF(
            tip, self._label.bottomRight() if self._opens_left else self._label.bottomLeft()
        )
        leader.setP1(leader.pointAt(_RADIUS / leader.length()))
        for pen in (
            QtGui.QPen(QtGui.QColor("white"), 3.5),
            QtGui.QPen(INK, 1.5, Qt.DotLine if self.is_covered else Qt.SolidLine),
        ):
            painter.setPen(pen)
            painter.drawEllipse(tip, _RADIUS, _RADIUS)
            painter.drawLine(leader)
        painter.setPen(QtGui.QPen(INK, 1))
        painter.setBrush(QtGui.QColor("white"))
        painter.drawRoundedRect(QtCore.QRectF(self._label).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
        painter.drawText(self._label, Qt.AlignCenter, self.text)
        painter.end()


class PointerValue(QtWidgets.QLabel):
    """The value under the pointer."""

    def __init__(self, area: QtWidgets.QWidget) -> None:
        super().__init__(area, textFormat=Qt.PlainText, visible=False)
        self.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.setStyleSheet("background: #1d2129; color: white; border-radius: 3px; padding: 2px 4px")

    def say(self, text: str, pixel: QtCore.QPoint) -> None:
        self.setText(text)
        self.adjustSize()
        room = self.parentWidget().rect().adjusted(0, 0, -self.width(), -self.height())
        self.move(min(pixel.x() + 14, room.right()), min(pixel.y() + 16, room.bottom()))
        self.setVisible(bool(text))
        self.raise_()
