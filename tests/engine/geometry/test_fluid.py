"""The fluid in a part's passages."""

import math

import pytest

from DefeatureWorkbench.document.parts.files import shape_of
from DefeatureWorkbench.engine.geometry.input.fluid import fluid_in
from DefeatureWorkbench.engine.geometry.input.subject import subject_of
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep, write_brep
from DefeatureWorkbench.model.errors import InputError
from tests.engine.geometry.shapes import (
    X,
    box,
    built,
    cylinder,
    face_at,
    features_of,
    layout_of,
    level,
    rounded,
)

BORE = math.pi * 10**2


def pipe():
    return box().cut(cylinder(10, 100, (0, 30, 15), X))


def ends(part):
    return face_at(part, (0, 2, 2)), face_at(part, (100, 2, 2))


def test_a_pin_in_the_passage_is_a_hole_in_the_fluid_and_each_port_has_its_lid():
    part = pipe().fuse(cylinder(1.5, 30, (50, 30, 0))).removeSplitter()
    layout = layout_of(part, ports=ends(part))
    assert [(feature.kind, feature.sign) for feature in features_of(layout)] == [("hole", "negative")]
    assert built(layout).Volume == pytest.approx(100 * BORE, rel=1e-4)
    fluid = shape_of(write_brep(layout.full))
    for port, x in zip(ends(part), (0, 100), strict=True):
        (lid,) = layout.part_faces[port]
        assert (fluid.Faces[lid - 1].Area, fluid.Faces[lid - 1].CenterOfMass.x) == pytest.approx((BORE, x))


def test_bolt_holes_in_the_ports_hold_no_fluid():
    bolts = [cylinder(2, 10, (0, 6, 15), X), cylinder(2, 100, (0, 54, 15), X)]
    part = pipe().cut(bolts)
    layout = layout_of(part, ports=ends(part))
    assert built(layout).Volume == pytest.approx(100 * BORE)
    assert "separate passages (1)" in layout.warnings[0]


def test_a_passage_that_also_opens_elsewhere_is_refused_until_that_face_is_a_port():
    part = pipe().cut(cylinder(6, 15, (50, 30, 15)))
    part = part.cut(cylinder(2, 100, (0, 54, 15), X))  # which is closed, and must not be taken for it
    with pytest.raises(InputError, match=f"also opens on Face{top(part)}. .* as a plug"):
        layout_of(part, ports=ends(part))
    assert built(layout_of(part, ports=(*ends(part), top(part)))).Volume > 100 * BORE


def top(part):
    return face_at(part, (2, 2, 30))


def fluid_of(part, *plugs):
    """Its volume, and the area of each port's lids."""
    shape = subject_of(read_brep(part.exportBrepToString()), "The part")
    fluid = fluid_in(shape, ends(part), [face_at(part, point) for point in plugs])
    solid = shape_of(write_brep(fluid.shape))
    return solid.Volume, [sum(solid.Faces[n - 1].Area for n in fluid.part_faces[port]) for port in ends(part)]


def stepped():
    """A cross drilling with a counterbore, 2 mm deep."""
    return pipe().cut(cylinder(3, 15, (50, 30, 15))).cut(cylinder(5, 2, (50, 30, 28)))


@pytest.mark.parametrize(
    ("plug", "height"),
    [((2, 2, 30), 30), ((55, 30, 29), 30), ((53, 30, 27), 30), ((54, 30, 28), 28)],
    ids=["outer face", "counterbore", "drilling", "floor"],
)
def test_a_plug_closes_its_drilling_at_the_outside_or_at_the_floor_that_is_named(plug, height):
    part = stepped()
    fluid = box(100, 60, height).cut(part)
    assert fluid_of(part, plug) == (pytest.approx(fluid.Volume, rel=1e-4), pytest.approx([BORE, BORE]))


def test_a_plug_with_a_rounded_mouth_on_a_boss():
    part = box().fuse(cylinder(8, 5, (50, 30, 30))).cut(cylinder(10, 100, (0, 30, 15), X))
    part = part.cut(cylinder(3, 20, (50, 30, 15)))
    part = rounded(part, 1, lambda edge: level(35)(edge) and edge.BoundBox.XLength < 7)
    with pytest.raises(InputError, match=f"also opens on Face{face_at(part, (56, 30, 35))}"):
        fluid_of(part)
    assert fluid_of(part, (56, 30, 35))[0] == pytest.approx(100 * BORE + math.pi * 9 * 10, rel=1e-3)


def test_a_plug_in_the_face_of_a_port_is_named_by_its_wall_and_gets_no_flow():
    part = pipe().cut(cylinder(2, 30, (0, 50, 15), X)).cut(cylinder(1.5, 20, (25, 30, 15), (0, 1, 0)))
    wall = (5, 52, 15)
    assert fluid_of(part)[1] == pytest.approx([BORE + 4 * math.pi, BORE])
    assert fluid_of(part, wall)[1] == pytest.approx([BORE, BORE])
    assert fluid_of(part.cut(cylinder(3, 2, (0, 50, 15), X)), wall)[1] == pytest.approx([BORE, BORE])
    with pytest.raises(InputError, match=f"both a port and a plug.*wall.*Face{face_at(part, wall)}"):
        fluid_of(part, (0, 2, 2))


@pytest.mark.parametrize(
    ("plugs", "words"),
    [
        ([(2, 2, 0)], "no opening of the passage.*is open on Face"),
        ([(2, 2, 30), (2, 2, 0)], "no opening of the passage.*Leave that plug out"),
        ([(2, 2, 30), (20, 40, 15)], "closes the only opening of the port"),
    ],
)
def test_a_plug_in_the_wrong_place_is_refused(plugs, words):
    with pytest.raises(InputError, match=words):
        fluid_of(stepped(), *plugs)


def test_plugs_need_ports():
    with pytest.raises(InputError, match="no ports"):
        layout_of(stepped(), plugs=(1,))


def test_an_opening_across_an_edge_is_named_though_it_cannot_be_plugged():
    part = pipe().cut(cylinder(2, 45, (50, 30, 15), (0, 2, 1))).cut(cylinder(2, 100, (0, 6, 15), X))
    faces = sorted((top(part), face_at(part, (2, 60, 2))))
    with pytest.raises(InputError, match="also opens at Face{} and Face{}, where".format(*faces)):
        fluid_of(part)


def test_the_wall_of_a_passage_is_no_port():
    part = pipe()
    with pytest.raises(InputError, match="has no opening"):
        layout_of(part, ports=(face_at(part, (50, 40, 15)),))
