"""The window's side of `screen.Window`."""

import faulthandler
import json
import os
import reprlib
import runpy
import socket
import sys
import tempfile
import traceback
from pathlib import Path

import FreeCADGui
from PySide import QtCore

from .screen import SIZE
from .user import User

_TITLE_AND_TASK_BAR = 40


def serve():
    faulthandler.enable(sys.__stderr__)
    FreeCADGui.getMainWindow().setGeometry(0, 0, SIZE[0], SIZE[1] - _TITLE_AND_TASK_BAR)
    QtCore.QTimer.singleShot(0, _answer)


def _answer():
    with socket.socket(fileno=int(os.environ["TEST_CHANNEL"])).makefile("rw") as channel:
        for line in channel:
            print(json.dumps(_outcome(*json.loads(line))), file=channel, flush=True)
    os._exit(0)


def _outcome(path, name, arguments):
    with tempfile.TemporaryDirectory(dir=Path.home()) as folder, User(Path(folder)) as user:
        try:
            returned = runpy.run_path(path)[name](user, **arguments)
            assert not user.replies, "A dialog that the test expects has not opened."
            return returned, ""
        except Exception as error:
            *_, (frame, _) = traceback.walk_tb(error.__traceback__)
            values = {name: reprlib.repr(value) for name, value in frame.f_locals.items()}
            return None, f"{traceback.format_exc()}with {values}"
