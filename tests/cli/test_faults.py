"""Each fault is caused for real. `started` checks that no process and no temporary file is left."""

import os
import re
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from tests.bars import COARSE, LOADS, write_bar
from tests.processes import started, users_of

SLOW = (*LOADS, "--mesh-size", "0.3")


def wait_for_meshing(process):
    assert any("mesh" in line.lower() for line in process.stderr)


def worker_of(process):
    family = psutil.Process(process.pid).children(recursive=True)
    return next(each for each in family if "engine.worker" in each.cmdline())


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(signal.SIGKILL, "ended unexpectedly (killed"), (signal.SIGSEGV, "ended unexpectedly (segmentation")],
)
def test_a_dead_worker_ends_as_a_message(bar, tmp_path, fault, cause):
    with started(tmp_path / "temp", "estimate", bar, *SLOW, "--output", tmp_path / "out.step") as process:
        wait_for_meshing(process)
        worker_of(process).send_signal(fault)
        assert cause in process.stderr.read()
    assert (process.returncode, set(os.listdir(tmp_path))) == (1, {"temp", bar.name})


@pytest.mark.parametrize(
    ("fault", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)]
)
def test_an_interrupted_command_loses_nothing(bar, tmp_path, fault, code):
    output = tmp_path / "out.step"
    output.write_text("earlier work")
    with started(tmp_path / "temp", "estimate", bar, *SLOW, "--output", output) as process:
        wait_for_meshing(process)
        family = users_of(tmp_path / "temp")
        assert worker_of(process) in family
        assert [each.net_connections("inet") for each in family] == [[]] * len(family)
        os.killpg(process.pid, fault)  # as a terminal does
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, output.read_text()) == (code, "earlier work")


def test_a_file_that_crashes_freecad_is_bad_input(bar, tmp_path):
    bar.write_text(re.sub(r"(= VECTOR.*\n).*= DIRECTION.*\n", r"\1", bar.read_text(), count=1))  # a lost line
    with started(tmp_path / "temp", "features", bar) as process:
        assert f"FreeCAD crashed in opening {bar}" in process.stderr.read()
    assert process.returncode == 2


def test_a_file_that_hangs_freecad_is_bad_input(tmp_path):
    part = write_bar(tmp_path / "bar.brep")
    lines = part.read_text().splitlines(keepends=True)
    part.write_text("".join(lines[:117] + lines[147:]))  # from the middle of an edge to the middle of a face
    with started(tmp_path / "temp", "features", part, "--patience", "1") as process:
        assert f"stopped after 1 s of opening {part}" in process.stderr.read()
    assert process.returncode == 2


def test_output_that_has_no_room_fails(bar):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run(
            [sys.executable, "-m", "DefeatureWorkbench", "features", bar], stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 1 and b"No space left" in done.stderr


@pytest.fixture
def on_small_disk(tmp_path):
    """Runs the command in a file system of two pages, one of which holds the file `name`."""
    disk = tmp_path / "disk"
    disk.mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = 'mount -t tmpfs -o nr_blocks=2 tmpfs "$0" && cd "$0"'
    if not shutil.which("unshare") or subprocess.run([*private, mount, disk], capture_output=True).returncode:
        pytest.skip("this system does not let a test mount a small disk of its own")
    script = mount + ' && name=$1 && shift && echo old >"$name" && { "$@"; echo $?; ls -A; cat "$name"; }'

    def run(name, *arguments, **variables):
        command = [*private, script, disk, name, sys.executable, "-m", "DefeatureWorkbench", *arguments]
        done = subprocess.run(
            command, capture_output=True, text=True, env=os.environ | variables, timeout=120
        )
        assert done.stdout.split() == ["1", name, "old"], done.stderr
        return done.stderr

    return run


@pytest.mark.parametrize(
    ("flag", "name"), [("--output", "a.step"), ("--output", "a.FCStd"), ("--fields", "a.vtu")]
)
def test_a_full_disk_keeps_the_earlier_file(on_small_disk, bar, flag, name):
    message = on_small_disk(name, "estimate", bar, *LOADS, *COARSE, flag, name)
    assert f"{name} could not be written" in message and "room" in message


def test_a_full_temporary_folder_is_named(on_small_disk, bar, tmp_path):
    assert "room" in on_small_disk("other", "features", bar, TMPDIR=str(tmp_path / "disk"))
