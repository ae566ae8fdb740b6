"""The study's switches, and what its API takes for a part of several solids. Nothing is solved."""

import FreeCAD
import ObjectsFem
import pytest

from DefeatureWorkbench.document.study.api import Study
from DefeatureWorkbench.document.study.changes import changed_inputs, store_fingerprints
from DefeatureWorkbench.document.study.inputs import read_inputs, read_request
from DefeatureWorkbench.model.errors import InputError
from tests.document.test_containers import container, cube


@pytest.fixture
def study(doc):
    study = Study.create(container(doc, "Post", [cube(doc, "Foot"), cube(doc, "Cap", x=10)]))
    study.set_material("steel")
    study.add_condition("fixed", ["Edge1", "Edge3"])
    study.add_condition("spin", "Cap", 3000, 0, 0, 1)
    return study


def job(study, **settings):
    return read_request(study.object, "estimate", settings).job


def test_solids_edges_and_vertices_are_named_on_the_whole_part(study):
    study.set_material("aluminium", "cap")
    study.add_condition("force", "Vertex16", 0, 0, 1)
    problem = job(study).problem
    assert [each.on for each in problem.cases[0].conditions] == [
        ("Edge1", "Edge3"),
        ("Vertex16",),
        ("Solid2",),
    ]
    assert [problem.material_of(solid).young for solid in (1, 2)] == pytest.approx([200_000, 70_000])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("force", ["Vertex1", 3], 0, 0, 1), "several sorts"),
        (("moment", "Edge1", 0, 0, 1), "Edge1 cannot be used here"),
        (("moment", "Face1", 0, 0, float("nan")), "a number for each of: x, y, z"),
        (("spin", (), 3000), "speed, axis x"),
        (("warming", "Cup", 5), "Did you mean 'Cap'"),
    ],
)
def test_refuses(study, arguments, message):
    with pytest.raises(InputError, match=message):
        study.add_condition(*arguments)


def test_bonding_is_an_input_of_the_result(study):
    store_fingerprints(study.object, read_inputs(study.object))
    assert job(study, bonded=True).part.bonded and not job(study).part.bonded
    study.configure(as_linear=True)  # which has nothing to stand in for
    assert changed_inputs(study.object) == []
    study.configure(bonded=True)
    assert changed_inputs(study.object) == ["part"]
    with pytest.raises(InputError, match="True or False"):
        study.configure(bonded="no")


def test_a_contact_counts_as_a_tie_once_that_is_accepted(study, doc):
    contact = study.object.Analyses[0].addObject(ObjectsFem.makeConstraintContact(doc))[0]
    contact.References = [
        (doc.getObjectsByLabel(each)[0], face) for each, face in (("Foot", "Face2"), ("Cap", "Face1"))
    ]
    with pytest.raises(InputError, match="--as-linear"):
        job(study)
    accepted = job(study, as_linear=True)
    assert [(tie.faces, tie.others) for tie in accepted.part.ties] == [((2,), (7,))]
    assert len(accepted.problem.as_linear) == 1
    study.configure(as_linear=True)
    store_fingerprints(study.object, read_inputs(study.object))
    contact.Label = "Renamed"
    assert changed_inputs(study.object) == []
    contact.Adjust = 0.1
    assert changed_inputs(study.object) == ["part"]


def test_a_stored_study_gains_the_switches_and_the_new_physics(root):
    doc = FreeCAD.openDocument(str(root / "tests" / "document" / "study_format_1.FCStd"))
    try:
        obj = doc.Study
        assert (obj.Bonded, obj.AsLinear, obj.Physics) == (False, False, "automatic")
        assert "thermal_stress" in obj.getEnumerationsOfProperty("Physics")
        assert obj.State == obj.FeatureView.State  # FreeCAD 1.1 asks to recompute all that 1.0 has saved
        assert not Study(obj).out_of_date
    finally:
        FreeCAD.closeDocument(doc.Name)
