"""Takes the manual's screenshots in FreeCAD's real window.

./run python -m docs.images.make
"""

from pathlib import Path

import FreeCAD

from tests.gui.screen import window

HERE = Path(__file__).resolve().parent


def take(user):
    import FreeCADGui
    from PySide.QtWidgets import QToolBar

    user.open_example("Bracket")
    user.window.findChild(QToolBar, "Structure").hide()
    user.window.findChild(QToolBar, "Help").hide()
    user.run("Defeature_NewStudy")
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraOrientation(FreeCAD.Rotation(30, 0, 62).Q)
    view.fitAll()
    user.turn_to(user.panel.loads).conditions.choose("force")
    user.screenshot(HERE / "loads.png")

    user.solve()
    user.panel.result.table.topLevelItem(0).setExpanded(True)
    user.screenshot(HERE / "bracket.png")

    user.solve("Defeature_Adapt")
    user.press(user.panel.result.views["solution"])
    user.screenshot(HERE / "adapted.png")


if __name__ == "__main__":
    with window() as opened:
        opened.call(take)
