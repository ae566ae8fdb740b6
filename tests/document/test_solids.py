"""Analyses of several solids: their materials, their ties, and references to the objects they are made of."""

import Part
import pytest
from BOPTools import SplitFeatures
from FreeCAD import Placement, Vector

from DefeatureWorkbench.document.fem import constraints, versions
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_ties
from DefeatureWorkbench.document.fem.kinds import FEM_KINDS
from DefeatureWorkbench.document.fem.kinds.body_heat import add_body_heat
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.fem.kinds.temperature import add_temperature
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.fem.meshes import add_mesh
from DefeatureWorkbench.document.parts.references import PartBoundary
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import ASKEW, add, add_part, new_analysis, read, stated


@pytest.fixture
def boxes(doc):
    """Of 1000 and 2000 mm³, end to end along x. Face1 is at the start of each, and Face2 at its end."""
    return [
        add_part(doc, Part.makeBox(length, 10, 10, Vector(start, 0, 0)), name)
        for name, start, length in (("Short", 0, 10), ("Long", 10, 20))
    ]


def assembled(doc, boxes, how="Part::Compound"):
    if how == "fragments":
        whole = SplitFeatures.makeBooleanFragments(name="Whole")
        whole.Objects, whole.Mode = boxes, "CompSolid"
    elif how == "App::Part":
        whole = doc.addObject(how, "Whole")
        whole.addObjects(boxes)
        whole.Placement = ASKEW
    else:
        whole = doc.addObject(how, "Whole")
        whole.Links = boxes
    doc.recompute()
    return whole


@pytest.fixture
def analysis(doc, boxes):
    analysis = new_analysis(doc)
    add_fixed(analysis, boxes[0], ["Face1"])
    add_force(analysis, boxes[1], ["Face2"], (0, 0, -10))
    return analysis


def material_names(analysis):
    problem = read(analysis)
    return [problem.material_of(solid).name.partition("-")[0] for solid in (1, 2)]


@pytest.mark.parametrize("how", ["fragments", "Part::Compound", "App::Part"])
def test_picks_on_the_operands_find_the_assembly_and_its_faces_and_solids(doc, boxes, analysis, how):
    whole = assembled(doc, boxes, how)
    constraints.set_material(analysis, "copper", ["Solid1"], whole).References = [(boxes[1], "Solid1")]
    add_own_weight(analysis)
    assert analysis_part(analysis) == whole
    (case,), boundary = read(analysis).cases, PartBoundary(whole)
    centres = [whole.Placement.inverse() * boundary.piece(*each.on).CenterOfMass for each in case.conditions]
    assert [each.x for each in centres] == pytest.approx([0, 30])
    assert material_names(analysis) == ["Steel", "Copper"]
    assert (case.source, case.gravity) == ((), pytest.approx((0, 0, -9806.65)))


def test_what_is_added_to_a_container_refers_to_its_children(doc, boxes, analysis):
    whole = assembled(doc, boxes, "App::Part")
    assert add_fixed(analysis, whole, ["Face7"]).References == [(boxes[1], ("Face1",))]
    assert constraints.set_material(analysis, "copper", ["Solid2"], whole).References == [
        (boxes[1], ("Solid1",))
    ]
    assert stated(analysis)[1][1] == ["Face7"]


def test_with_a_mesh_references_are_found_by_their_place_alone(doc, boxes, analysis):
    copy = doc.addObject("Part::Feature", "Copy")
    copy.Shape = Part.makeCompound([each.Shape.copy() for each in boxes])
    add_mesh(analysis, copy, 5)
    assert analysis_part(analysis) == copy
    assert [on for _, on, _ in stated(analysis)] == [["Face1"], ["Face8"]]
    boxes[1].Placement = Placement(Vector(0, 50, 0), ASKEW.Rotation)
    with pytest.raises(InputError, match="'Force' refers to 'Long', but the part is 'Copy'"):
        read(analysis, copy)


