"""The choices of a frequency analysis: how many modes to find, and which one to look at."""

from collections.abc import Callable

from ...model.limits import MAX_MODES
from ...model.problem import Problem
from ...model.result import Result
from .. import answer_words
from ..qt import QtWidgets, translate
from ..widgets import Dropdown, column, form, let_shrink, set_quietly
from .driver import Driver


class ModeCount(QtWidgets.QWidget):
    """Turns a study into one of natural frequencies, whatever its analysis is set to."""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        tip = translate("Defeature", "How many natural frequencies to find. Loads are then left out")
        self.field = QtWidgets.QSpinBox(maximum=MAX_MODES, keyboardTracking=False, toolTip=tip)
        self.field.valueChanged.connect(lambda count: driver.call("configure", modes=count))
        let_shrink(self.field)
        column(self, form((translate("Defeature", "Frequencies"), self.field)), margin=0)

    def refresh(self, problem: Problem | None) -> None:
        count = self._driver.object.Modes
        own, none = translate("Defeature", "As the analysis asks"), translate("Defeature", "None")
        self.field.setSpecialValueText(own if problem and problem.modes and not count else none)
        set_quietly(self.field, count)


class ModeChoice(Dropdown):
    """Lists the frequencies. The colours, the table and the Solution view follow the one that is chosen."""

    def __init__(self, look_at: Callable[[int | None], None]) -> None:
        super().__init__(
            translate("Defeature", "The mode that the colours, the table and the Solution view show")
        )
        self.chosen.connect(look_at)

    def present(self, result: Result | None, mode: int | None) -> None:
        if result is not None and result.modes:
            judged = translate("Defeature", "Each feature's largest shift")
            if result.by != "energy":
                judged = translate("Defeature", "As judged: {}").format(answer_words.title(result.by))
            modes = ((text, number) for number, text in enumerate(answer_words.mode_lines(result), 1))
            self.offer([(judged, None), *modes], mode)
        self.setVisible(bool(result and result.modes))
