"""What release 0.1.0 stored opens whole, and knows whether it is current."""

import FreeCAD
import pytest
from FreeCAD import Vector

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.study.changes import changed_inputs, differences, feature_ids_hold
from DefeatureWorkbench.document.study.inputs import read_inputs
from DefeatureWorkbench.document.study.pins import shown_pins
from DefeatureWorkbench.document.study_object import FORMAT, StudyProxy
from DefeatureWorkbench.model.pins import choices
from tests.document.stored import CURRENT, STALE, in_a_later_release, labelled, open_released


@pytest.fixture
def doc(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    document = open_released(tmp_path)
    document.UndoMode = 1
    yield document
    FreeCAD.closeDocument(document.Name)


def force_of(obj):
    return next(member for member in obj.Analyses[0].Group if member.TypeId == "Fem::ConstraintForce")


def move(obj):
    obj.Part.Placement.Base = Vector(0, 1e-4, 0)


@pytest.mark.parametrize("label", CURRENT)
def test_it_opens_whole_and_current(doc, tmp_path, label):
    obj = labelled(doc, label)
    study = dw.Study(obj)
    result = study.result
    assert changed_inputs(obj) == [] and feature_ids_hold(obj)
    assert result.energy_norm > 0 and obj.Shape.Volume == pytest.approx(result.simplified_volume)
    assert obj.FieldView.Mesh.CountFacets == len(result.surface.triangles)
    assert choices(shown_pins(obj), result.features) == {result.features[0].id: "keep"}
    assert (type(obj.Proxy), obj.DefeatureFormat, doc.UndoCount) == (StudyProxy, 1, 0)
    study.export(tmp_path / "part.step")


def test_one_that_was_out_of_date_stays_so(doc):
    obj = labelled(doc, STALE)
    assert changed_inputs(obj) == ["loads"]
    force_of(obj).Force = "100 N"
    assert changed_inputs(obj) == []


@pytest.mark.parametrize(
    ("label", "edit", "changed"),
    [
        ("Elasticity", move, "part"),
        ("On a rounding edge", move, "part"),
        ("Elasticity", lambda obj: dw.Study(obj).clear_added_features(), "part"),
        ("Heat", lambda obj: dw.Study(obj).set_simplified(None), "part"),
        ("Flow", lambda obj: dw.Study(obj).set_ports(()), "part"),
        ("Flow", lambda obj: dw.Study(obj).set_plugs("Face2"), "part"),
        ("Elasticity", lambda obj: dw.Study(obj).configure(by="stress"), "settings"),
        ("Elasticity", lambda obj: setattr(force_of(obj), "Force", "100.001 N"), "loads"),
        ("Elasticity", lambda obj: dw.Study(obj).set_goal(()), "loads"),
        ("Heat", lambda obj: dw.Study(obj).set_material("steel"), "loads"),
        ("Flow", lambda obj: dw.Study(obj).pin("Pocket", None), "pins"),
        ("Setup file", lambda obj: dw.Study(obj).configure(size_limit=0.03), "settings"),
    ],
)
def test_an_edit_shows_until_it_is_undone(doc, label, edit, changed):
    obj = labelled(doc, label)
    doc.openTransaction("Edit")
    edit(obj)
    doc.commitTransaction()
    assert changed_inputs(obj) == [changed]
    doc.undo()
    assert changed_inputs(obj) == []


def test_an_edit_of_the_setup_file_shows(doc, tmp_path):
    setup = tmp_path / "cases.toml"
    setup.write_text(setup.read_text().replace("0.33", "0.3"))
    assert changed_inputs(labelled(doc, "Setup file")) == ["loads"]


def test_the_next_result_brings_the_new_format_and_undo_the_old(doc):
    obj = labelled(doc, "Heat")
    study = dw.Study(obj)
    stored = study.result
    assert study.estimate().energy_norm == pytest.approx(stored.energy_norm, rel=0.02)
    assert (obj.DefeatureFormat, study.out_of_date) == (FORMAT, False)
    doc.undo()
    assert (obj.DefeatureFormat, study.out_of_date, study.result) == (1, False, stored)


def test_a_new_field_counts_only_as_a_setting_that_is_set(doc):
    obj = labelled(doc, "Elasticity")
    inputs = read_inputs(obj)
    assert differences(obj, in_a_later_release(inputs)) == []
    assert differences(obj, in_a_later_release(inputs, hardness=200.0)) == []
    assert differences(obj, in_a_later_release(inputs, order=3)) == ["settings"]
