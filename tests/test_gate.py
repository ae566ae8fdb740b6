"""The recipe that gates a design under freecadcmd, whose exit code is true only with care."""

import subprocess
import sys
from pathlib import Path

import pytest

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.parts.choosing import add_shape
from tests.bars import drilled_bar


@pytest.fixture
def gate(root, doc, tmp_path):
    study = dw.Study.create(add_shape(doc, drilled_bar(), "My bar"), mesh_size=5, criterion="paper")
    study.set_material("S235JR")
    study.add_condition("fixed", "Face1")
    study.add_condition("force", "Face6", 1000, 0, 0)
    add_shape(doc, drilled_bar(), "Unloaded")
    doc.saveAs(str(tmp_path / "my part.FCStd"))

    def run(*arguments, installed=True):
        program = [Path(sys.prefix, "bin", "freecadcmd"), *(["--module-path", root] if installed else [])]
        command = [*program, root / "resources" / "gate.py", "--pass", *arguments]
        return subprocess.run(command, cwd=tmp_path, input="", capture_output=True, text=True, timeout=300)

    return run


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("my part.FCStd", "My bar", "0.9"), 0, "My bar is within the tolerance of 0.9"),
        (("my part.FCStd", "My bar", "0.9", "20"), 1, "which is below the required 20"),
        (("my part.FCStd", "Study", "0.9", "2"), 2, "There is no safety factor"),
        (("my part.FCStd", "Study", "0.05"), 1, "Study is above the tolerance of 0.05"),
        (("my part.FCStd", "Unloaded", "0.05"), 2, "has no FEM analysis"),
        (("my part.FCStd", "Absent", "0.05"), 2, "no object named 'Absent'"),
        (("absent.FCStd", "Study", "0.05"), 2, "does not exist!\nUsage"),
    ],
)
def test_the_exit_code_is_true(gate, arguments, code, words):
    done = gate(*arguments)
    assert (done.returncode, (done.stdout + done.stderr).count(words)) == (code, 1)


def test_it_does_not_pass_without_the_workbench(gate):
    done = gate("my part.FCStd", "Study", "0.9", installed=False)
    assert done.returncode == 1 and "No module named 'DefeatureWorkbench'" in done.stderr
