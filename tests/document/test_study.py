import csv
import math
import shutil
import subprocess
import sys
from pathlib import Path

import FreeCAD
import meshio
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.study.changes import changed_inputs
from DefeatureWorkbench.report.figures import share
from tests.plate import LENGTH, QUICK, THICKNESS, WIDTH, at_x, plate

BLOCK = LENGTH * WIDTH * THICKNESS
HOLE = math.pi * 2.5**2 * THICKNESS


@pytest.fixture
def study(doc):
    doc.UndoMode = 1
    return dw.Study.create(plate(doc), **QUICK)


def hole_at(result, x):
    return next(feature for feature in result.features if abs(feature.centre[0] - x) < 0.1)


def staying(result):
    return sorted(round(feature.centre[0]) for feature in result.features if feature.state != "removed")


def test_the_study_holds_the_simplified_solid_and_leaves_the_part_alone(doc, study):
    before = doc.Body.Shape.Volume
    result = study.estimate()
    assert len(result.features) == 4
    assert study.object.Shape.Volume == pytest.approx(BLOCK)
    assert study.object.FeatureView.Shape.Volume == pytest.approx(before)
    assert study.object.FieldView.Mesh.CountFacets == len(result.surface.triangles)
    assert doc.Body.Shape.Volume == before
    assert [obj.Name for obj in doc.Objects if "Touched" in obj.State] == []


def test_undo_and_redo_go_through_the_results(doc, study):
    estimated = study.estimate()
    adapted = study.adapt(0.05)
    assert staying(adapted) == [15, 30, 45]
    doc.undo()
    assert (study.result, study.object.Shape.Volume) == (estimated, pytest.approx(BLOCK))
    doc.undo()
    assert study.result is None
    doc.undo()
    assert not doc.findObjects(Name="Study")
    for _ in range(3):
        doc.redo()
    assert (dw.Study(doc.Study).result, doc.Study.Shape.Volume) == (adapted, pytest.approx(BLOCK - 3 * HOLE))


def test_a_reopened_study_has_its_result_and_is_up_to_date(doc, study, tmp_path):
    result = study.estimate()
    doc.saveCopy(str(tmp_path / "saved.FCStd"))
    other = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    try:
        reopened = dw.Study(other.Study)
        assert reopened.result == result
        assert not reopened.out_of_date
    finally:
        FreeCAD.closeDocument(other.Name)


def test_a_file_of_the_first_format_still_works(tmp_path):
    path = shutil.copy(Path(__file__).with_name("study_format_1.FCStd"), tmp_path)
    doc = FreeCAD.openDocument(str(path))
    try:
        study = dw.Study(doc.Study)
        stored = study.result
        assert (doc.Study.DefeatureFormat, study.out_of_date) == (1, False)
        assert staying(stored) == [15, 30, 45, 54]  # the last is pinned
        assert hole_at(stored, 30).error.lower > 0
        assert study.hand_off().solid.Shape.Volume == pytest.approx(doc.Body.Shape.Volume)
        assert staying(study.features()) == [54]
    finally:
        FreeCAD.closeDocument(doc.Name)


