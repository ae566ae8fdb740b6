"""The legend, which floats over the 3D view while a study's colours show there."""

import functools
from dataclasses import dataclass
from typing import Any

import FreeCADGui

from ...document.study.views import FIELD_SCALE
from ...model.result import Result
from ...report.colours import KEPT, SCALE, UNRATED, Colour
from ...report.figures import share
from ..qt import Qt, QtCore, QtGui, QtWidgets, translate
from ..sentences import term
from ..units import percent, quantity
from . import display
from .watch import studies_in, watcher

_MARGIN = 8
_INK, _PAPER = QtGui.QColor("#1d2129"), QtGui.QColor(250, 250, 250, 225)  # over any background


@dataclass(frozen=True)
class LegendKey:
    """What the legend says: a title, a scale of colours, and single colours with their meanings."""

    title: str
    scale: tuple[Colour, ...] = ()
    ticks: tuple[str, ...] = ()  # evenly spaced along the scale
    swatches: tuple[tuple[Colour, str], ...] = ()


def feature_key(result: Result, previewing: bool) -> LegendKey:
    rated = [share(result, feature) is not None for feature in result.features if feature.state != "kept"]
    swatches = []
    if previewing or len(rated) < len(result.features):
        swatches.append((KEPT, translate("Defeature", "Kept")))
    if not all(rated):
        swatches.append((UNRATED, translate("Defeature", "Not estimated")))
    if not any(rated):
        return LegendKey(translate("Defeature", "Features"), swatches=tuple(swatches))
    colours, ticks = zip(*((colour, percent(figure)) for figure, colour in SCALE), strict=True)
    return LegendKey(translate("Defeature", "Error if removed"), colours, ticks, tuple(swatches))


def _key_of(study: Any) -> LegendKey | None:
    provider = study.ViewObject.Proxy
    result, view = getattr(provider, "result", None), display.shown(study)
    if result is not None and view == "features":
        key = feature_key(result, bool(provider.preview))
    elif result is not None and view == "solution" and result.surface:
        low, high = min(result.surface.values), max(result.surface.values)
        size = max(-low, high)
        levels = (level if abs(level) > size / 1e3 else 0.0 for level in (low, (low + high) / 2, high))
        ticks = tuple(quantity(level, result.surface.unit, 4, like=size) for level in levels)
        key = LegendKey(term(result.surface.name), FIELD_SCALE, ticks)
    else:
        return None
    title = translate("Defeature", "{} (out of date)").format(key.title) if provider.outdated else key.title
    return LegendKey(title[:1].upper() + title[1:], key.scale, key.ticks, key.swatches)


class Legend(QtWidgets.QWidget):
    """The box over the 3D view that explains a study's colours.

    It is a widget, since some builds of FreeCAD give Python no access to the scene's nodes.
    """

    def __init__(self, area: Any) -> None:
        super().__init__(area, objectName="DefeatureLegend")
        self.key: LegendKey | None = None
        self.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.move(_MARGIN, _MARGIN)

    def refresh(self) -> None:
        document = FreeCADGui.ActiveDocument
        in_3d = document is not None and hasattr(FreeCADGui.getMainWindow().getActiveWindow(), "fitAll")
        self.key = next(filter(None, map(_key_of, studies_in(document.Document))), None) if in_3d else None
        self.setVisible(self.key is not None)
        if self.key is not None:
            metrics = self.fontMetrics()
            entries = [*self.key.ticks, *(text for _, text in self.key.swatches)]
            widths = [2 * metrics.height() + metrics.horizontalAdvance(text) for text in entries]
            width = max([metrics.horizontalAdvance(self.key.title), *widths])
            self.resize(width + 2 * _MARGIN, self._row * (1 + len(entries)) + _MARGIN)
            self.raise_()
            self.update()

    @property
    def _row(self) -> int:
        return round(1.4 * self.fontMetrics().height())

    def paintEvent(self, _event: Any) -> None:
        if self.key is None:
            return
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(Qt.NoPen)
        painter.setBrush(_PAPER)
        painter.drawRoundedRect(self.rect(), 4, 4)
        painter.setPen(_INK)
        side, ticks = self.fontMetrics().height(), self.key.ticks

        def middle(row: int) -> float:
            return _MARGIN / 2 + (row + 0.5) * self._row

        lines = [self.key.title, *reversed(ticks), *(text for _, text in self.key.swatches)]
        for row, text in enumerate(lines):
            left = _MARGIN + (1.5 * side if row else 0)
            box = QtCore.QRectF(left, middle(row) - side, self.width(), 2 * side)
            painter.drawText(box, Qt.AlignVCenter, text)
        if ticks:
            gradient = QtGui.QLinearGradient(0, middle(len(ticks)), 0, middle(1))
            for index, colour in enumerate(self.key.scale):
                gradient.setColorAt(index / (len(self.key.scale) - 1), QtGui.QColor.fromRgbF(*colour))
            height = middle(len(ticks)) - middle(1) + side
            painter.fillRect(QtCore.QRectF(_MARGIN, middle(1) - side / 2, side, height), gradient)
        for row, (colour, _) in enumerate(self.key.swatches, 1 + len(ticks)):
            box = QtCore.QRectF(_MARGIN, middle(row) - side / 2, side, side)
            painter.fillRect(box, QtGui.QColor.fromRgbF(*colour))
        painter.end()


@functools.cache
def follow_studies() -> Legend:
    """The window's one legend, which from now on looks after itself."""
    area = FreeCADGui.getMainWindow().centralWidget()
    legend = Legend(area)
    area.subWindowActivated.connect(legend.refresh)
    watcher.refreshed.connect(legend.refresh)
    return legend
