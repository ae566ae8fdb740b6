"""The meshers' processes, and a job on any number of cores."""

import io
import signal
import sys
import threading
import weakref

import numpy as np
import psutil
import pytest
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeCylinder

from benchmarks.validation.cases import run
from DefeatureWorkbench.engine.meshing.mesher import MESHERS, Domain, Frame, Sizing, mesh_domain
from DefeatureWorkbench.engine.runtime import messages, workers
from DefeatureWorkbench.engine.runtime.executor import Executor, side_by_side, usable_cores
from DefeatureWorkbench.model.cores import cores
from DefeatureWorkbench.model.errors import Cancelled, InputError
from tests.engine.checks import close
from tests.engine.test_copies import HELD, SKEW, figures, plate_case
from tests.processes import wait_until

ROD = Domain(BRepPrimAPI_MakeCylinder(5, 20).Solid(), (1, 2, 3))


def meshed(size=4):
    return mesh_domain(ROD, Frame.of(ROD.shape, 3), Sizing(size))


def meshers():
    alive = (each for each in psutil.Process().children() if each.status() != psutil.STATUS_ZOMBIE)
    return [each for each in alive if "engine.meshing.generation" in each.cmdline()]


@pytest.fixture
def allow(monkeypatch):
    """Call it with a number of cores."""

    def limit(count):
        monkeypatch.setenv("DEFEATURE_CORES", str(count))
        usable_cores.cache_clear()
        MESHERS.close()

    yield limit
    usable_cores.cache_clear()


def test_arrays_and_text_cross_as_they_are():
    arrays, pipe = [np.arange(6.0).reshape(2, 3).T, np.empty((0, 4), int), np.array([True])], io.BytesIO()
    messages.send(pipe, {"text": "a\nb", "arrays": arrays})
    got = messages.receive(io.BytesIO(pipe.getvalue()))
    assert got["text"] == "a\nb"
    assert [(a.dtype, a.shape, a.tolist()) for a in got["arrays"]] == [
        (a.dtype, a.shape, a.tolist()) for a in arrays
    ]
    with pytest.raises(EOFError):
        messages.receive(io.BytesIO(pipe.getvalue()[:-1]))


def test_middle_nodes_lie_on_the_faces_and_cells_share_them():
    mesh = meshed().mesh()[0]
    on_wall = mesh.points[mesh.nodes_on(mesh.facet_origins == 1)]
    assert np.hypot(*on_wall.T[:2]) == pytest.approx(5)
    assert mesh.weights.sum() == close(np.pi * 5**2 * 20, 1e-3)
    edges = np.sort(mesh.cells[:, mesh.element.edges].reshape(-1, 2), axis=1)
    assert len(mesh.points) == mesh.corner_count + len(np.unique(edges, axis=0))


@pytest.mark.parametrize("count", [1, 2])
def test_there_is_a_mesher_for_each_core_and_all_make_the_same_mesh(allow, count):
    allow(count)
    with Executor() as executor:
        first, *others = executor.map(meshed, [2] * 5, "Meshing")
    assert len(meshers()) == usable_cores() <= count
    assert all(np.array_equal(each.points, first.points) for each in others)


def test_no_figure_depends_on_the_number_of_cores(allow):
    on_all = run("adapt", plate_case(HELD, SKEW), tolerance=0.1)
    allow(1)
    on_one = run("adapt", plate_case(HELD, SKEW), tolerance=0.1)
    assert len(on_all.iterations) > 1
    assert figures(on_one) == close(figures(on_all), 1e-6)
    assert on_one.answers["stress"].value == close(on_all.answers["stress"].value, 1e-6)


def test_a_mesher_that_has_died_or_grown_large_is_replaced(allow, monkeypatch):
    allow(1)
    cells, (first,) = len(meshed().cells), meshers()
    first.kill()
    first.wait()
    assert len(meshed().cells) == cells
    monkeypatch.setattr(workers, "BYTES_PER_CORE", 0)
    assert len(meshed().cells) == cells
    assert meshers() == []


def ended_in_the_midst(number):
    """Meshes finely, while that signal comes."""
    meshed()
    (mesher,) = meshers()
    idle = sum(mesher.cpu_times()[:2])

    def strike():
        wait_until(lambda: sum(mesher.cpu_times()[:2]) > idle + 0.03)
        mesher.send_signal(number)

    threading.Thread(target=strike).start()
    return meshed(0.5)


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signals")
def test_a_crash_of_gmsh_gets_a_second_try_but_a_lack_of_memory_does_not(allow):
    allow(1)
    with pytest.raises(MemoryError):
        ended_in_the_midst(signal.SIGKILL)
    assert ended_in_the_midst(signal.SIGTERM).mesh()[0].weights.sum() == close(np.pi * 5**2 * 20, 1e-4)


@pytest.mark.parametrize("count", [1, 2])
def test_work_for_later_is_done_once_and_its_error_comes_to_whoever_waits(allow, count):
    allow(count)
    done = []
    with Executor() as executor:
        counted, failing = executor.later(lambda: done.append(1) or len(done)), executor.later(lambda: 1 / 0)
        assert (counted(), counted()) == (1, 1)
        with pytest.raises(ZeroDivisionError):
            failing()


@pytest.mark.skipif(usable_cores() == 1, reason="one core does nothing ahead of time")
def test_a_job_that_fails_does_not_wait_for_a_mesh():
    meshed()
    with pytest.raises(ZeroDivisionError), Executor(halted=MESHERS.halted) as executor:
        spent = {each: sum(each.cpu_times()[:2]) for each in meshers()}
        fine = executor.later(lambda: meshed(0.2))
        wait_until(lambda: any(sum(each.cpu_times()[:2]) > idle + 0.03 for each, idle in spent.items()))
        raise ZeroDivisionError
    with pytest.raises((MemoryError, Cancelled)):
        fine()
    assert len(meshed().cells)


@pytest.mark.skipif(usable_cores() == 1, reason="one core does nothing side by side")
def test_long_work_on_the_second_core_holds_on_to_nothing_of_the_short():
    begun, done = threading.Event(), threading.Event()

    def short():
        begun.wait()
        vector = np.zeros(3)
        side_by_side(vector.sum, vector.sum)
        left = weakref.ref(vector)
        del vector
        is_freed = left() is None
        done.set()
        return is_freed

    assert side_by_side(lambda: begun.set() or done.wait(), short) == (True, True)


@pytest.mark.parametrize("text", ["0", "-1", "two", "1.5"])
def test_a_count_of_cores_that_is_none_is_refused(monkeypatch, text):
    monkeypatch.setenv("DEFEATURE_CORES", text)
    with pytest.raises(InputError, match="DEFEATURE_CORES is"):
        cores()
