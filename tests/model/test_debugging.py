"""DEFEATURE_DEBUG shows the log of every process once, and without it nothing shows."""

import os
import subprocess
import sys

import pytest

# Its root logger shows everything, as another add-on may have it.
HOST = """
import logging
logging.basicConfig(level=logging.DEBUG)
before = list(logging.root.handlers), logging.root.level
{}
assert (logging.root.handlers, logging.root.level) == before
"""
SURPRISE = """
from DefeatureWorkbench.model.debugging import set_up_logging
from DefeatureWorkbench.model.explaining import explain
set_up_logging()
set_up_logging()
try:
    1 / 0
except Exception as error:
    explain(error)
"""
CHILD = """
from DefeatureWorkbench.model.wire import connect_to_parent
connect_to_parent()
logging.getLogger("DefeatureWorkbench.engine.session").debug("Meshing")
"""


def stderr_of(script, debug):
    variables = os.environ | {"DEFEATURE_DEBUG": debug}
    command = [sys.executable, "-c", HOST.format(script)]
    return subprocess.run(command, env=variables, capture_output=True, text=True, check=True).stderr


@pytest.mark.parametrize(("script", "words"), [(SURPRISE, "ZeroDivisionError"), (CHILD, "Meshing")])
def test_the_log_shows_once_and_only_on_request(script, words):
    assert stderr_of(script, "1").count(words) == 1
    assert stderr_of(script, "") == ""


@pytest.mark.parametrize(("debug", "count"), [("1", 1), ("", 0)])
def test_the_engines_traceback_reaches_the_command_line(defeature, reference, tmp_path, debug, count):
    """It passes through the process that opens the part."""
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU is missing')")
    path = os.pathsep.join((str(tmp_path), os.environ["PYTHONPATH"]))
    part, setup = reference / "apart.brep", reference / "apart.toml"
    done = defeature("estimate", part, "--setup", setup, env={"PYTHONPATH": path, "DEFEATURE_DEBUG": debug})
    assert "libGLU is missing" in done.stderr
    assert done.stderr.count("Traceback") == count
