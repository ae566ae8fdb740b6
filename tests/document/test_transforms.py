"""FEM's transforms, which change what the displacements and the forces on their faces mean."""

import math

import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from DefeatureWorkbench.document.fem.kinds import FEM_KINDS, OFFERS
from DefeatureWorkbench.document.fem.kinds.displacement import add_local_displacement
from DefeatureWorkbench.document.fem.kinds.force import add_force, add_local_force
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.fem.removing import remove_constraint
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import ASKEW, add, add_part, at, bar, bores, clamped, read, stated

QUARTER = Rotation(Vector(0, 0, 1), 90)


@pytest.fixture
def part(doc):
    return add_part(doc, bar((45, 10, 4)))


@pytest.fixture
def analysis(part):
    analysis = clamped(part)
    add_pressure(analysis, part, at(part, y=20), 1)
    return analysis


def transform(analysis, part, faces, **properties):
    return add(analysis, "ConstraintTransform", **properties, References=[(part, faces)])


def added(analysis):
    """All but the support and the pressure that each analysis here starts with."""
    return [each for each in stated(analysis)[1:] if each[0] != "pressure"]


def edge_of(part, face):
    edge = part.Shape.getElement(face).Edges[0]
    return next(f"Edge{number}" for number, each in enumerate(part.Shape.Edges, 1) if each.isSame(edge))


def test_a_force_splits_where_only_some_of_its_faces_are_turned(part, analysis):
    end, side = at(part, x=60), at(part, y=0)  # of 200 and 600 mm²
    transform(analysis, part, end, Rotation=QUARTER)
    add_local_force(analysis, part, end + side, (80, 0, 0))
    assert added(analysis) == [("force", end, (0, 20, 0)), ("force", side, (60, 0, 0))]


def test_a_displacement_splits_too(part, analysis):
    end, bore = at(part, x=60), bores(part)
    transform(analysis, part, bore, TransformType="Cylindrical")
    add_local_displacement(analysis, part, end + bore, (0.1, None, None))
    plain, (kind, on, value) = added(analysis)
    assert plain == ("displacement", end, (0.1, None, None))
    assert (kind, on, value.expected[:3], value.expected[6:8]) == (
        "cylindrical",
        bore,
        (0.1, None, None),
        (45, 10),
    )


def test_an_edge_of_a_turned_face_is_turned(part, analysis):
    edge = [edge_of(part, at(part, x=60)[0])]
    turn = transform(analysis, part, at(part, x=60), Rotation=QUARTER)
    add_local_displacement(analysis, part, edge, (None, 0.1, None))
    add_local_force(analysis, part, edge, (5, 0, 0))
    assert added(analysis) == [("displacement", edge, (-0.1, None, None)), ("force", edge, (0, 5, 0))]
    turn.Rotation = Rotation(Vector(0, 0, 1), 30)
    with pytest.raises(
        InputError, match="'Displacement' acts on edges or vertices along the axes of 'Culprit'"
    ):
        read(analysis)


def test_tilted_slides_and_hinges_come_back_as_themselves(doc, part, analysis):
    part.Placement = ASKEW
    flats = ["Face2", "Face3"]
    FEM_KINDS["slide"].write(analysis, part, flats)
    FEM_KINDS["hinge"].write(analysis, part, bores(part))
    doc.recompute()
    assert added(analysis) == [("slide", flats[:1], ()), ("slide", flats[1:], ()), ("hinge", bores(part), ())]
    assert len(members(analysis, "ConstraintTransform")) == 3


@pytest.mark.parametrize("sense", [1, -1])
def test_a_torque_keeps_its_sense_whichever_way_fem_takes_the_axis(doc, part, analysis, sense):
    OFFERS["hinge"].add(analysis, part, bores(part))
    OFFERS["cylindrical_force"].add(analysis, part, bores(part), (1, 2, 3), (0, 0, sense), (45, 10, 0))
    doc.recompute()
    *_, force, _ = read(analysis).cases[0].conditions
    along = force.axis[2] * sense
    assert force.vector == pytest.approx((1, 2 * along, 3 * along))
    assert len(members(analysis, "ConstraintTransform")) == 1