def test_each_solid_needs_one_material(doc, boxes, analysis):
    whole = assembled(doc, boxes)
    doc.FemMaterial.References = [(whole, "Solid1")]
    assert material_names(analysis) == ["Steel", "Steel"]
    assert "is the only material" in read(analysis).warnings[0]
    other = add(
        analysis, "MaterialSolid", References=[(boxes[0], "Solid1")], Material=doc.FemMaterial.Material
    )
    with pytest.raises(
        InputError, match="Solid1 of 'Whole' has two materials, 'Steel-Generic' and 'Culprit'"
    ):
        read(analysis)
    whole.Links = [*boxes, add_part(doc, Part.makeBox(1, 1, 1, Vector(30, 0, 0)))]
    other.References = [(boxes[1], "Solid1")]
    doc.recompute()
    with pytest.raises(InputError, match="no material for Solid3 of 'Whole'"):
        read(analysis)


def test_a_lone_material_may_refer_to_anything(doc, boxes, analysis):
    assembled(doc, boxes)
    doc.FemMaterial.References = [(boxes[0], "Face3")]
    assert material_names(analysis) == ["Steel", "Steel"] and not read(analysis).warnings


def test_a_material_for_some_solids_takes_them_from_the_others(doc, boxes, analysis):
    whole = assembled(doc, boxes)
    doc.removeObject("FemMaterial")
    for name, solids in [("copper", (1, 2)), ("aluminium", (2,))]:
        constraints.set_material(analysis, name, [f"Solid{number}" for number in solids], whole)
    assert material_names(analysis) == ["Copper", "Aluminum"]
    constraints.set_material(analysis, "steel", ["Solid1", "Solid2"], whole)
    assert material_names(analysis) == ["Steel", "Steel"] and len(members(analysis, "Material")) == 1


def test_a_tie_tells_two_faces_apart_that_lie_on_each_other(doc, boxes, analysis):
    whole = assembled(doc, boxes)
    sides = [(boxes[0], "Face2"), (boxes[1], "Face1")]
    tie = add(analysis, "ConstraintTie", References=sides, Tolerance="0.2 mm")
    (found,) = read_ties([analysis], whole)
    assert (found.faces, found.others, found.gap, found.is_contact) == ((2,), (7,), 0.2, False)
    with pytest.raises(InputError, match="differ in their ties"):
        read_ties([analysis, new_analysis(doc)], whole)
    tie.Suppressed = True
    add(analysis, "ConstraintContact", References=sides)
    assert read_ties([analysis], whole) == ()
    assert [each.is_contact for each in read_ties([analysis], whole, as_linear=True)] == [True]


def test_body_heat_is_a_source_only_if_it_is_the_same_everywhere(doc, boxes):
    whole, analysis = assembled(doc, boxes, "fragments"), new_analysis(doc)
    add_temperature(analysis, whole, ["Face1"], 300)
    add_body_heat(analysis, whole, 600)
    assert read(analysis).cases[0].source == pytest.approx((0.2,))
    for each in members(analysis, "ConstraintBodyHeatSource"):
        each.Suppressed = True
    source = FEM_KINDS["heating"].write(analysis, whole, ["Solid2"], 0.5)
    assert stated(analysis)[1:] == [("heating", ["Solid2"], (0.5,))]
    source.References = [(whole, ("Solid2", "Solid1"))]  # with its 1 W
    if versions.HEATS_SOLIDS_APART:
        assert stated(analysis)[1:] == [("heating", ["Solid1"], (1,)), ("heating", ["Solid2"], (0.5,))]
    else:
        assert read(analysis).cases[0].source == pytest.approx((0.5,))
    assert "does not share its power" in read(analysis).warnings[0]


@pytest.mark.skipif(not versions.HAS_FINAL_TEMPERATURE, reason="FEM 1.0 has no final temperature")
def test_each_solid_warms_from_its_last_initial_to_its_last_final_temperature(doc, boxes, analysis):
    whole = assembled(doc, boxes)
    warm = {"initialTemperature": 300, "EnableFinalTemperature": True, "FinalTemperature": 400}
    add(analysis, "ConstraintInitialTemperature", **warm)
    add(analysis, "ConstraintInitialTemperature", initialTemperature=350, References=[(whole, "Solid2")])
    assert stated(analysis)[2:] == [("warming", ["Solid1"], (100,)), ("warming", ["Solid2"], (50,))]
