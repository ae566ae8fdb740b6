"""The legend, which floats over the 3D view while a study's colours show there."""

from dataclasses import dataclass
from typing import Any

from ...model.answers import mode_of
from ...model.result import Result
from ...report.colours import BANDS, KEPT, SCALE, UNRATED, Colour
from ...report.figures import share
from ..qt import Qt, QtCore, QtGui, QtWidgets, translate
from ..sentences import has_load_cases, judged
from ..units import number, percent
from ..widgets import column, row
from .sketch import SketchView
from .solution import ABSENT, SolutionView

INK = QtGui.QColor("#1d2129")
MARGIN = 8

_TICKS = 6
# The same over any background, and with any theme.
_STYLE = """
#DefeatureLegend { background: rgba(250, 250, 250, 225); border: none; border-radius: 4px }
#DefeatureLegend QWidget { background: transparent; color: #1d2129 }
#DefeatureLegend QToolButton { border: 1px solid #a9afb8; border-radius: 3px; margin: 0; padding: 2px 4px }
#DefeatureLegend QToolButton:disabled { color: #a9afb8 }
#DefeatureLegend QToolButton:hover { border-color: #1d2129 }
#DefeatureLegend QToolButton:checked { background: #2a6fc0; border-color: #2a6fc0; color: white }
"""


@dataclass(frozen=True)
class LegendKey:
    """What the legend says: a title, a scale of colours, and single colours with their meanings."""

    title: str
    scale: tuple[Colour, ...] = ()
    ticks: tuple[str, ...] = ()  # evenly spaced along the scale
    swatches: tuple[tuple[Colour, str], ...] = ()
    is_banded: bool = False
    notes: tuple[str, ...] = ()


def feature_key(result: Result, previewing: bool) -> LegendKey:
    rated = [share(result, feature) is not None for feature in result.features if feature.state != "kept"]
    has_kept = previewing or len(rated) < len(result.features)
    if mode := mode_of(result.by):
        return _key(rated, has_kept, translate("Defeature", "in the frequency of mode {}").format(mode))
    return _key(
        rated, has_kept, translate("Defeature", "in the {}").format(judged(result)) if any(rated) else ""
    )


def sketch_key(sketch: SketchView) -> LegendKey:
    rated = [feature in sketch.ratings for feature in sketch.features if feature not in sketch.kept]
    rough = sum(rating.is_rough for rating in sketch.ratings.values())
    state = translate("Defeature", "rough for {} of {}").format(rough, len(sketch.ratings))
    return _key(
        rated, bool(sketch.kept), translate("Defeature", "so far, in the energy norm"), *[state] * bool(rough)
    )


def _key(rated: list[bool], has_kept: bool, *notes: str) -> LegendKey:
    """`rated` tells for each feature that may go whether it has a figure."""
    swatches = []
    if has_kept:
        swatches.append((KEPT, translate("Defeature", "Kept")))
    if not all(rated):
        swatches.append((UNRATED, translate("Defeature", "Not estimated")))
    if not any(rated):
        return LegendKey(translate("Defeature", "Features"), swatches=tuple(swatches))
    colours, ticks = zip(*((colour, percent(figure)) for figure, colour in SCALE), strict=True)
    return LegendKey(translate("Defeature", "Error if removed"), colours, ticks, tuple(swatches), notes=notes)


def solution_key(solution: SolutionView) -> LegendKey:
    plot, result = solution.plot, solution.result
    assert result.surface is not None
    ticks = tuple(
        plot.text(plot.low + (plot.high - plot.low) * each / (_TICKS - 1)) for each in range(_TICKS)
    )
    notes = (
        translate("Defeature", "on a cut") * plot.is_cut,
        translate("Defeature", "of the simplified part")
        * (any(each.state == "removed" for each in result.features) and not result.surface.is_full),
        result.surface.case * has_load_cases(result),
    )
    title = translate("Defeature", "Von Mises stress") if plot.is_stress else plot.title
    absent = (
        [translate("Defeature", "{}, not meshed").format(solution.absent.label)] if solution.absent else []
    )
    swatches = tuple((ABSENT, text) for text in absent)
    return LegendKey(title, BANDS, ticks, swatches, is_banded=True, notes=tuple(filter(None, notes)))


