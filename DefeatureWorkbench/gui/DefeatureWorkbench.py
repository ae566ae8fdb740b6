"""The workbench. FreeCAD loads this at every start, so the rest is imported only when it is needed.

A recorded macro imports the module that is named like the file which added a command. Hence this name.
"""

from typing import Any

import FreeCAD
import FreeCADGui

from ..model.debugging import set_up_logging
from ..model.locations import RESOURCES
from .qt import ICONS, QT_TRANSLATE_NOOP, icon_path, translate
from .view.watch import watcher


class DefeatureWorkbench(FreeCADGui.Workbench):
    """The entry in FreeCAD's list of workbenches, with its toolbar and its menu."""

    MenuText = "Defeature"
    Icon = icon_path("Defeature")

    def __init__(self) -> None:
        self.ToolTip = translate("Workbench", "Find which features of a part matter to its simulation")

    def Initialize(self) -> None:
        from .commands import COMMANDS, EXAMPLES, Examples

        for name, command in {**COMMANDS, **EXAMPLES, "Defeature_Examples": Examples()}.items():
            FreeCADGui.addCommand(name, command)
        names = [*COMMANDS, "Separator", "Defeature_Examples"]
        self.appendToolbar(QT_TRANSLATE_NOOP("Workbench", "Defeature"), names)
        self.appendMenu(QT_TRANSLATE_NOOP("Workbench", "&Defeature"), names)

    def Activated(self) -> None:
        from .install import offer_what_is_missing

        offer_what_is_missing(once=True)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    set_up_logging()
    FreeCADGui.addLanguagePath(str(RESOURCES / "translations"))
    FreeCADGui.updateLocale()
    FreeCADGui.addIconPath(str(ICONS))
    FreeCADGui.addPreferencePage(str(RESOURCES / "ui" / "preferences.ui"), "Defeature")
    FreeCADGui.addWorkbench(DefeatureWorkbench())
    FreeCAD.addDocumentObserver(watcher)  # a study shows its state in every workbench
    watcher.changed.connect(_update_view)
    watcher.deleted.connect(_give_part_back)
    watcher.edit_requested.connect(_edit)


def _update_view(study: Any) -> None:
    from .view_provider import provider_of

    provider_of(study).update(study)


def _give_part_back(study: Any) -> None:
    from .view_provider import give_part_back

    give_part_back(study)


def _edit(study: Any) -> None:
    from .commands import edit_study

    edit_study(study)
