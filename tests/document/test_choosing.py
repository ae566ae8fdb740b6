import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.parts import choosing
from DefeatureWorkbench.document.study.api import Study
from DefeatureWorkbench.model.errors import InputError
from tests.bars import drilled_bar, plain_bar


def test_the_part_is_the_end_of_its_history(doc):
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = doc.addObject("Part::Box", "Box"), doc.addObject("Part::Cylinder", "Cylinder")
    doc.addObject("Part::Plane", "Plane")
    doc.addObject("App::Part", "Container").addObject(cut)
    doc.recompute()
    assert choosing.only_part(doc) == cut


def test_a_study_is_no_part(doc):
    part = choosing.add_shape(doc, drilled_bar(), "Bar")
    study = Study.create(part).object
    study.Shape = study.FeatureView.Shape = plain_bar()
    study.FeatureView.Visibility = True
    assert choosing.finished_parts(doc) == [part]


def test_several_parts_are_listed_and_one_can_be_named(doc):
    left, _ = (choosing.add_shape(doc, plain_bar(), label) for label in ("Left arm", "Right arm"))
    with pytest.raises(InputError, match=r"(?s)2 parts.*--object.*'Right arm': 6 faces, 2000 mm\^3"):
        choosing.only_part(doc)
    assert choosing.named_part(doc, "LEFT ARM") == left
    with pytest.raises(InputError, match="Did you mean 'Left arm'"):
        choosing.named_part(doc, "left-arm")


def test_several_solids_are_listed_and_one_can_be_chosen(doc):
    both = choosing.add_shape(
        doc, Part.makeCompound([plain_bar(), Part.makeBox(1, 2, 3, Vector(50))]), "Both"
    )
    for number in (0, 3):
        with pytest.raises(
            InputError, match=r"(?s)2 solids.*--solid.*2: 6 faces, 6 mm\^3, around \(50.5, 1, 1.5"
        ):
            choosing.one_solid(both, number)
    assert choosing.one_solid(both, 2).Shape.Volume == pytest.approx(6)


def test_a_document_without_a_shape_is_refused(doc):
    doc.addObject("PartDesign::Body", "Body")
    with pytest.raises(InputError, match="no solid and no face"):
        choosing.only_part(doc)


def test_of_several_analyses_none_is_guessed(doc):
    _, second = (constraints.new_analysis(doc) for _ in range(2))
    with pytest.raises(InputError, match="2 analyses"):
        choosing.choose_analyses(doc, [])
    assert choosing.choose_analyses(doc, [second.Label]) == [second]
