"""Networks of rounds, of which only a part can go, or whose faces do not simply meet."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCC.Core.gp import gp_Ax3, gp_Torus

from DefeatureWorkbench.engine.geometry.differences.crossings import crossings
from DefeatureWorkbench.engine.geometry.removal import kernel
from DefeatureWorkbench.engine.geometry.shapes.brep import read_brep
from DefeatureWorkbench.engine.geometry.shapes.deadline import Deadline
from DefeatureWorkbench.engine.geometry.shapes.face import Face
from tests.engine.geometry.shapes import (
    X,
    box,
    built,
    cylinder,
    face_at,
    features_of,
    kinds_of,
    layout_of,
    level,
    prism,
    rounded,
    through,
    tower,
    upright,
    volume,
)


@pytest.fixture
def without_the_kernel(monkeypatch):
    """It is too slow on parts of a real size, so our own ways must do."""
    monkeypatch.setattr(kernel, "TOTAL_SECONDS", 0.0)


def corners(edge):
    return upright(edge) and edge.BoundBox.ZMin > 19


def foot(edge):
    return level(20)(edge) and 1 < edge.CenterOfMass.x < 99 and 1 < edge.CenterOfMass.y < 59


def test_one_fillet_that_must_stay_does_not_hold_its_network():
    cavity = cylinder(11.8, 20, (35, 23, 12), X)  # it reaches into the fillet along one side
    part = rounded(tower(), 8, corners)
    part = rounded(part, 4, foot)
    part = part.cut(cavity)
    layout = layout_of(part)
    network, fillet = features_of(layout)
    assert (network.state, len(network.faces), fillet.state) == ("removed", 11, "kept")
    assert fillet.faces == (f"Face{face_at(part, (45, 11 + 8**0.5, 24 - 8**0.5))}",)
    assert "break through" in fillet.reason
    fillets_volume = (1 - math.pi / 4) * 4**2 * (50 - 2 * 8)
    assert volume(built(layout)) == pytest.approx(tower().Volume - cavity.Volume + fillets_volume)
    assert volume(built(layout, [network.id])) == pytest.approx(part.Volume)


def test_a_round_that_ends_on_two_faces_comes_off(without_the_kernel):
    """The ridge between them runs into the round, and misses the sharp corner."""
    halves = [
        prism([(-10, -10, -41), (100, -10, -41), (x, -10, z), (-10, -10, z)], (0, 80, 80))
        for x, z in ((80, 39), (70, -121))
    ]
    plain = box(110).common(halves[0].fuse(halves[1]).removeSplitter())
    layout = layout_of(rounded(box(120, at=(-10, 0, 0)), 5, through((50, 60, 30))).common(plain))
    assert kinds_of(layout) == ["round"]
    assert len(built(layout).Faces) == len(plain.Faces)
    assert volume(built(layout)) == pytest.approx(plain.Volume)


def test_a_fillet_that_runs_over_rounds_parts_into_what_it_adds_and_what_they_take(without_the_kernel):
    part = rounded(tower(), 3, corners)
    part = rounded(part, 5, foot)
    layout = layout_of(part)
    (network,) = features_of(layout)
    assert volume(built(layout)) == pytest.approx(tower().Volume)
    assert network.negative_volume == pytest.approx(tower().cut(part).Volume, rel=1e-3)
    assert network.positive_volume == pytest.approx(part.cut(tower()).Volume, rel=1e-3)


@pytest.mark.parametrize("u", [-7, -1, 7])
def test_the_box_of_a_torus_holds_it_though_its_parameters_lie_outside_the_first_turn(u):
    face = Face(BRepBuilderAPI_MakeFace(gp_Torus(gp_Ax3(), 10, 2), u, u + 2, -7, -5.5).Face())
    points = np.array([face.point(np.array([u + i / 4, -7 + j / 4])) for i in range(9) for j in range(7)])
    assert (face.box[0] - 1e-6 <= points).all()
    assert (points <= face.box[1] + 1e-6).all()


def test_a_face_that_closes_into_a_ring_gets_a_seam(without_the_kernel):
    """The rib runs from flange to flange, and hides the hub's seam."""
    spool = cylinder(30, 30).cut(cylinder(31, 10, (0, 0, 10)).cut(cylinder(20, 30)))
    layout = layout_of(spool.fuse(box(6, 4, 10, (18, -2, 10))).removeSplitter())
    assert kinds_of(layout) == ["boss"]
    assert volume(built(layout)) == pytest.approx(spool.Volume)


def rib_with_a_full_round(draft):
    """It is 4 mm wide at the round's axis, whose crest is 40 mm up."""
    out, up = 2 * math.cos(draft), 2 * math.sin(draft)
    root = out + (8 + up) * math.tan(draft)
    rib = prism(
        [(0, 30 + side * y, z) for side in (1, -1) for y, z in [(root, 30), (out, 38 + up)][::side]],
        (100, 0, 0),
    )
    top = cylinder(2, 100, (0, 30, 38), X).rotated(Vector(0, 30, 38), Vector(*X), 90)
    return box().fuse([rib, top.common(box(100, 60, 5, (0, 0, 38 + up)))]).removeSplitter()


@pytest.mark.parametrize("draft", [0, 0.1])
def test_a_full_round_is_squared_up_to_its_crest(draft, without_the_kernel):
    layout = layout_of(rib_with_a_full_round(draft), size_limit=0.005)
    (feature,) = features_of(layout)
    corner = 4 * (math.tan(half := (math.pi / 2 - draft) / 2) - half)
    assert (feature.kind, feature.state) == ("round", "removed")
    assert feature.negative_volume == pytest.approx(2 * corner * 100)
    assert built(layout).BoundBox.ZMax == pytest.approx(40)


def test_a_full_round_that_stays_is_listed_around_its_bends_too():
    straight = [cylinder(2, 60, (0, y, 2), X) for y in (-20, 20)]
    turned = [Part.makeTorus(20, 2, Vector(x, 0, 2)) for x in (0, 60)]
    discs = [cylinder(20, 4, (x, 0, 0)) for x in (0, 60)]
    ends = [
        disc.fuse(torus).cut(box(60, 60, 9, (0, -30, -2))) for disc, torus in zip(discs, turned, strict=True)
    ]
    part = box(60, 40, 4, (0, -20, 0)).fuse([*straight, *ends]).removeSplitter()
    listed = {face for feature in features_of(layout_of(part)) for face in feature.faces}
    assert len(listed) == len(part.Faces) - 2


@pytest.mark.parametrize(("overshoot", "count"), [(5e-4, 0), (1, 1)])
def test_a_face_that_ends_on_another_within_the_tolerance_does_not_cross_it(overshoot, count):
    """At a flat angle, its edge then lies several tolerances beyond their common line."""
    outline = [(-overshoot, 0), (10, 0), (10, 30), (-10, 30), (-10, 20), (5, 20), (5, 10), (-overshoot, 10)]
    wall = Part.Face(Part.makePolygon([Vector(x, y, 0.15 * x) for x, y in (*outline, outline[0])]))
    faces = (
        read_brep(each.exportBrepToString()) for each in (wall, Part.makePlane(90, 12, Vector(-45, -1, 0)))
    )
    assert len(list(crossings(*faces, 1e-4, Deadline(math.inf)))) == count
