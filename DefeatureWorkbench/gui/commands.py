"""The commands of the toolbar and the menu."""

import contextlib
import shutil
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

from ..model.errors import DefeatureError
from ..model.locations import RESOURCES
from .panel.panel import TaskPanel
from .qt import QT_TRANSLATE_NOOP, Qt, QtWidgets, icon_path
from .starting import meant_study, new_study
from .view import display
from .view.watch import studies_in


def edit_study(study: Any) -> None:
    if _has_room():
        with _explaining():
            TaskPanel.show(study)


def _new_study() -> TaskPanel | None:
    if (study := new_study()) is None:
        return None
    was_hidden = not study.Part.Visibility
    panel = TaskPanel.show(study)
    if was_hidden:
        display.bring_into_view(study.Part)
    FreeCAD.closeActiveTransaction()  # FreeCAD leaves it open when a command shows a task dialog
    return panel


def _in_panel(action: Callable[[TaskPanel], None]) -> Callable[[], None]:
    def act() -> None:
        study = meant_study()
        if panel := TaskPanel.show(study) if study else _new_study():
            action(panel)

    return act


def _hand_off(panel: TaskPanel) -> None:
    panel.turn_to(panel.result)
    panel.driver.hand_off(panel.result.changed_ticks)


def _check(panel: TaskPanel) -> None:
    panel.turn_to(panel.result)
    panel.driver.check(sorted(panel.result.present))


def _report(panel: TaskPanel) -> None:
    panel.result.ask_and_export(".html")


def _open_example(name: str) -> None:
    """Opens it as a document with no file, so that saving never changes the add-on."""
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(RESOURCES / "examples" / f"{name}.FCStd", Path(folder))
        FreeCAD.openDocument(str(copy)).FileName = ""


def _has_room() -> bool:
    return TaskPanel.current is not None or not FreeCADGui.Control.activeDialog()


def _has_document() -> bool:
    return FreeCAD.ActiveDocument is not None and _has_room()


def _has_result() -> bool:
    return _has_document() and any(study.Fingerprints for study in studies_in(FreeCAD.ActiveDocument))


@contextlib.contextmanager
def _explaining() -> Iterator[None]:
    try:
        yield
    except DefeatureError as error:
        box = QtWidgets.QMessageBox(FreeCADGui.getMainWindow(), textFormat=Qt.PlainText, text=str(error))
        box.setWindowTitle("Defeature")
        box.setIcon(QtWidgets.QMessageBox.Warning)
        box.setAttribute(Qt.WA_DeleteOnClose)
        box.open()


@dataclass(frozen=True)
class Command:
    """One button of the toolbar and entry of the menu.

    FreeCAD calls the methods. It looks the texts up with the command's name as their context.
    """

    icon: str
    text: str
    tip: str
    action: Callable[[], object]
    available: Callable[[], bool] = _has_document

    def GetResources(self) -> dict[str, str]:
        # The study opens its own transactions, each with its own name.
        kind = "AlterDoc Alter3DView AlterSelection NoTransaction"
        return {"Pixmap": icon_path(self.icon), "MenuText": self.text, "ToolTip": self.tip, "CmdType": kind}

    def IsActive(self) -> bool:
        return self.available()

    def Activated(self) -> None:
        with _explaining():
            self.action()


class Examples:
    """The button that drops down the list of examples."""

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": icon_path("Defeature_Example"),
            "MenuText": QT_TRANSLATE_NOOP("Defeature_Examples", "Open example"),
            "ToolTip": QT_TRANSLATE_NOOP("Defeature_Examples", "Open a part that is ready to estimate"),
        }

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(EXAMPLES)


def _example(name: str, text: str, tip: str) -> Command:
    return Command("Defeature_Example", text, tip, lambda: _open_example(name), lambda: True)


COMMANDS = {
    "Defeature_NewStudy": Command(
        "Defeature_NewStudy",
        QT_TRANSLATE_NOOP("Defeature_NewStudy", "New study"),
        QT_TRANSLATE_NOOP("Defeature_NewStudy", "Start a study of the selected part's features"),
        _new_study,
    ),
    "Defeature_Estimate": Command(
        "Defeature_Estimate",
        QT_TRANSLATE_NOOP("Defeature_Estimate", "Estimate"),
        QT_TRANSLATE_NOOP("Defeature_Estimate", "Colour each feature by the error that its removal causes"),
        _in_panel(TaskPanel.estimate),
    ),
    "Defeature_Adapt": Command(
        "Defeature_Adapt",
        QT_TRANSLATE_NOOP("Defeature_Adapt", "Adapt"),
        QT_TRANSLATE_NOOP("Defeature_Adapt", "Put features back until the error is within the tolerance"),
        _in_panel(TaskPanel.adapt),
    ),
    "Defeature_HandOff": Command(
        "Defeature_HandOff",
        QT_TRANSLATE_NOOP("Defeature_HandOff", "Hand off to FEM"),
        QT_TRANSLATE_NOOP("Defeature_HandOff", "Add the simplified part, and a copy of the analysis on it"),
        _in_panel(_hand_off),
        _has_result,
    ),
    "Defeature_Check": Command(
        "Defeature_Check",
        QT_TRANSLATE_NOOP("Defeature_Check", "Check with CalculiX"),
        QT_TRANSLATE_NOOP("Defeature_Check", "Mesh and solve the hand-off with CalculiX, and compare"),
        _in_panel(_check),
        _has_result,
    ),
    "Defeature_Report": Command(
        "Defeature_Export",
        QT_TRANSLATE_NOOP("Defeature_Report", "Save report…"),
        QT_TRANSLATE_NOOP("Defeature_Report", "Save the result as one HTML file, for a design review"),
        _in_panel(_report),
        _has_result,
    ),
}
EXAMPLES = {
    "Defeature_ExampleBracket": _example(
        "bracket",
        QT_TRANSLATE_NOOP("Defeature_ExampleBracket", "Bracket example"),
        QT_TRANSLATE_NOOP("Defeature_ExampleBracket", "Open a loaded bracket with holes, rounds and letters"),
    ),
    "Defeature_ExampleAssembly": _example(
        "assembly",
        QT_TRANSLATE_NOOP("Defeature_ExampleAssembly", "Assembly example"),
        QT_TRANSLATE_NOOP("Defeature_ExampleAssembly", "Open an aluminium arm on a steel base"),
    ),
    "Defeature_ExampleSensorArm": _example(
        "sensor_arm",
        QT_TRANSLATE_NOOP("Defeature_ExampleSensorArm", "Sensor arm example"),
        QT_TRANSLATE_NOOP("Defeature_ExampleSensorArm", "Open a part whose natural frequencies matter"),
    ),
    "Defeature_ExampleHeatSink": _example(
        "heat_sink",
        QT_TRANSLATE_NOOP("Defeature_ExampleHeatSink", "Heat sink example"),
        QT_TRANSLATE_NOOP("Defeature_ExampleHeatSink", "Open a part that conducts heat"),
    ),
    "Defeature_ExampleDuct": _example(
        "duct",
        QT_TRANSLATE_NOOP("Defeature_ExampleDuct", "Duct example"),
        QT_TRANSLATE_NOOP("Defeature_ExampleDuct", "Open a slow flow around pins"),
    ),
}
