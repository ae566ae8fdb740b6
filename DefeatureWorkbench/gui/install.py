"""Tells which of the engine's packages are missing, and installs them if the user agrees."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass

import FreeCADGui

from ..document.study.engine import preferred_python, shared_engine
from ..launch.dependencies import install_command, missing
from ..launch.interpreter import environment
from ..model.errors import InputError
from .qt import QtCore, QtWidgets, translate
from .running import ThreadRun
from .widgets import button, text_label

_checks: list[ThreadRun] = []  # the last one, which must live until it ends


@dataclass(frozen=True)
class Lack:
    """The packages that the engine's Python is missing, and how to install them."""

    packages: Sequence[str] = ()
    command: Sequence[str] = ()  # that installs them
    obstacle: str = ""  # why there is no such command


def offer_what_is_missing(once: bool = False) -> None:
    """Returns at once. The dialog comes up only if something is missing."""
    if once and _checks:
        return
    python = preferred_python()
    _checks[:] = [ThreadRun(lambda: _lack(python))]
    _checks[0].succeeded.connect(_offer)
    _checks[0].start()


def _lack(python: str | None) -> Lack | None:
    try:
        packages = missing(python)
        return Lack(packages, install_command(packages, python)) if packages else None
    except InputError as error:
        return Lack(obstacle=str(error))


def _offer(lack: Lack | None) -> None:
    window = FreeCADGui.getMainWindow()
    if lack is not None and not any(dialog.isVisible() for dialog in window.findChildren(InstallDialog)):
        InstallDialog(lack, window).show()


class InstallDialog(QtWidgets.QDialog):
    """The dialog that shows the command to install missing packages, and runs it if the user agrees."""

    def __init__(self, lack: Lack, parent: QtWidgets.QWidget) -> None:
        super().__init__(parent, windowTitle="Defeature", minimumWidth=480)
        self._command = lack.command
        question = translate(
            "Defeature", "Defeature cannot compute without {}. Download and install with this command?"
        )
        self.message = text_label(lack.obstacle or question.format(", ".join(lack.packages)))
        self.log = QtWidgets.QPlainTextEdit(shlex.join(lack.command), readOnly=True)
        self.bar = QtWidgets.QProgressBar(maximum=0, textVisible=False)
        self.install = button(translate("Defeature", "Install"), self._install)
        self._preferences = button(translate("Defeature", "Preferences…"), self._open_preferences)
        self._close = button(translate("Defeature", "Cancel"), self.reject)
        buttons = QtWidgets.QHBoxLayout()
        buttons.addWidget(self._preferences)
        buttons.addStretch()
        buttons.addWidget(self.install)
        buttons.addWidget(self._close)
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self.message, self.log, self.bar):
            layout.addWidget(widget)
        layout.addLayout(buttons)
        self.bar.hide()
        for widget in (self.log, self.install):
            widget.setVisible(bool(lack.command))

        self._pip = QtCore.QProcess(self)
        self._pip.setProcessChannelMode(QtCore.QProcess.MergedChannels)
        self._pip.readyRead.connect(self._log_output)
        self._pip.finished.connect(self._finish)
        self._pip.errorOccurred.connect(lambda: self._finish(1))
        self.rejected.connect(self._pip.kill)

    def _install(self) -> None:
        program, *arguments = self._command
        variables = QtCore.QProcessEnvironment()
        for name, value in environment(program).items():
            variables.insert(name, value)
        self._pip.setProcessEnvironment(variables)
        self.install.setEnabled(False)
        self.bar.show()
        self._pip.start(program, arguments)

    def _log_output(self) -> None:
        self.log.appendPlainText(self._pip.readAll().data().decode(errors="replace").rstrip())

    def _finish(self, code: int) -> None:
        self.bar.hide()
        if code or self._pip.exitStatus() != QtCore.QProcess.NormalExit:
            self.message.setText(translate("Defeature", "The installation failed. The log below says why."))
            self.install.setEnabled(True)
            return
        shared_engine().close()  # the next worker finds the new packages
        self.message.setText(translate("Defeature", "All is installed. Defeature is ready."))
        self.install.hide()
        self._close.setText(translate("Defeature", "Close"))

    def _open_preferences(self) -> None:
        self.reject()
        FreeCADGui.showPreferences("Defeature")
