import gc
import os
import signal
import threading

import psutil
import pytest

from DefeatureWorkbench.launch import child
from DefeatureWorkbench.launch.engine import Engine
from DefeatureWorkbench.model.errors import Cancelled, ComputationError, InputError
from DefeatureWorkbench.model.job import Job
from DefeatureWorkbench.model.part import Part
from DefeatureWorkbench.model.result import Progress, Result
from tests.bars import PLAIN_VOLUME, drilled_bar
from tests.processes import wait_until

JOB = Job("features", Part("bar", drilled_bar().exportBrepToString()))


def test_the_worker_stays_warm_after_a_refusal(engine):
    with pytest.raises(InputError, match="not BREP"):
        engine.run(Job("features", Part("words", "Hello")))
    pid, events = engine.pid, []
    engine.submit(JOB)
    wait_until(lambda: events.extend(engine.poll()) or not engine.busy)
    assert isinstance(events[0], Progress) and isinstance(events[-1], Result)
    assert (events[-1].simplified_volume, engine.pid) == (pytest.approx(PLAIN_VOLUME), pid)


def test_no_garbage_is_collected_while_a_result_is_decoded(engine, monkeypatch):
    """That is in a thread of its own, where the window's Qt objects must not die."""
    states, decode = set(), child.received
    monkeypatch.setattr(child, "received", lambda *line: states.add(gc.isenabled()) or decode(*line))
    engine.run(JOB)
    assert states == {False}
    wait_until(gc.isenabled)


def test_a_hung_worker_is_stopped_and_replaced():
    with Engine(patience=0.5) as engine:
        engine.start()
        worker = psutil.Process(engine.pid)
        os.kill(worker.pid, signal.SIGSTOP)
        with pytest.raises(ComputationError, match="no progress for 0.5 s"):
            engine.run(JOB)
        assert not worker.is_running()
        engine.patience = 120
        assert len(engine.run(JOB).features) == 1


def test_another_thread_can_cancel():
    with Engine() as engine:
        engine.start()
        worker = psutil.Process(engine.pid)
        worker.suspend()
        threading.Thread(target=lambda: wait_until(lambda: engine.busy) and engine.cancel()).start()
        with pytest.raises(Cancelled):
            engine.run(JOB)
        wait_until(lambda: not worker.is_running())


def test_an_interpreter_that_is_none_is_named(monkeypatch):
    monkeypatch.setenv("DEFEATURE_PYTHON", "/absent/python")
    with pytest.raises(InputError, match="/absent/python, is not a program"):
        Engine().run(JOB)
    with pytest.raises(ComputationError, match=r"ended unexpectedly \(exit code 1"):
        Engine("false").run(JOB)
