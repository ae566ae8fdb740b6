"""The buttons that start a solve, and in their place, while it runs, its progress and Cancel."""

from collections.abc import Callable

from ...model.result import Progress
from ..qt import Qt, QtWidgets, translate
from ..widgets import button, row, tooltip
from .driver import Driver

_FULL = 1000


class RunBar(QtWidgets.QStackedWidget):
    """The strip at the top of the panel: the buttons that start a solve, or the progress of one."""

    def __init__(self, driver: Driver, estimate: Callable[[], None], adapt: Callable[[bool], None]) -> None:
        super().__init__()
        self.estimate = button(
            translate("Defeature", "Estimate"),
            estimate,
            translate("Defeature", "Solve the simplified part once, and rank the features"),
            "Defeature_Estimate",
        )
        self.adapt = button(
            translate("Defeature", "Adapt"),
            lambda: adapt(False),
            translate("Defeature", "Put features back until the error is within the tolerance"),
            "Defeature_Adapt",
        )
        self.step = button(
            translate("Defeature", "One step"),
            lambda: adapt(True),
            translate("Defeature", "Put back the features that matter most, solve once, and stop"),
        )
        self.cancel = button(translate("Defeature", "Cancel"), driver.cancel)
        self.stage = QtWidgets.QLabel(textFormat=Qt.PlainText)
        self.stage.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)
        self.bar = QtWidgets.QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        progress = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(progress, spacing=0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.stage)
        layout.addWidget(self.bar)
        self.addWidget(row(self.estimate, self.adapt, self.step))
        self.addWidget(row(progress, self.cancel, stretch=progress))
        self.setSizePolicy(QtWidgets.QSizePolicy.Preferred, QtWidgets.QSizePolicy.Fixed)
        driver.started.connect(self._start)
        driver.progressed.connect(self._advance)
        driver.ended.connect(self._end)

    def _start(self) -> None:
        self._advance(Progress(translate("Defeature", "Starting")))
        self.setCurrentIndex(1)

    def _advance(self, progress: Progress) -> None:
        self.stage.setText(progress.message)
        self.stage.setToolTip(tooltip(progress.message))
        self.bar.setMaximum(0 if progress.fraction is None else _FULL)
        self.bar.setValue(round(_FULL * (progress.fraction or 0.0)))

    def _end(self) -> None:
        self.setCurrentIndex(0)
