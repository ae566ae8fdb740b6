"""The fluid in a part's passages."""

import math

import pytest

from DefeatureWorkbench.document.parts.files import shape_of
from DefeatureWorkbench.engine.geometry.shapes.brep import write_brep
from DefeatureWorkbench.model.errors import InputError
from tests.engine.geometry.shapes import X, box, built, cylinder, face_at, features_of, layout_of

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
    with pytest.raises(InputError, match="also open elsewhere"):
        layout_of(part, ports=ends(part))
    assert built(layout_of(part, ports=(*ends(part), face_at(part, (2, 2, 30))))).Volume > 100 * BORE


def test_the_wall_of_a_passage_is_no_port():
    part = pipe()
    with pytest.raises(InputError, match="has no opening"):
        layout_of(part, ports=(face_at(part, (50, 40, 15)),))
