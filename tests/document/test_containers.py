"""Parts of several solids: which object is the part, and what its solids are called."""

import BOPTools.SplitFeatures
import Import
import Part
import pytest
from FreeCAD import Placement, Vector

from DefeatureWorkbench.document.parts import choosing
from DefeatureWorkbench.document.parts.files import opened, shape_of
from DefeatureWorkbench.document.parts.history import read_part
from DefeatureWorkbench.document.parts.solids import hidden_members, solids_of
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import ASKEW


def cube(doc, label, size=10, x=0):
    obj = choosing.add_shape(doc, Part.makeBox(size, size, size), label)
    obj.Placement.Base = Vector(x, 0, 0)
    return obj


def container(doc, label, members, placement=ASKEW):
    holder = doc.addObject("App::Part", label)
    holder.Placement = placement
    holder.addObjects(members)
    doc.recompute()
    return holder


def link(doc, label, source, x):
    obj = doc.addObject("App::Link", label)
    obj.LinkedObject = source
    obj.Placement.Base = Vector(x, 0, 0)
    return obj


def test_a_container_is_one_part_with_its_nested_placements_and_links(doc):
    pin = cube(doc, "Pin", 2)
    inner = container(doc, "Inner", [pin, cube(doc, "Pad", 3, x=2)], Placement(Vector(10), ASKEW.Rotation))
    top = container(doc, "Top", [cube(doc, "Base"), inner, link(doc, "Spare", pin, 30)])
    top.addObject(link(doc, "Again", inner, 50))
    doc.recompute()
    assert choosing.only_part(doc) == top
    part = read_part(top)
    assert (part.solid_labels, part.steps) == (("Base", "Pin", "Pad", "Spare", "Pin", "Pad"), ())
    centres = [solid.CenterOfMass for solid in shape_of(part.shape).Solids]
    assert centres[1].isEqual(pin.getGlobalPlacement().multVec(Vector(1, 1, 1)), 1e-9)
    assert centres[5].isEqual(ASKEW.multVec(Vector(53.5, 1.5, 1.5)), 1e-9)


def test_what_a_container_hides_is_no_part_of_it(doc):
    members = [cube(doc, label, x=10 * index) for index, label in enumerate(["Left", "Gone", "Right"])]
    members[1].Visibility = False
    top = container(doc, "Top", members)
    assert (solids_of(top).labels, hidden_members(top)) == (("Left", "Right"), [members[1]])


def test_a_container_that_shows_the_tool_of_a_cut_is_refused(doc):
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = cube(doc, "Block"), cube(doc, "Tool", 2)
    top = container(doc, "Top", [cut, cube(doc, "Cap", x=10)])
    cut.Base.Visibility, cut.Tool.Visibility = False, True
    with pytest.raises(InputError, match="shows 'Tool' as well as 'Cut'"):
        read_part(top)
    cut.Tool.Visibility = False
    assert (read_part(top).solid_labels, hidden_members(top)) == (("Cut", "Cap"), [])


def test_only_solids_that_share_no_face_need_bonding(doc):
    pieces = [cube(doc, "Foot"), cube(doc, "Cap", 4, x=10)]
    compound = doc.addObject("Part::Compound", "Compound")
    fragments = BOPTools.SplitFeatures.makeBooleanFragments("Fragments")
    compound.Links = fragments.Objects = pieces
    compound.Placement = ASKEW
    doc.recompute()
    assert solids_of(compound).labels == solids_of(fragments).labels == ("Foot", "Cap")
    choosing.check_joined(fragments)
    with pytest.raises(InputError, match=r"(?s)2 solids.*--bonded.*--solid.*2: 6 faces, 64 mm\^3.*'Cap'"):
        choosing.check_joined(compound)
    assert choosing.one_solid(compound, "cap").Shape.Volume == pytest.approx(64)


def test_history_reaches_back_only_while_the_solids_are_the_same(doc):
    fused = doc.addObject("Part::MultiFuse", "Fusion")
    fused.Shapes = [cube(doc, "Big"), cube(doc, "Small", 2, x=20)]
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = fused, cube(doc, "Notch", 1)
    doc.recompute()
    assert read_part(fused).steps == ()
    assert [len(shape_of(step.shape).Solids) for step in read_part(cut).steps] == [2, 2]


def test_the_solids_of_a_step_file_have_the_names_of_their_products(doc, tmp_path):
    bolt = cube(doc, "Bolt", 2, x=10)
    top = container(doc, "Top", [cube(doc, "Plate"), bolt, link(doc, "Bolt001", bolt, -2)])
    Import.export([top], str(tmp_path / "top.step"))
    with opened(tmp_path / "top.step") as read:
        part = choosing.only_part(read)
        assert solids_of(part).numbers(["Plate"]) == (1,)
        assert solids_of(part).numbers(["bolt"]) == (2, 3)
        with pytest.raises(InputError, match="2 are called 'Bolt'"):
            choosing.one_solid(part, "Bolt")
