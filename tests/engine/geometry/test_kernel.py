"""OCCT's own defeaturing, under its time limits."""

import math
import threading

import psutil
import pytest
from OCC.Core.TopAbs import TopAbs_SOLID

from DefeatureWorkbench.engine.geometry import analyse
from DefeatureWorkbench.engine.geometry.differences import imprint
from DefeatureWorkbench.engine.geometry.removal import kernel as kernel_module
from DefeatureWorkbench.engine.geometry.removal.kernel import Kernel
from DefeatureWorkbench.engine.geometry.shapes.brep import explore, read_brep
from DefeatureWorkbench.engine.geometry.shapes.curves import Failure
from DefeatureWorkbench.engine.geometry.shapes.graph import Graph
from tests.engine.geometry.shapes import box, cylinder, features_of, layout_of, rounded


@pytest.fixture
def rounds():
    graph = Graph(explore(read_brep(rounded(box(), 3).exportBrepToString()), TopAbs_SOLID)[0])
    return graph, frozenset(number for number, face in graph.faces.items() if not face.is_flat)


def test_an_attempt_that_overruns_is_ended_and_leaves_no_process(rounds):
    before = set(psutil.Process().children())
    with Kernel(attempt_seconds=0.001) as kernel, pytest.raises(Failure, match="within 0.001 s"):
        kernel.remove(*rounds)
    assert set(psutil.Process().children()) <= before


def test_doing_nothing_is_no_success_and_all_attempts_share_one_allowance(rounds):
    graph, faces = rounds
    with Kernel(attempt_seconds=20, total_seconds=0.001) as kernel:
        with pytest.raises(Failure, match="cannot close the gap"):
            kernel.remove(graph, frozenset({min(graph.faces.keys() - faces)}))
        with pytest.raises(Failure, match="run out"):
            kernel.remove(graph, faces)


def test_time_without_a_processor_does_not_count(rounds):
    graph, faces = rounds
    before = set(psutil.Process().children())
    with Kernel(attempt_seconds=2.0) as kernel:
        with pytest.raises(Failure, match="cannot close the gap"):
            kernel.remove(graph, frozenset({min(graph.faces.keys() - faces)}))
        (child,) = set(psutil.Process().children()) - before
        child.suspend()
        threading.Timer(2.5, child.resume).start()
        assert kernel.remove(graph, faces).gone == faces


def test_a_boolean_that_overruns_gives_way_to_the_overlay_that_needs_none(monkeypatch):
    monkeypatch.setattr(kernel_module, "OVERLAY_SECONDS", 0.001)
    monkeypatch.setattr(analyse, "overlay", None)
    part = box().cut(cylinder(3, 30, (50, 30, 0))).toNurbs()
    (hole,) = features_of(layout_of(part, simplified=box().exportBrepToString()))
    assert hole.negative_volume == pytest.approx(math.pi * 3**2 * 30, rel=1e-4)


def test_when_that_overruns_too_the_features_stay(monkeypatch):
    monkeypatch.setattr(imprint, "_SECONDS", -1e3)
    (hole,) = features_of(layout_of(box().cut(cylinder(3, 30, (50, 30, 0)))))
    assert (hole.state, hole.reason) == ("kept", imprint.UNSOUND)
