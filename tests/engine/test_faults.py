"""What fails beside the part is told as itself, and what is said of a feature stays true."""

import errno
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from benchmarks.validation.cases import run
from DefeatureWorkbench.engine.adapt import checking
from DefeatureWorkbench.engine.conditions import binding
from DefeatureWorkbench.engine.estimators.patches.cutter import Cutter
from DefeatureWorkbench.engine.planning import planner
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.conditions import KINDS
from DefeatureWorkbench.model.errors import ComputationError, InputError
from DefeatureWorkbench.model.explaining import explain
from DefeatureWorkbench.model.job import Job
from tests.engine.checks import close
from tests.engine.test_copies import HELD, SKEW, planar_case, plate_case

SHORT_OF_MEMORY = """
import resource, psutil
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from DefeatureWorkbench.engine.meshing.mesher import Domain, Frame, Sizing, mesh_domain

def meshed(size):
    cube = Domain(BRepPrimAPI_MakeBox(10, 10, 10).Solid(), (1,) * 6)
    try:
        return len(mesh_domain(cube, Frame.of(cube.shape, 3), Sizing(size)).cells)
    except Exception as error:
        return "MemoryError" if isinstance(error, MemoryError) else repr(error)

before, (mesher,) = meshed(5), psutil.Process().children()
mesher.rlimit(resource.RLIMIT_AS, (mesher.memory_info().vms + 40_000_000, resource.RLIM_INFINITY))
short = meshed(0.2)
print(before, short, meshed(5))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on the address space")
def test_gmsh_out_of_memory_is_told_as_that_and_meshes_again():
    before, short, after = subprocess.check_output([sys.executable, "-c", SHORT_OF_MEMORY], text=True).split()
    assert (short, int(after)) == ("MemoryError", int(before))


@pytest.mark.parametrize(
    ("fault", "words"),
    [(OSError(errno.ENOSPC, "No space left on device"), "disk has room"), (MemoryError(), "memory ran out")],
)
@pytest.mark.parametrize("spared", [0, 4, 5], ids=["at a feature", "at the part", "at a patch"])
def test_a_fault_of_the_machine_is_told_as_itself_and_passes(monkeypatch, fault, words, spared):
    session, job, write, written = Session(), Job("estimate", *planar_case()), Path.write_text, []

    def failing(path, *arguments, **options):
        written.append(path)
        if len(written) > spared:
            raise fault
        return write(path, *arguments, **options)

    with monkeypatch.context() as patch, pytest.raises(type(fault)) as raised:
        patch.setattr(Path, "write_text", failing)
        session.run(job)
    assert words in str(explain(raised.value))
    again, fresh = session.run(job), Session().run(job)
    assert (again.warnings, again.error.value) == (fresh.warnings, close(fresh.error.value, 1e-6))


@pytest.fixture
def unmeasurable(monkeypatch):
    """Call it, and feature 2 cannot be measured."""
    measure = planner.quadrature_of

    def failing(body, *arguments):
        if body.feature.id == 2:
            raise ComputationError("It has no triangles.")
        return measure(body, *arguments)

    return lambda: monkeypatch.setattr(planner, "quadrature_of", failing)


def test_a_feature_that_cannot_be_measured_is_in_the_solved_part(unmeasurable):
    case = plate_case(HELD, SKEW)
    with_it = run("estimate", case, criterion="paper", reinserted=(2,))
    unmeasurable()
    result = run("estimate", case, criterion="paper")
    assert [feature.state for feature in result.features] == ["removed", "kept", "removed", "removed"]
    assert result.simplified_volume == close(with_it.simplified_volume, 1e-9)
    assert result.energy_norm == close(with_it.energy_norm, 2e-3)


def test_a_feature_that_cannot_be_measured_is_in_the_listed_part_if_that_is_to_be_solved(unmeasurable):
    part, problem = plate_case(HELD, SKEW)
    unmeasurable()
    assert run("features", (part, None)).simplified_volume == close(90 * 40 * 4, 1e-9)
    result = run("features", (part, problem))
    assert [feature.state for feature in result.features] == ["removed", "kept", "removed", "removed"]
    assert "It has no triangles." in result.features[1].reason
    assert result.simplified_volume == close(90 * 40 * 4 - np.pi * 2**2 * 4, 1e-9)


@pytest.mark.parametrize("has_problem", [True, False])
def test_listing_features_refuses_no_mesh_size(has_problem):
    part, problem = plate_case(HELD, SKEW)
    assert len(run("features", (part, problem if has_problem else None), mesh_size=1e-4).features) == 4


def without_patches(monkeypatch, delay=lambda number: 0):
    def failing(cutter, features, margin):
        time.sleep(delay(features[0].id))
        raise ComputationError("No mesh.")

    monkeypatch.setattr(Cutter, "patch", failing)


def warned_of(result):
    warnings = [warning for warning in result.warnings if "No mesh." in warning]
    return [next(each.id for each in result.features if f"{each.label} " in warning) for warning in warnings]


def test_no_warning_speaks_of_a_feature_that_is_back(monkeypatch):
    without_patches(monkeypatch)
    first = run("estimate", planar_case())
    result = run("adapt", planar_case(), tolerance=0.8 * first.error.value / first.energy_norm)
    removed = [feature.id for feature in result.features if feature.state == "removed"]
    assert warned_of(first) == [1, 2, 3, 4]
    assert 0 < len(removed) < 4
    assert warned_of(result) == removed


def test_with_no_full_part_a_feature_that_has_no_patch_comes_back_at_once(monkeypatch):
    without_patches(monkeypatch)
    monkeypatch.setattr(checking, "MOST_UNKNOWNS", 0)
    first = run("estimate", planar_case())
    result = run("adapt", planar_case(), tolerance=0.8 * first.error.value / first.energy_norm)
    assert [step.reinserted for step in result.iterations] == [(1, 2, 3, 4), ()]


@pytest.mark.parametrize("slow", [{1, 2}, {3, 4}, {1, 3}])
def test_warnings_come_in_the_order_of_the_features_whichever_patch_ends_first(monkeypatch, slow):
    without_patches(monkeypatch, lambda number: 0.03 * (number in slow))
    assert warned_of(run("estimate", planar_case())) == [1, 2, 3, 4]


def test_a_kind_that_the_engine_lacks_is_refused_by_name(monkeypatch):
    monkeypatch.delitem(binding._MODULES, "force")
    with pytest.raises(InputError, match="The force on xmax is a force, which the engine cannot solve for"):
        run("estimate", planar_case())


def test_the_engine_has_each_kind():
    assert binding._MODULES.keys() == KINDS.keys()