def test_without_the_add_on_the_file_has_the_simplified_solid(doc, study, tmp_path):
    study.features()
    doc.saveCopy(str(tmp_path / "saved.FCStd"))
    script = (
        f"import sys; sys.path.append({str(Path(sys.prefix, 'lib'))!r}); import FreeCAD;"
        "study = FreeCAD.openDocument('saved.FCStd').Study; print(study.Proxy, round(study.Shape.Volume))"
    )
    done = subprocess.run([sys.executable, "-I", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert f"None {BLOCK}" in done.stdout


@pytest.mark.parametrize(
    ("edit", "changed"),
    [
        (lambda doc: setattr(doc.Mark, "Length", 0.4), ["part"]),
        (lambda doc: setattr(doc.Force, "Force", "2 kN"), ["loads"]),
        (lambda doc: setattr(doc.Study, "MeshSize", 3), ["settings"]),
        (lambda doc: dw.Study(doc.Study).pin("Mark"), ["pins"]),
        (lambda doc: setattr(doc.Force, "Label", "Pull"), []),
        (lambda doc: setattr(doc.Study, "Tolerance", 0.1), []),
    ],
)
def test_it_knows_what_has_changed(doc, study, edit, changed):
    study.estimate()
    edit(doc)
    doc.recompute()
    assert changed_inputs(study.object) == changed
    if changed:
        with pytest.raises(dw.InputError, match="out of date"):
            study.hand_off()


def test_a_pin_survives_a_new_count_and_a_move(doc, study):
    study.pin(hole_at(study.features(), 45))
    doc.Holes.Occurrences = 4
    doc.recompute()
    assert staying(study.features()) == [45]
    doc.Body.Placement = Placement(Vector(100, 0, 0), Rotation(Vector(0, 0, 1), 180))
    doc.recompute()
    result = study.features()
    assert (staying(result), result.warnings) == ([55], ())
    assert study.object.Shape.BoundBox.isInside(doc.Body.Shape.BoundBox.Center)


def test_a_pin_on_a_pattern_holds_its_later_copies(doc, study):
    study.pin(hole_at(study.features(), 30).group)
    doc.Holes.Occurrences = 4
    doc.recompute()
    assert staying(study.features()) == [15, 25, 35, 45]


def test_adapt_leaves_out_what_is_pinned_as_removed(study):
    study.pin(hole_at(study.features(), 30), "remove")
    result = study.adapt(0.05)
    assert 30 not in staying(result)
    assert not result.converged


def test_features_that_are_back_from_the_start_keep_their_figures(study):
    first = study.estimate()
    second = study.estimate(reinserted=[hole_at(first, 30)])
    assert staying(second) == [30]
    assert hole_at(second, 30).estimate == hole_at(first, 30).estimate
    assert share(second, hole_at(second, 30)) > 0.05


def test_a_feature_that_is_back_has_the_stress_of_the_new_answer(study):
    first = study.estimate(reinserted=None, criterion="sharp")
    hottest = max(first.features, key=lambda each: each.peak_stress or 0)
    second = study.estimate(reinserted=[hottest])
    stress = second.answers["stress"]
    assert max(each.peak_stress or 0 for each in second.features) <= stress.value
    assert hole_at(second, hottest.centre[0]).peak_stress != hottest.peak_stress


def test_a_study_can_make_and_unmake_its_own_loads(doc):
    body = plate(doc, loaded=False)
    study = dw.Study.create(body, **QUICK)
    with pytest.raises(dw.InputError, match="no FEM analysis"):
        study.estimate()
    study.set_material("steel")
    study.add_condition("fixed", at_x(body, 0))
    names = {obj.Name for obj in doc.Objects}
    force = study.add_condition("force", at_x(body, LENGTH), 1000, 0, 0)
    assert study.estimate().peak == pytest.approx(1000 * LENGTH / (200_000 * WIDTH * THICKNESS), rel=0.02)
    study.remove_condition(force)
    assert {obj.Name for obj in doc.Objects} == names


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"tolerence": 0.1}, "tolerance"),
        ({"mesh_size": "3 kg"}, "not a length"),
        ({"ports": ["Face99"]}, "has no 'Face99'"),
        ({"plugs": ["Face99"]}, "has no 'Face99'"),
        ({"by": "weight"}, "no answer 'weight'"),
        ({"simplified": "nowhere.step"}, "does not exist"),
        ({"physics": "sound"}, "unknown"),
    ],
)
def test_a_refused_study_leaves_nothing_behind(doc, keywords, words):
    body = plate(doc)
    before = doc.Objects
    with pytest.raises(dw.InputError, match=words):
        dw.Study.create(body, **keywords)
    assert doc.Objects == before


def test_a_study_from_a_later_version_is_refused(study):
    study.object.DefeatureFormat += 1
    with pytest.raises(dw.InputError, match="later version"):
        dw.Study(study.object)


def test_each_export(doc, study, tmp_path):
    doc.Mark.Label = "<b>=1+1"
    result = study.estimate()
    study.export(tmp_path / "part.step", reinserted=[hole_at(result, 15)])
    assert Part.read(str(tmp_path / "part.step")).Volume == pytest.approx(BLOCK - HOLE)
    for name in ("table.csv", "report.html", "fields.vtu"):
        study.export(tmp_path / name)
    with (tmp_path / "table.csv").open(encoding="utf-8-sig") as file:
        assert any("<b>=1+1" in cell for row in csv.reader(file) for cell in row)
    assert "&lt;b&gt;=1+1" in (tmp_path / "report.html").read_text()
    assert meshio.read(tmp_path / "fields.vtu").points[:, 0].max() == pytest.approx(LENGTH)
    assert study.result == result


def test_the_fields_are_those_of_the_solved_shape(doc, tmp_path):
    """The paper's criterion would keep the notch, since it is held, and would refuse the goal."""
    bar = doc.addObject("Part::Feature", "Bar")
    bar.Shape = Part.makeBox(LENGTH, WIDTH, THICKNESS).cut(Part.makeBox(2, 2, THICKNESS, Vector(0, 9, 0)))
    study = dw.Study.create(bar, mesh_size=6, goal=at_x(bar, LENGTH), direction=(1, 0, 0))
    study.set_material("steel")
    study.add_condition("fixed", at_x(bar, 0) + at_x(bar, 2))
    study.add_condition("force", at_x(bar, LENGTH), 1000, 0, 0)
    assert [feature.state for feature in study.estimate().features] == ["removed"]
    study.export(tmp_path / "fields.vtu")
    mesh = meshio.read(tmp_path / "fields.vtu")
    corners = mesh.points[mesh.cells[0].data[:, :4]]
    assert abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 6 == pytest.approx(BLOCK)
