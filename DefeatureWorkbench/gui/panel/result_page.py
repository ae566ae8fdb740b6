"""The panel's third page: which features to keep and why, and the way on to FEM."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...document.study.changes import feature_ids_hold
from ...document.study.output import SOLIDS
from ...document.study.pins import shown_pins
from ...model.physics import PHYSICS
from ...model.pins import Choice, choices
from ...model.result import Iteration, Progress, Result, reinserted_ids
from ...report.figures import total
from .. import sentences
from ..preview import after_tick, needed_for, solved_with
from ..qt import QT_TRANSLATE_NOOP, Qt, QtGui, QtWidgets, icon_path, translate
from ..view import display
from ..view.display import View
from ..view.overlay import overlay
from ..widgets import WARNING, Banner, button, column, row, text_label
from .answer_card import AnswerCard
from .driver import Driver
from .exporting import FORMATS, ask_path
from .feature_table import FeatureTable, footnote
from .mode_choice import ModeChoice
from .notice import Notice
from .outlook import Outlook, outlook
from .pin_menu import PinMenu
from .steps_plot import StepsPlot
from .tolerance import ToleranceSlider

_VIEWS: dict[View, str] = {
    "features": QT_TRANSLATE_NOOP("Defeature", "Full part"),
    "simplified": QT_TRANSLATE_NOOP("Defeature", "Simplified"),
    "solution": QT_TRANSLATE_NOOP("Defeature", "Solution"),
}
_SMALLER = 0.85


class ResultPage(QtWidgets.QWidget):
    """The panel's page for the result: the answers, the table of features, the hand-off and the exports."""

    def __init__(self, driver: Driver, show_details: Callable[[], None], message: Banner) -> None:
        """While the panel's `message` shows, this page's own notice makes way."""
        super().__init__()
        self._driver, self._message = driver, message
        self._result: Result | None = None
        self._pinned: dict[int, Choice] = {}
        self._live_steps: list[Iteration] = []
        self.present: set[int] = set()  # the ticked features

        self.stand_in = Banner(WARNING)
        self.card = AnswerCard(self._go_to_spot)
        self.status = Banner(None)  # what the figures need to be true again
        self.error = text_label()
        self.notice = Notice(show_details, self._solve_again, lambda id_: self._tick([id_], True))
        self.footnote = text_label()
        self.footnote.setStyleSheet(f"font-size: {_SMALLER * self.font().pointSizeF():.1f}pt")
        self.plot = StepsPlot()
        self.modes = ModeChoice(self._look_at)
        self.table = FeatureTable()
        self.table.ticked.connect(self._tick)
        self.tolerance = ToleranceSlider(driver)
        self.tolerance.moved.connect(self._preview_tolerance)
        self.views = {view: self._view_button(view) for view in _VIEWS}
        self.pins = PinMenu(driver, self.table)
        self.table.setContextMenuPolicy(Qt.CustomContextMenu)
        self.table.customContextMenuRequested.connect(lambda: self.pins.popup(QtGui.QCursor.pos()))
        pin = QtWidgets.QToolButton(popupMode=QtWidgets.QToolButton.InstantPopup)
        pin.setIcon(QtGui.QIcon(icon_path("Defeature_Pin")))
        pin.setToolTip(translate("Defeature", "Pin the selected features: always keep, or always remove"))
        pin.setMenu(self.pins)
        self.hand_off = button(
            translate("Defeature", "Hand off to FEM"),
            lambda: driver.hand_off(self.changed_ticks),
            translate("Defeature", "Add the part with the ticked features, and a copy of the analysis on it"),
            "Defeature_HandOff",
        )
        self.copy = button(
            translate("Defeature", "Hand off a copy"),
            lambda: driver.hand_off(self.changed_ticks, copy=True),
            translate("Defeature", "Leave the earlier hand-off as it is, and add another"),
        )
        self.check = button(
            translate("Defeature", "Check with CalculiX"),
            lambda: driver.check(sorted(self.present)),
            translate("Defeature", "Mesh and solve the hand-off with CalculiX, and compare"),
            "Defeature_Check",
        )
        self.export = QtWidgets.QPushButton(translate("Defeature", "Export"), autoDefault=False)
        self.export.setIcon(QtGui.QIcon(icon_path("Defeature_Export")))
        self.export.setMenu(QtWidgets.QMenu(self.export))
        for ending, title in FORMATS.items():
            action = self.export.menu().addAction(f"{translate('Defeature', title)}…")
            action.triggered.connect(lambda *_, ending=ending: self.ask_and_export(ending))
        self._switch, self._onward = row(*self.views.values(), pin), QtWidgets.QWidget()
        column(self._onward, row(self.hand_off, self.copy), row(self.check, self.export), margin=0)
        # What matters most comes first, since a small screen may have to scroll.
        words = (self.stand_in, self.card, self.error, self.status, self.notice, self.modes)
        layout = column(
            self, *words, self.table, self.footnote, self.tolerance, self._switch, self._onward, self.plot
        )
        layout.setStretchFactor(self.table, 100)
        layout.addStretch(1)
        message.changed.connect(self._give_notice)
        driver.started.connect(self._live_steps.clear)
        driver.progressed.connect(self._plot_step)

    @property
    def view(self) -> View:
        current = self._driver.provider.result is not None and "part" not in self._driver.provider.outdated
        return display.shown(self._driver.object) or ("features" if current else "part")

    @property
    def changed_ticks(self) -> list[int] | None:
        """The ticked features, unless they are those that the result was solved with."""
        ticked = sorted(self.present)
        return None if self._result is None or tuple(ticked) == reinserted_ids(self._result) else ticked

    def refresh(self) -> None:
        study, result = self._driver.object, self._driver.provider.result
        pinned = choices(shown_pins(study), result.all_features) if result else {}
        if result is not self._result and result is not None:
            self.table.fill(self._driver.provider.coloured)
            self.footnote.setText(footnote(result))
        if result is not self._result or pinned != self._pinned:
            self._result, self._pinned = result, pinned
            self.present = solved_with(result, pinned) if result else set()
            self.table.mark(self.present, pinned)
        adapting = self._driver.busy and self._driver.task == "adapt"  # its plot then takes their place
        for widget in (self.table, self._switch, self._onward):
            widget.setVisible(result is not None and not adapting)
        self.modes.present(None if adapting else result, self._driver.provider.mode)
        self.footnote.setVisible(not self.table.isHidden() and bool(self.footnote.text()))
        for view, each in self.views.items():
            each.setChecked(view == display.shown(study))
        self.views["solution"].setEnabled(bool(result and result.surface))
        for each in (self.hand_off, self.copy, self.check, self.export):
            each.setEnabled(not self._driver.provider.outdated and not self._driver.busy)
        self.check.setVisible(bool(result and result.physics and not PHYSICS[result.physics].is_flow))
        self.copy.setVisible(bool(study.HandedOff))
        again, first = translate("Defeature", "Update hand-off"), translate("Defeature", "Hand off to FEM")
        self.hand_off.setText(again if study.HandedOff else first)
        self.tolerance.refresh()
        if not adapting:
            self.plot.hide()
        self._summarise()

    def ask_and_export(self, ending: str) -> None:
        if path := ask_path(self, self._driver.object, ending):
            self._driver.export(path, self.changed_ticks if Path(path).suffix.lower() in SOLIDS else None)

    def _view_button(self, view: View) -> QtWidgets.QToolButton:
        made = QtWidgets.QToolButton(text=translate("Defeature", _VIEWS[view]), checkable=True)
        made.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Preferred)
        made.setToolTip(translate("Defeature", "What the 3D view shows"))
        made.clicked.connect(lambda: self._show(view))
        return made

    def _show(self, view: View) -> None:
        display.show(self._driver.object, view)
        self.refresh()
        overlay().refresh()

    def _go_to_spot(self) -> None:
        if (solution := self._driver.provider.solution) is not None:
            solution.choose(0)
            self._show("features" if display.shown(self._driver.object) == "features" else "solution")
            overlay().go_to_spot()
            spot = solution.plot.spot
            self.table.select([] if spot is None or spot.feature is None else [spot.feature])

    def _look_at(self, mode: int | None) -> None:
        provider = self._driver.provider
        provider.mode = mode
        if provider.solution is not None and mode is not None:
            provider.solution.choose(mode - 1)
        self.table.fill(provider.coloured)
        self._try(self.present)

    def _tick(self, ids: list[int], wanted: bool) -> None:
        assert self._result is not None
        self._try(after_tick(self._result, self.present, ids, wanted))

    def _preview_tolerance(self) -> None:
        if self._result is not None and total(self._result) is not None:
            self._try(needed_for(self._result, self.tolerance.value, self._pinned))

    def _try(self, present: set[int]) -> None:
        assert self._result is not None
        self.present = present
        self.table.mark(present, self._pinned)
        self._driver.provider.preview = frozenset(self.changed_ticks or ())
        display.paint(self._driver.object, self._driver.provider.coloured, self._driver.provider.preview)
        overlay().refresh()
        self._summarise()

    def _summarise(self) -> None:
        result = self._result
        said = Outlook(
            "", translate("Defeature", "Press Estimate to get the answers, and to see which features matter.")
        )
        if result is not None:
            said = outlook(result, self.present, self.tolerance.value, self._pinned)
        self.stand_in.say(sentences.stand_in(result) if result else "")
        self.card.present(result, said.on_card, not self._driver.provider.outdated)
        meanwhile = translate("Defeature", "You can go on using FreeCAD meanwhile.")
        self.error.setText(meanwhile if self._driver.busy else said.below)
        self.error.setVisible(not self._driver.provider.outdated or self._driver.busy)
        self._give_notice()

    def _offer_next(self) -> None:
        result, ticks, solve = self._result, self.changed_ticks, self._driver.solve
        if result is None or self._driver.busy:
            self.status.say("")
        elif changed := self._driver.provider.outdated:
            update, tint = translate("Defeature", "Update"), WARNING if self._message.isHidden() else None
            self.status.say(sentences.outdated(changed), update, self._solve_again, tint)
        elif ticks is not None:
            self.status.say(
                translate("Defeature", "A prediction, for the ticked features."),
                translate("Defeature", "Solve"),
                lambda: solve("features" if result.task == "features" else "estimate", reinserted=ticks),
            )
        else:
            self.status.say("")

    def _solve_again(self, **settings: Any) -> None:
        assert self._result is not None
        driver, result = self._driver, self._result
        if self.present and result.task != "adapt" and feature_ids_hold(driver.object):
            settings["reinserted"] = sorted(self.present.difference(self._pinned))
        driver.solve("estimate" if result.task == "verify" else result.task, **settings)

    def _give_notice(self) -> None:
        """The one that matters most, unless something else asks for attention."""
        result, driver = self._result, self._driver
        self._offer_next()
        if result is None or driver.busy or driver.provider.outdated or not self._message.isHidden():
            self.notice.say("")
        else:
            self.notice.present(result, self.present.union(self._pinned))

    def _plot_step(self, progress: Progress) -> None:
        if progress.iteration is not None and self._driver.task == "adapt":
            self._live_steps.append(progress.iteration)
            self.plot.plot(self._live_steps, self._driver.object)