class Legend(QtWidgets.QFrame):
    """The box that explains a study's colours, with the choices of the Solution view."""

    chosen = QtCore.Signal(int)  # the number of a plot
    deformed = QtCore.Signal(bool)
    sought = QtCore.Signal()  # the hot spot

    def __init__(self, area: QtWidgets.QWidget) -> None:
        super().__init__(area, objectName="DefeatureLegend", styleSheet=_STYLE)
        self.key: LegendKey | None = None
        self.fields = [self._button() for _ in range(3)]
        for index, each in enumerate(self.fields):
            each.clicked.connect(lambda *_, index=index: self.chosen.emit(index))
        self.steps = [self._button() for _ in range(2)]  # through modes, which may be many
        self._number = 0  # of the plot that shows
        for step, each in zip((-1, 1), self.steps, strict=True):
            each.setCheckable(False)
            each.setText(translate("Defeature", "Lower") if step < 0 else translate("Defeature", "Higher"))
            each.clicked.connect(lambda *_, step=step: self.chosen.emit(self._number + step))
        self.deform = self._button()
        self.deform.clicked.connect(lambda: self.deformed.emit(self.deform.isChecked()))
        self.seek = self._button()
        self.seek.setCheckable(False)
        self.seek.setText(translate("Defeature", "Go to max"))
        self.seek.clicked.connect(lambda: self.sought.emit())
        self._choices, self._scale = QtWidgets.QWidget(), _ColourScale()
        column(
            self._choices, row(*self.fields[:2], *self.steps), self.fields[2], margin=0
        )  # three abreast hide the part
        self._title = QtWidgets.QLabel(textFormat=Qt.PlainText, styleSheet="font-weight: bold")
        self._notes = QtWidgets.QLabel(textFormat=Qt.PlainText)
        layout = column(
            self, self._choices, self._title, self._notes, self._scale, self.deform, self.seek, margin=MARGIN
        )
        layout.setSizeConstraint(QtWidgets.QLayout.SetFixedSize)
        self.move(MARGIN, MARGIN)

    def present(self, key: LegendKey | None, solution: SolutionView | None = None) -> None:
        self.key = key
        if key is not None:
            self._title.setText(key.title)
            self._notes.setText("\n".join(key.notes))
            self._notes.setVisible(bool(key.notes))
            self._scale.present(key)
            self._offer(solution)
            self.raise_()
        self.setVisible(key is not None)

    def _offer(self, solution: SolutionView | None) -> None:
        self._choices.setVisible(solution is not None and len(solution.plots) > 1)
        self.deform.setVisible(solution is not None and solution.can_deform)
        self.seek.setVisible(solution is not None and solution.plot.spot is not None)
        if solution is None:
            return
        for index, each in enumerate(self.fields):
            each.setVisible(index < len(solution.plots) and not solution.plot.is_mode)
        self._number = solution.number
        for step, each in zip((-1, 1), self.steps, strict=True):
            each.setVisible(solution.plot.is_mode)
            each.setEnabled(0 <= solution.number + step < len(solution.plots))
        for each, plot in zip(self.fields, solution.plots, strict=False):
            each.setText(plot.title)
            each.setChecked(plot is solution.plot)
        scale = number(solution.plot.magnification)
        deformed = translate("Defeature", "Deformed × {}").format(scale)
        self.deform.setText(translate("Defeature", "Animate") if solution.plot.is_mode else deformed)
        self.deform.setChecked(solution.is_deformed)

    def _button(self) -> QtWidgets.QToolButton:
        made = QtWidgets.QToolButton(checkable=True, focusPolicy=Qt.NoFocus)
        made.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)
        return made


class _ColourScale(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._key = LegendKey("")

    def present(self, key: LegendKey) -> None:
        self._key, metrics = key, self.fontMetrics()
        entries = [*key.ticks, *(text for _, text in key.swatches)]
        width = max(map(metrics.horizontalAdvance, entries), default=0)
        self.setFixedSize(2 * metrics.height() + width, self._row * len(entries))
        self.update()

    @property
    def _row(self) -> int:
        return round(1.5 * self.fontMetrics().height())

    def paintEvent(self, _event: Any) -> None:
        painter, key, side = QtGui.QPainter(self), self._key, self.fontMetrics().height()
        painter.setPen(INK)

        def middle(row: int) -> float:
            return (row + 0.5) * self._row

        for index, text in enumerate([*reversed(key.ticks), *(text for _, text in key.swatches)]):
            box = QtCore.QRectF(1.5 * side, middle(index) - side, self.width(), 2 * side)
            painter.drawText(box, Qt.AlignVCenter, text)
        top, bottom = middle(0), middle(len(key.ticks) - 1)
        colours = [QtGui.QColor.fromRgbF(*colour) for colour in key.scale]
        if key.is_banded:
            height = (bottom - top) / len(colours)
            for index, colour in enumerate(reversed(colours)):
                painter.fillRect(QtCore.QRectF(0, top + index * height, side, height + 1), colour)
        elif colours:
            gradient = QtGui.QLinearGradient(0, bottom, 0, top)
            for index, colour in enumerate(colours):
                gradient.setColorAt(index / (len(colours) - 1), colour)
            painter.fillRect(QtCore.QRectF(0, top - side / 2, side, bottom - top + side), gradient)
        for index, (swatch, _) in enumerate(key.swatches, len(key.ticks)):
            box = QtCore.QRectF(0, middle(index) - side / 2, side, side)
            painter.fillRect(box, QtGui.QColor.fromRgbF(*swatch))
        painter.end()
