"""The task panel, which leads from the part through its loads to the result."""

import contextlib
from collections.abc import Sequence
from typing import Any, ClassVar

import FreeCADGui

from ...document.fem.handoff import HandOff
from ...document.fem.versions import HAS_DIALOGS_BY_DOCUMENT, prepare_fem_workbench
from ...document.study.api import Study
from ...document.study.engine import shared_engine
from ...document.study.inputs import read_study_problem
from ...model.errors import InputError
from ...model.job import Task
from ...model.result import CalculixCheck, reinserted_ids
from ...report.handover import check_warnings
from .. import sentences
from ..qt import QtCore, QtGui, QtWidgets, icon_path, translate
from ..view import display
from ..view.overlay import overlay
from ..view.watch import watcher
from ..view_provider import provider_of
from ..widgets import ERROR, NOTE, WARNING, Banner, Pages, button, column, let_wheel_scroll
from .cures import cure_for, without_flags
from .details_page import DetailsPage
from .driver import Driver
from .loads_page import LoadsPage
from .part_page import PartPage
from .picking import Picking, faces_named
from .result_page import ResultPage
from .run_bar import RunBar
from .selection import select
from .table_link import TableLink

_LOOK_AGAIN = 200  # ms between looks at whether FEM's own dialog has closed
_LEAST_DIGITS = 43  # in the panel's width


