"""The tolerance, as a slider with a field beside it."""

from ..qt import Qt, QtCore, QtWidgets, translate
from ..widgets import percent_field, set_quietly
from .driver import Driver

_STOPS = (0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50)  # %
_SETTLED = 500  # ms, after which a whole drag becomes one step of undo


class ToleranceSlider(QtWidgets.QWidget):
    """A slider and a field that both set the study's tolerance."""

    moved = QtCore.Signal()

    def __init__(self, driver: Driver) -> None:
        tip = translate("Defeature", "The error that you accept. The table shows what it would put back")
        super().__init__(toolTip=tip)
        self._driver = driver
        self.slider = QtWidgets.QSlider(Qt.Horizontal, maximum=len(_STOPS) - 1, pageStep=2)
        self.field = percent_field(tip, 99)
        self.slider.valueChanged.connect(lambda stop: self.field.setValue(_STOPS[stop]))
        self.field.valueChanged.connect(self._move)
        self._timer = QtCore.QTimer(self, singleShot=True, interval=_SETTLED)
        self._timer.timeout.connect(self._store)
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(QtWidgets.QLabel(translate("Defeature", "Tolerance")))
        layout.addWidget(self.slider, 1)
        layout.addWidget(self.field)

    @property
    def value(self) -> float:
        pending = self._timer.isActive()
        return round(self.field.value() / 100, 6) if pending else self._driver.object.Tolerance

    def refresh(self) -> None:
        if not self._timer.isActive():
            set_quietly(self.field, 100 * self.value)
        nearest = min(_STOPS, key=lambda stop: abs(stop - self.field.value()))
        set_quietly(self.slider, _STOPS.index(nearest))

    def stop(self) -> None:
        self._timer.stop()

    def _move(self) -> None:
        self._timer.start()
        self.refresh()
        self.moved.emit()

    def _store(self) -> None:
        if self.slider.isSliderDown():
            self._timer.start()
        else:
            self._driver.call("configure", tolerance=round(self.field.value() / 100, 6))
