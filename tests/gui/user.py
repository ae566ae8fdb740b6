"""What a user does in the window, and what they see there."""

import time

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets

from DefeatureWorkbench.document.study.engine import shared_engine
from DefeatureWorkbench.gui.commands import EXAMPLES
from DefeatureWorkbench.gui.panel.panel import TaskPanel
from DefeatureWorkbench.gui.view.camera import Viewport
from DefeatureWorkbench.gui.view.overlay import overlay
from DefeatureWorkbench.gui.view.watch import watcher

Qt = QtCore.Qt


class User:
    def __init__(self, folder):
        self.folder = folder
        self.replies = []  # that still wait for their dialogs
        self.window = FreeCADGui.getMainWindow()

    def __enter__(self):
        FreeCADGui.activateWorkbench("DefeatureWorkbench")
        return self

    def __exit__(self, *_exception):
        self.replies.clear()
        for dialog in self.dialogs:
            dialog.reject()
        if FreeCADGui.Control.activeDialog() and self.panel is None:  # one of FEM's
            FreeCADGui.Control.closeDialog()
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)
        self.pause()

    @property
    def panel(self):
        return TaskPanel.current

    @property
    def result(self):
        return self.panel.driver.study.result

    @property
    def message(self):
        return self.panel.message.label.text()

    @property
    def legend(self):
        return overlay().legend.key if overlay().legend.isVisible() else None

    @property
    def overlay(self):
        return overlay()

    @property
    def dialogs(self):
        return [dialog for dialog in self.window.findChildren(QtWidgets.QDialog) if dialog.isVisible()]

    @property
    def worker(self):
        return shared_engine().pid

    def pause(self, seconds=0.02):
        loop = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(round(1000 * seconds), loop.quit)
        loop.exec_()
        QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)

    def wait_for(self, condition, seconds=600):
        end = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < end, "It never happened."
            self.pause()
        return value

    def settle(self):
        """Until the work has ended, and the window shows its outcome."""
        self.wait_for(lambda: self.panel is None or not self.panel.driver.busy)
        self.pause()
        self.wait_for(lambda: not watcher._timer.isActive())

    def run(self, command, entry=0):
        """Presses the command's button, or its entry in the menu."""
        action = FreeCADGui.Command.get(command).getAction()[entry]
        self.wait_for(lambda: FreeCADGui.Command.update() or action.isEnabled(), 10)
        action.trigger()
        self.pause()

    def open_example(self, name):
        self.run("Defeature_Examples", list(EXAMPLES).index(f"Defeature_Example{name}"))

    def solve(self, command="Defeature_Estimate"):
        self.run(command)
        self.settle()
        assert self.result is not None and not self.message, self.message
        return self.result

    def press(self, button):
        self.pause()
        assert button.isVisible() and button.isEnabled(), f"'{button.text()}' cannot be pressed."
        button.click()
        self.pause()

    def turn_to(self, page):
        self.panel.tabs.setCurrentWidget(page)
        self.pause()
        return page

    def choose(self, box, text):
        assert box.isVisible() and box.findText(text) >= 0, f"'{text}' is not offered."
        box.setCurrentText(text)
        box.activated.emit(box.currentIndex())
        self.pause()

    def choose_in_menu(self, menu, text):
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text() == text).trigger()

    def type(self, field, text):
        field.selectAll()
        keys = [(Qt.Key_unknown, character) for character in text] + [(Qt.Key_Return, "")]
        for key, character in keys:
            QtCore.QCoreApplication.sendEvent(
                field, QtGui.QKeyEvent(QtCore.QEvent.KeyPress, key, Qt.NoModifier, character)
            )

    def select(self, obj, faces):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(obj, list(faces))
        self.pause()

    def add_condition(self, title, obj, faces, *values):
        form = self.turn_to(self.panel.loads).conditions
        self.choose(form.kind, title)
        for field, text in zip(form.fields[form.kind.value], values, strict=False):
            self.type(getattr(field, "amount", field).widget, text)
        self.select(obj, faces)
        self.press(form.add)
        assert not self.message, self.message

    def point(self, where, click=False):
        """Moves the mouse over a point of the model, or over a pixel. Gives what shows beside it."""
        viewport = Viewport.active()
        pixel = QtCore.QPointF(where if isinstance(where, QtCore.QPoint) else viewport.pixel_of(where))
        steps = [(QtCore.QEvent.MouseMove, Qt.NoButton, Qt.NoButton)]
        steps += [(QtCore.QEvent.MouseButtonPress, Qt.LeftButton, Qt.LeftButton)] * click
        steps += [(QtCore.QEvent.MouseButtonRelease, Qt.LeftButton, Qt.NoButton)] * click
        for kind, button, held in steps:
            event = QtGui.QMouseEvent(
                kind, pixel, viewport.widget.mapToGlobal(pixel), button, held, Qt.NoModifier
            )
            QtCore.QCoreApplication.sendEvent(viewport.widget, event)
            self.pause(0.05)
        return overlay().probe.text() if overlay().probe.isVisible() else ""

    def look_from_a_corner(self):
        view = FreeCADGui.ActiveDocument.ActiveView
        view.viewIsometric()
        view.fitAll()
        self.pause(0.3)

    def row(self, title):
        rows = {row.text(0): row for row in self.panel.result.table.rows}
        assert title in rows, list(rows)
        return rows[title]

    def tick(self, title, wanted=True):
        self.row(title).setCheckState(0, Qt.Checked if wanted else Qt.Unchecked)

    def ticked(self):
        rows = self.panel.result.table.rows
        return {row.text(0) for row in rows if len(row.features) == 1 and row.checkState(0) == Qt.Checked}

    def colours(self, study, faces):
        """Of these faces in the 3D view, in 8 bits a channel."""
        materials = study.FeatureView.ViewObject.ShapeAppearance
        colours = (materials[int(face.removeprefix("Face")) - 1].DiffuseColor for face in faces)
        return {tuple(round(255 * channel) for channel in colour[:3]) for colour in colours}

    def vivid_share(self):
        """How much of the 3D view has colours as strong as the solution's."""
        self.look_from_a_corner()
        area = self.window.findChild(QtWidgets.QMdiArea)
        corner = area.mapTo(self.window, QtCore.QPoint())
        shot = self.window.screen().grabWindow(
            self.window.winId(), corner.x(), corner.y(), area.width(), area.height()
        )
        image = shot.toImage().scaled(40, 40)
        pixels = [image.pixelColor(x, y) for x in range(40) for y in range(40)]
        return sum(pixel.saturationF() > 0.5 for pixel in pixels) / len(pixels)

    def answer(self, reply):
        """Has `reply(dialog)` deal with the next modal dialog."""

        def look():
            if reply not in self.replies:
                return
            if dialog := QtWidgets.QApplication.activeModalWidget():
                self.replies.remove(reply)
                reply(dialog)
            else:
                QtCore.QTimer.singleShot(20, look)

        self.replies.append(reply)
        QtCore.QTimer.singleShot(0, look)

    def save_as(self, path):
        def reply(dialog):
            dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.answer(reply)

    def record_macro(self, path):
        def reply(dialog):
            dialog.findChild(QtWidgets.QLineEdit, "lineEditPath").setText(path.name)
            dialog.findChild(QtWidgets.QLineEdit, "lineEditMacroPath").setText(f"{path.parent}/")
            dialog.findChild(QtWidgets.QPushButton, "buttonStart").click()

        self.answer(reply)
        FreeCADGui.runCommand("Std_DlgMacroRecord")

    def screenshot(self, path):
        self.pause(0.5)
        self.window.screen().grabWindow(self.window.winId()).save(str(path))
