"""A hole stays or comes back, and its countersink goes: from the study to CalculiX."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import DefeatureWorkbench as dw
from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from tests.document.fem_parts import add_part
from tests.plate import LENGTH, THICKNESS, WIDTH, pulled, sunk_plate

WITH_PLAIN_HOLE = (LENGTH * WIDTH - math.pi * 2.5**2) * THICKNESS
SINK = math.pi * 0.3**2 * (2.5 + 0.1)  # by Pappus
HOLE, CHAMFER = "Hole 2", "Chamfer on Hole 2"

pytestmark = pytest.mark.long


@pytest.fixture
def study(doc):
    return dw.Study.create(sunk_plate(doc), mesh_size=4)


def states(result):
    return {feature.label: feature.state for feature in result.features}


def named(result, label):
    return next(feature for feature in result.all_features if feature.label == label)


def test_adapt_brings_a_hole_back_without_its_countersink(study):
    result = study.verify(tolerance=0.1)
    assert states(result) == {"Hole 1": "removed", HOLE: "reinserted", CHAMFER: "removed"}
    assert [each.label for each in result.nested] == ["Chamfer on Hole 1"]
    assert result.simplified_volume == pytest.approx(WITH_PLAIN_HOLE)
    assert result.error.lower / 1.05 <= result.true_error <= 1.05 * result.error.upper
    chamfer, hole = named(result, CHAMFER), named(result, HOLE)
    assert chamfer.negative_volume == pytest.approx(SINK) and chamfer.parent == hole.id
    assert 0 < chamfer.error.value < hole.error.value / 4
    assert len(hole.faces) == len(chamfer.faces) == 1

    made = study.hand_off()
    assert made.solid.Shape.Volume == pytest.approx(WITH_PLAIN_HOLE)
    assert run_calculix(made.analyses[0]).peak == pytest.approx(result.peak, rel=0.01)
    both = study.hand_off(reinserted=[CHAMFER], copy=True)
    assert both.solid.Shape.Volume == pytest.approx(WITH_PLAIN_HOLE - SINK)


def test_a_feature_that_is_listed_as_one_is_put_back_as_one(study):
    """As in release 0.1.0."""
    result = study.estimate(reinserted=[each.id for each in study.features().features], criterion="paper")
    assert result.simplified_volume == pytest.approx(result.volume)
    assert {each.state for each in result.all_features} == {"reinserted"}
    assert study.hand_off().solid.Shape.Volume == pytest.approx(result.volume)


def test_pins_hold_the_hole_and_the_countersink_each(study):
    study.pin(HOLE, "keep")
    result = study.features()
    assert (states(result)[CHAMFER], result.simplified_volume) == ("removed", pytest.approx(WITH_PLAIN_HOLE))
    study.pin(CHAMFER, "keep")
    study.pin(HOLE, None)
    result = study.features()
    assert named(result, HOLE).reason == f"{CHAMFER} is pinned." and not result.warnings
    assert result.simplified_volume == pytest.approx(WITH_PLAIN_HOLE - SINK)


def test_a_hole_that_carries_the_load_stays_without_its_countersink(doc, study):
    bore = min(
        named(study.features(), HOLE).faces, key=lambda face: doc.Plate.getSubObject(face).BoundBox.ZMin
    )
    doc.removeObject("Force")
    add_pressure(study.object.Analyses[0], doc.Plate, [bore], 10)
    doc.recompute()
    result = study.estimate(criterion="paper")
    assert (states(result)[HOLE], states(result)[CHAMFER]) == ("kept", "removed")
    assert result.simplified_volume == pytest.approx(WITH_PLAIN_HOLE)


@pytest.mark.sweep
def test_a_fillet_has_its_own_stress_while_its_boss_is_absent_too(doc):
    boss = Part.makeBox(LENGTH, WIDTH, THICKNESS).fuse(Part.makeCylinder(3, 2, Vector(30, 10, THICKNESS)))
    (root,) = (edge for edge in boss.Edges if edge.isClosed() and edge.CenterOfMass.z < THICKNESS + 1)
    part = pulled(add_part(doc, boss.makeFillet(1, [root])))
    study = dw.Study.create(part, mesh_size=4)
    fillet = named(study.estimate(), "Fillet on Boss")

    solved = run_calculix(study.object.Analyses[0], 0.8)
    near = np.linalg.norm(solved.points - (30, 10, THICKNESS), axis=1) < 4.5
    assert fillet.peak_stress == pytest.approx(np.max(np.array(solved.result.vonMises)[near]), rel=0.1)
    assert not fillet.singular and fillet.error is None