@pytest.mark.parametrize("order", [1, -1])
def test_a_force_on_a_hinge_keeps_its_global_axes(part, analysis, order):
    for kind, *values in [("hinge",), ("force", (1, 2, 3))][::order]:
        OFFERS[kind].add(analysis, part, bores(part), *values)
    assert added(analysis) == [("hinge", bores(part), ()), ("force", bores(part), (1, 2, 3))]


def test_a_force_on_a_turned_face_is_written_along_its_axes(part, analysis):
    transform(analysis, part, at(part, x=60), Rotation=QUARTER)
    force = add_force(analysis, part, at(part, x=60), (0, 7, 0))
    assert tuple(force.DirectionVector) == pytest.approx((1, 0, 0))
    assert added(analysis) == [("force", at(part, x=60), (0, 7, 0))]


def test_a_hinge_is_removed_with_its_transform(part, analysis):
    before = analysis.Group
    remove_constraint(analysis, OFFERS["hinge"].add(analysis, part, bores(part)), part)
    remove_constraint(analysis, OFFERS["spin"].add(analysis, part, (), 10, (0, 0, 1), (0, 0, 0)), part)
    assert analysis.Group == before


def test_what_cannot_slide_or_hinge_is_refused_and_leaves_nothing(part, analysis):
    before = analysis.Group
    with pytest.raises(InputError, match="not flat"):
        OFFERS["slide"].add(analysis, part, bores(part))
    with pytest.raises(InputError, match="Face1 is not a cylinder"):
        OFFERS["hinge"].add(analysis, part, ["Face1"])
    assert analysis.Group == before


@pytest.mark.parametrize("tilt", [0, 90])
def test_a_support_that_locks_the_rim_of_a_hinge_in_calculix_is_warned_of(part, analysis, tilt):
    """With the bore along y, CalculiX takes the flat face's y for the tangent on the rim."""
    part.Placement = Placement(Vector(), Rotation(Vector(1, 0, 0), tilt))
    OFFERS["hinge"].add(analysis, part, bores(part))
    OFFERS["slide"].add(analysis, part, at(part, z=0))
    assert ["more firmly" in each for each in read(analysis).warnings] == [True] * bool(tilt)


@pytest.fixture
def sector(doc):
    """An eighth of a spinning ring, and its analysis."""
    ring = Part.makeCylinder(40, 5, Vector(), Vector(0, 0, 1), 45).cut(Part.makeCylinder(20, 5))
    part = add_part(doc, ring)
    analysis = clamped(part)
    doc.Fixed.References = [(part, min(bores(part), key=lambda name: part.Shape.getElement(name).Area))]
    cuts = [f"Face{n}" for n, face in enumerate(part.Shape.Faces, 1) if math.isclose(face.Area, 100)]
    add(analysis, "ConstraintTie", References=[(part, cuts)], CyclicSymmetry=True, Sectors=8)
    OFFERS["spin"].add(analysis, part, (), 3000, (0, 0, 1), (0, 0, 0))
    return part, analysis, cuts


def test_a_cyclic_sector_slides_on_its_cuts_only_if_it_is_its_own_mirror_image(sector):
    part, analysis, cuts = sector
    assert stated(analysis)[:2] == [("slide", cuts[:1], ()), ("slide", cuts[1:], ())]
    OFFERS["moment"].add(analysis, part, at(part, z=5), (0, 0, 100))
    with pytest.raises(InputError, match="'Culprit' repeats a sector in which 'Moment' is not"):
        read(analysis)


def test_a_lopsided_sector_is_refused(doc, sector):
    part, analysis, _ = sector
    drilled = doc.addObject("Part::Cut")
    drilled.Base, drilled.Tool = part, add_part(doc, Part.makeCylinder(1, 5, Vector(30, 4, 0)))
    drilled.recompute()
    with pytest.raises(InputError, match="a sector that is not its own mirror image"):
        read(analysis, drilled)
