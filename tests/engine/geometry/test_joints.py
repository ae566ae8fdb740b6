"""Which solids are one body, and what the user is told of it."""

from math import pi

import pytest

from DefeatureWorkbench.engine.geometry.input.joining import joined
from DefeatureWorkbench.engine.geometry.shapes.brep import measure
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.errors import InputError
from tests.engine.geometry.assemblies import BORE, LOWER, UPPER, tie, together
from tests.engine.geometry.shapes import Y, box, cylinder

BLOCK = box(60, 30, 12).cut(BORE)
STACKED = (1, "zmax"), (2, "zmin")


def subject_of(*solids, **fields):
    return joined(model.Part("part", together(*solids).exportBrepToString(), **fields), "The part")


def groups(subject):
    return [member.group for member in subject.members]


def joint_area(subject):
    return sum(measure(each.face, 2) for each in subject.interfaces)


def raised(gap):
    return box(60, 30, 6, (0, 0, 6 + gap))


@pytest.mark.parametrize(
    ("solids", "area"),
    [
        ((LOWER, UPPER), 1800),
        ((LOWER, box(60, 30, 6, (40, 10, 6))), 400),
        ((BLOCK, cylinder(2, 30, (30, 15, 5))), 4 * pi * 7),
    ],
    ids=["whole faces", "parts of faces", "a pin in a bore"],
)
def test_solids_that_touch_are_joined_only_if_bonded(solids, area):
    bonded, loose = subject_of(*solids, bonded=True), subject_of(*solids)
    assert (groups(bonded), bonded.warnings) == ([0, 0], ())
    assert joint_area(bonded) == pytest.approx(area)
    assert (groups(loose), loose.interfaces) == ([0, 1], ())
    assert "nothing joins them, so they are separate bodies: Solid1 and Solid2" in loose.warnings[0]


def test_boolean_fragments_are_joined_as_they_are():
    subject = subject_of(*LOWER.generalFuse([UPPER])[0].Solids)
    assert (groups(subject), subject.warnings) == ([0, 0], ())


@pytest.mark.parametrize(
    "other",
    [box(60, 30, 6, (60, 0, 6)), box(60, 30, 6, (60, 30, 6)), cylinder(5, 20, (30, 5, 11), Y)],
    ids=["an edge", "a corner", "a roller"],
)
def test_a_line_or_a_point_is_no_joint(other):
    subject = subject_of(LOWER, other, bonded=True)
    assert groups(subject) == [0, 1]
    assert "only in a line or a point" in subject.warnings[0]


def test_the_smaller_of_two_that_overlap_keeps_its_shape():
    subject = subject_of(LOWER, box(20, 20, 10, (20, 5, 5)), bonded=True, solid_labels=("Plate", "Stud"))
    assert [member.volume for member in subject.members] == pytest.approx([10_400, 4000])
    assert "Solid2 (Stud) takes 400 mm^3 from Solid1 (Plate)" in subject.warnings[0]


@pytest.mark.parametrize(
    ("solids", "filled"),
    [((LOWER, raised(0.02)), 36), ((BLOCK, cylinder(1.98, 30, (30, 15, 0))), pi * (4 - 1.98**2) * 12)],
    ids=["flat", "round"],
)
def test_bonding_fills_a_tiny_gap_and_says_so(solids, filled):
    subject = subject_of(*solids, bonded=True)
    assert groups(subject) == [0, 0]
    assert measure(subject.shape, 3) - sum(each.Volume for each in solids) == pytest.approx(filled, rel=1e-3)
    assert "filled gaps of up to 0.02 mm between Solid1 and Solid2" in subject.warnings[0]


def test_a_clearance_is_bridged_only_by_a_tie_that_reaches():
    solids = LOWER, raised(0.5)
    assert groups(subject_of(*solids, bonded=True)) == [0, 1]
    assert joint_area(subject_of(*solids, ties=(tie(*STACKED, gap=0.5),))) == pytest.approx(1800)
    with pytest.raises(InputError, match=r"Tie joins nothing.*within 0.4 mm"):
        subject_of(*solids, ties=(tie(*STACKED, gap=0.4),))
    contact = subject_of(*solids, ties=(tie(*STACKED, is_contact=True),))
    assert groups(contact) == [0, 1]
    assert "Tie is left open" in contact.warnings[0]


def test_a_tie_joins_no_other_solid():
    subject = subject_of(LOWER, UPPER, box(60, 30, 6, (0, 0, 12)), ties=(tie(*STACKED),))
    assert groups(subject) == [0, 0, 1]
    assert "separate bodies: Solid2 and Solid3." in subject.warnings[0]


@pytest.mark.parametrize(
    ("second", "faces"),
    [
        (UPPER, "Face6, Face11, where"),
        (box(60, 30, 6, (60, 0, 6)), "Face2, Face6, Face7, Face11, where"),
        (box(60, 30, 6, (70, 0, 6)), None),
    ],
    ids=["in a face", "in an edge", "nowhere"],
)
def test_tied_solids_that_also_touch_are_not_joined_there_in_silence(second, faces):
    ties = tie((1, "ymax"), (3, "ymin")), tie((2, "ymax"), (3, "ymin"))
    subject = subject_of(LOWER, second, box(130, 5, 12, (0, 30, 0)), ties=ties)
    assert groups(subject) == [0, 0, 0]
    assert [f"also touch at {faces}" in each for each in subject.warnings] == [True] * bool(faces)
