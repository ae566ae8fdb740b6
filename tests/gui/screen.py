"""FreeCAD's real window on a virtual screen, which runs functions that it is sent."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
SIZE = (1366, 768)

_PATIENCE = 900  # seconds for one function
# FreeCAD only prints a script's failure, and would then wait for a user.
_START = """
import os, sys, traceback
try:
    from tests.gui.serve import serve
    serve()
except Exception:
    traceback.print_exc(file=sys.__stderr__)
    os._exit(1)
"""


class Window:
    def __init__(self, process, channel, log):
        self._process, self._channel, self._log = process, channel, log
        self._seen = 0
        self.has_ended = False

    def call(self, function, **arguments):
        """Runs `function(user, **arguments)` in the window. Gives what it returns, through JSON."""
        request, line = [function.__code__.co_filename, function.__name__, arguments], ""
        with contextlib.suppress(ConnectionError):  # it has ended, and its log says why
            print(json.dumps(request), file=self._channel, flush=True)
            line = self._channel.readline()
        log = self._log.read_text(errors="replace")
        printed, self._seen = log[self._seen :], len(log)
        self.has_ended = not line
        value, failure = json.loads(line) if line else (None, f"FreeCAD ended with {self._process.wait()}.")
        # FreeCAD and Qt only print what goes wrong in a slot or an observer.
        if failure or f'File "{ROOT / "DefeatureWorkbench"}' in printed or "pyException" in printed:
            raise AssertionError(f"{failure}\nThe window printed:\n{printed}")
        return value


@contextlib.contextmanager
def window(theme="Light"):
    """Of the FreeCAD beside this Python, with fresh settings."""
    programs = Path(sys.prefix, "bin")
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="defeature-window-")))
        _write_settings(home / "user.cfg", programs.parent, theme)
        ours, theirs = map(stack.enter_context, socket.socketpair())
        ours.settimeout(_PATIENCE)
        variables = {
            name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "XDG_"))
        }
        variables |= {
            "DISPLAY": stack.enter_context(_screen()),
            "QT_QPA_PLATFORM": "xcb",
            "HOME": str(home),
            "FREECAD_USER_HOME": str(home),
            "DEFEATURE_PYTHON": os.environ.get("DEFEATURE_PYTHON", sys.executable),
            "TEST_CHANNEL": str(theirs.fileno()),
            "PATH": os.pathsep.join(
                (str(programs), os.environ["PATH"])
            ),  # FEM looks for gmsh and CalculiX there
        }
        script = home / "serve.py"
        script.write_text(_START)
        command = [programs / "freecad", "--user-cfg", home / "user.cfg", "--module-path", ROOT, script]
        log = stack.enter_context((home / "log.txt").open("w"))
        options = {"env": variables, "cwd": home, "stdout": log, "stderr": log, "pass_fds": [theirs.fileno()]}
        process = stack.enter_context(_running(command, **options))
        theirs.close()
        yield Window(process, stack.enter_context(ours.makefile("rw")), home / "log.txt")


@contextlib.contextmanager
def _screen():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "{}x{}x24".format(*SIZE)]
    with _running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"


@contextlib.contextmanager
def _running(command, **options):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def _write_settings(path, prefix, theme):
    """One of FreeCAD's own themes, and no start page."""
    name = f"FreeCAD {theme}"
    settings = ElementTree.parse(prefix / "share" / "Gui" / "PreferencePacks" / name / f"{name}.cfg")

    def group(*names):
        found = settings.find(".//*[@Name='Preferences']")
        for each in names:
            child = found.find(f"FCParamGroup[@Name='{each}']")
            found = ElementTree.SubElement(found, "FCParamGroup", Name=each) if child is None else child
        return found

    ElementTree.SubElement(group("General"), "FCText", Name="AutoloadModule").text = "DefeatureWorkbench"
    ElementTree.SubElement(group("Mod", "Start"), "FCBool", Name="ShowOnStartup", Value="0")
    ElementTree.SubElement(group("View"), "FCBool", Name="UseNavigationAnimations", Value="0")
    ElementTree.SubElement(
        group("NotificationArea"), "FCBool", Name="NonIntrusiveNotificationsEnabled", Value="0"
    )
    settings.write(path, encoding="UTF-8", xml_declaration=True)
