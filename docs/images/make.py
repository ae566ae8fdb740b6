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
    loads = user.turn_to(user.panel.loads)
    user.choose(loads.material, "Steel-S235JR")
    loads.conditions.choose("force")
    user.select(user.panel.driver.object.Part, ["Face79"])  # a rib's hole
    user.screenshot(HERE / "loads.png")

    FreeCADGui.Selection.clearSelection()
    user.solve()
    page = user.panel.result
    page.table.topLevelItem(0).setExpanded(True)
    user.screenshot(HERE / "bracket.png")

    camera = view.getCamera()
    user.press(page.views["solution"])
    user.press(page.card.go)
    user.screenshot(HERE / "hot-spot.png")

    view.setCamera(camera)
    user.solve("Defeature_Adapt")
    user.screenshot(HERE / "adapted.png")

    user.panel.reject()
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    user.open_example("Assembly")
    user.run("Defeature_NewStudy")
    form = user.turn_to(user.panel.loads).conditions
    user.choose(form.kind, "Bearing load")
    user.choose(form.fields["bearing"][0].direction, "+X")
    user.point((68.5, 3.5, 15), click=True)
    user.screenshot(HERE / "assembly.png")

    user.panel.reject()
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    user.open_example("Duct")
    user.solve("Defeature_Adapt")
    user.press(user.panel.result.views["solution"])
    user.press(user.overlay.legend.fields[1])
    user.screenshot(HERE / "speed.png")

    user.panel.reject()
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    user.open_example("SensorArm")
    user.solve()
    user.press(user.panel.result.views["solution"])
    user.choose(user.panel.result.modes, user.panel.result.modes.itemText(3))
    user.screenshot(HERE / "modes.png")


if __name__ == "__main__":
    with window() as opened:
        opened.call(take)