class TaskPanel(QtCore.QObject):
    """The task dialog of one study, with its four pages. At most one is open: `current`.

    FreeCAD reads `form`, and calls the methods whose names are in camel case, and `reject`.
    """

    current: ClassVar["TaskPanel | None"] = None

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.driver, self._document = driver, driver.object.Document.Name
        self.run_bar = RunBar(driver, self.estimate, self.adapt)
        self.message = Banner(NOTE, is_passing=True)  # how the last action went
        self.picking = Picking(driver)
        self.loads = LoadsPage(driver, self.picking)
        onward = button(translate("Defeature", "Next: loads"), lambda: self.turn_to(self.loads))
        self.part = PartPage(driver, self.picking, onward)
        self.details = DetailsPage(driver)
        self.result = ResultPage(driver, lambda: self.turn_to(self.details), self.message)
        self._link = TableLink(driver, self.result.table)
        self.tabs = Pages()
        self.tabs.addTab(self.part, translate("Defeature", "1 Part"))
        self.tabs.addTab(self.loads, translate("Defeature", "2 Loads"))
        self.tabs.addTab(self.result, translate("Defeature", "3 Result"))
        self.tabs.addTab(self.details, translate("Defeature", "Details"))
        self.form = QtWidgets.QWidget(objectName="DefeaturePanel", windowTitle="Defeature")
        self.form.setWindowIcon(QtGui.QIcon(icon_path("Defeature")))
        column(self.form, self.run_bar, self.message, self.tabs, margin=0)
        # Room for the table's names and figures from the start: FreeCAD may not widen its dock later.
        self.form.layout().addStrut(self.form.fontMetrics().horizontalAdvance("0" * _LEAST_DIGITS))

        let_wheel_scroll(self.form)
        self.tabs.currentChanged.connect(self._show_page)
        self.loads.editing.connect(self._edit_in_fem)
        self.form.destroyed.connect(self._let_go)  # another command may close the dialog
        self._connections = [
            (driver.failed, self._show_error),
            (driver.informed, self._inform),
            (driver.started, self._refresh),
            (driver.ended, self._refresh),
            (driver.solved, self._show_result),
            (driver.handed_off, self._show_hand_off),
            (driver.checked, self._show_checks),
            (watcher.refreshed, self._refresh),
            (watcher.leaving, self._leave),
        ]

    @classmethod
    def show(cls, study: Any) -> "TaskPanel":
        """The panel of this study, in the place of another study's."""
        if cls.current is not None and cls.current.driver.object == study:
            return cls.current
        if cls.current is not None:
            cls.current.reject()
        cls.current = panel = cls(Driver(Study(study), provider_of(study)))
        panel._take_hold()
        with panel.driver.reporting():
            panel.driver.provider.update(study)
            shared_engine().start()  # it loads while the user reads
            _ = panel.driver.study.result  # says so if it is damaged
        if HAS_DIALOGS_BY_DOCUMENT:
            dialog = FreeCADGui.Control.showDialog(panel, FreeCADGui.getDocument(study.Document.Name))
            dialog.setDocumentName(study.Document.Name)
            dialog.setAutoCloseOnDeletedDocument(True)
        else:
            FreeCADGui.Control.showDialog(panel)
        panel.turn_to(panel.result if panel.driver.provider.result else panel.part)
        return panel

    def estimate(self) -> None:
        self._solve("estimate")

    def adapt(self, one_step: bool = False) -> None:
        settings: dict[str, Any] = {"tolerance": self.result.tolerance.value}
        if one_step:
            result, changed = self.driver.provider.result, self.driver.provider.outdated
            settings["max_steps"] = 1
            if result is not None and not changed and reinserted_ids(result):
                settings["reinserted"] = list(reinserted_ids(result))
        self._solve("adapt", **settings)

    def turn_to(self, page: QtWidgets.QWidget) -> None:
        if self.tabs.currentWidget() is page:
            self._show_page()
        else:
            self.tabs.setCurrentWidget(page)

    def getStandardButtons(self) -> Any:
        return QtWidgets.QDialogButtonBox.Close

    def needsFullSpace(self) -> bool:
        return True

    def isAllowedAlterDocument(self) -> bool:
        return True

    isAllowedAlterSelection = isAllowedAlterView = isAllowedAlterDocument

    def reject(self) -> bool:
        if TaskPanel.current is self:
            self.result.tolerance.stop()
            self._let_go()
            self._close_dialog()
        return True

    def _close_dialog(self) -> None:
        if not HAS_DIALOGS_BY_DOCUMENT:
            FreeCADGui.Control.closeDialog()
            return
        with contextlib.suppress(NameError):  # its document is closing, and takes the dialog with it
            FreeCADGui.Control.closeDialog(FreeCADGui.getDocument(self._document))

    def _solve(self, task: Task, **settings: Any) -> None:
        watcher.refresh()
        try:
            read_study_problem(self.driver.object)
        except InputError as error:
            if not cure_for(str(error)):  # which the driver's own refusal offers
                self.turn_to(self.loads)  # whose hint says what is missing
                self._show_error(translate("Defeature", "The supports and loads are not complete."))
                return
        self.turn_to(self.result)
        self.driver.solve(task, **settings)

    def _refresh(self) -> None:
        with self.driver.reporting():
            self._use_view(self.tabs.currentWidget())
            self.tabs.currentWidget().refresh()

    def _use_view(self, page: QtWidgets.QWidget | None) -> None:
        """The first two pages pick faces in the 3D view, and the others read colours there."""
        is_picking = page in (self.part, self.loads)
        self.picking.set_active(is_picking)
        if page is self.part:
            self.picking.take_only(None)
        overlay().set_use(is_picking, is_reading=page is not None and not is_picking)

    def _show_page(self) -> None:
        if view := self.tabs.currentWidget().view:
            display.show(self.driver.object, view)
        self._refresh()

    def _show_result(self) -> None:
        FreeCADGui.Selection.clearSelection()  # it would hide a feature's new colour
        self.turn_to(self.result)

    def _show_error(self, text: str) -> None:
        if cure := cure_for(text):
            self.message.say(
                without_flags(text), cure.text, lambda: self.driver.switch_on(cure.keyword), ERROR
            )
            return
        offer = translate("Defeature", "Show") * bool(faces := faces_named(self.driver, text))
        self.message.say(without_flags(text), offer, lambda: self._point_out(faces), ERROR)

    def _point_out(self, faces: list[str]) -> None:
        if self.tabs.currentWidget() is not self.loads:
            self.turn_to(self.part)
        display.show(self.driver.object, "part")
        self.picking.take_only(None)
        select(self.driver, faces)

    def _show_hand_off(self, made: HandOff) -> None:
        added = translate("Defeature", "'{}' is in the tree.").format(made.solid.Label)
        advice = translate("Defeature", "In FEM, compute its mesh, then run its solver.")
        self._inform(
            " ".join((added, *[advice] * bool(made.analyses), *made.remarks)), made.warnings, made.analyses
        )

    def _show_checks(self, checks: tuple[CalculixCheck, ...], made: HandOff | None) -> None:
        result = self.driver.provider.result
        warnings = (*(made.warnings if made else ()), *check_warnings(checks))
        lines = sentences.checks(checks, result.physics if result else None)
        self._inform("\n".join(lines), warnings, self.driver.object.HandedOff[-1].DefeatureAnalyses)

    def _inform(self, text: str, warnings: Sequence[str] = (), analyses: Sequence[Any] = ()) -> None:
        """Warnings come first. With analyses, it offers to open them in FEM."""
        self.message.say(
            "\n".join((*warnings, text)),
            translate("Defeature", "Open FEM") if analyses else "",
            lambda: QtCore.QTimer.singleShot(0, lambda: self._open_fem(analyses[0])),
            WARNING if warnings else NOTE,
        )

    def _open_fem(self, analysis: Any) -> None:
        import FemGui

        self.reject()
        prepare_fem_workbench()
        FreeCADGui.activateWorkbench("FemWorkbench")
        FemGui.setActiveAnalysis(analysis)

    def _edit_in_fem(self, constraint: Any) -> None:
        """FreeCAD has room for one task dialog, so ours makes way and then comes back."""
        study = self.driver.object

        def edit() -> None:
            self.reject()
            FreeCADGui.getDocument(constraint.Document.Name).setEdit(constraint)
            come_back()

        def come_back() -> None:
            if FreeCADGui.Control.activeDialog():
                QtCore.QTimer.singleShot(_LOOK_AGAIN, come_back)
            elif FreeCADGui.ActiveDocument and study in FreeCADGui.ActiveDocument.Document.Objects:
                panel = TaskPanel.show(study)
                panel.turn_to(panel.loads)

        QtCore.QTimer.singleShot(0, edit)  # not while the list is still handling its click

    def _leave(self, study: Any) -> None:
        if study == self.driver.object:
            self.reject()

    def _take_hold(self) -> None:
        for signal, slot in self._connections:
            signal.connect(slot)
        self._link.open()

    def _let_go(self) -> None:
        """Touches no widget, since they may be gone."""
        if TaskPanel.current is not self:
            return
        TaskPanel.current = None
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._link.close()
        self._use_view(None)
        self.driver.close()
