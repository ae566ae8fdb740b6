"""Each kind of feature, without history. Removing it must give back the shape that it was made on."""

import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.model.errors import InputError
from tests.engine.geometry.shapes import (
    X,
    Y,
    angle,
    box,
    built,
    chamfered,
    curved,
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

ROOT = through((12, 30, 10))  # the inner edge of the angle


def tube():
    return cylinder(30, 80).cut(cylinder(24, 80))


def tee():
    return cylinder(20, 100).fuse(cylinder(12, 50, (0, 0, 50), X)).removeSplitter()


def halves(radius, at):
    arcs = [Part.makeCircle(radius, Vector(*at), Vector(0, 0, 1), start, start + 180) for start in (0, 180)]
    return Part.Face(Part.Wire(arcs)).extrude(Vector(0, 0, 40))


def letters(z):
    el = [(0, 0), (5, 0), (5, 1), (1, 1), (1, 8), (0, 8)]
    te = [(9, 0), (10, 0), (10, 7), (13, 7), (13, 8), (6, 8), (6, 7), (9, 7)]
    strokes = [prism([(20 + x, 20 + y, z) for x, y in corners], (0, 0, 1)) for corners in (el, te)]
    return [*strokes, cylinder(4, 1, (40, 24, z)).cut(cylinder(3, 1, (40, 24, z)))]


CASES = {
    "counterbore": (
        box,
        lambda s: s.cut([cylinder(3, 30, (50, 30, 0)), cylinder(5, 4, (50, 30, 26))]),
        ["hole"],
    ),
    "cross holes": (
        box,
        lambda s: s.cut([cylinder(2, 30, (50, 30, 0)), cylinder(2, 60, (50, 0, 15), Y)]),
        ["hole"],
    ),
    "hole in halves": (box, lambda s: s.cut(halves(3, (50, 30, 0))), ["hole"]),
    "spline hole in halves": (box, lambda s: s.cut(halves(3, (50, 30, 0)).toNurbs()), ["hole"]),
    "hole through a seam": (tube, lambda s: s.cut(cylinder(3, 40, (0, 1, 40), X)), ["hole"]),
    "hole through a fillet": (
        angle,
        lambda s: rounded(s, 5, ROOT).cut(cylinder(3, 70, (17, 30, 0))),
        ["hole"],
    ),
    "boss with a hole": (
        box,
        lambda s: s.fuse(cylinder(7, 5, (50, 30, 30))).cut(cylinder(3, 70, (50, 30, 0))),
        ["boss"],
    ),
    "dimple": (
        lambda: box(height=2),
        lambda s: s.fuse(cylinder(4, 3, (50, 30, 2))).cut(cylinder(3, 4, (50, 30, 0))),
        ["boss"],
    ),
    "cavity": (box, lambda s: s.cut(Part.makeSphere(5, Vector(50, 30, 15))), ["pocket"]),
    "crossing slots": (
        box,
        lambda s: s.cut([box(3, 60, 2, (20, 0, 28)), box(100, 3, 2, (0, 20, 28))]),
        ["pocket"],
    ),
    "groove": (
        lambda: cylinder(15, 100),
        lambda s: s.cut(cylinder(16, 2, (0, 0, 20)).cut(cylinder(13, 2, (0, 0, 20)))),
        ["pocket"],
    ),
    "corner notch": (box, lambda s: s.cut(box(6, 6, 6, (94, 54, 24))), ["pocket"]),
    "gusset": (
        angle,
        lambda s: s.fuse(prism([(12, 28, 10), (27, 28, 10), (12, 28, 25)], (0, 4, 0))),
        ["boss"],
    ),
    "engraved text": (box, lambda s: s.cut(letters(29)), ["text"] * 3),
    "raised text": (box, lambda s: s.fuse(letters(30)), ["text"] * 3),
    "every edge rounded": (angle, lambda s: rounded(s, 2), ["round"]),
    "every edge chamfered": (angle, lambda s: chamfered(s, 1.5), ["chamfer"]),
    "round with one sharp side": (
        box,
        lambda s: rounded(box(102, at=(-2, 0, 0)), 8, through((-2, 30, 30))).common(s),
        ["round"],
    ),
    "mitred rounds": (box, lambda s: rounded(s, 3, level(30)), ["round"]),
    "round on a round": (box, lambda s: rounded(rounded(s, 8, upright), 2, level(30)), ["round"]),
    "fillets that end in caps": (
        tower,
        lambda s: rounded(s, 3, through((45, 15, 20), (20, 30, 20))),
        ["round"],
    ),
    "variable radius": (
        box,
        lambda s: s.makeFillet(2, 6, list(filter(through((50, 0, 30)), s.Edges))),
        ["round"],
    ),
    "fillet between pipes": (tee, lambda s: rounded(s, 3, curved), ["round"]),
    "rounds on a cone": (lambda: Part.makeCone(30, 18, 50), lambda s: rounded(s, 3), ["round"] * 2),
    "rounds between splines": (box, lambda s: rounded(s, 4, upright).toNurbs(), ["round"] * 4),
    "chamfer on a spline": (
        lambda: cylinder(20, 50),
        lambda s: chamfered(s, 2, level(50)).toNurbs(),
        ["chamfer"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_feature_comes_off_and_leaves_the_shape_that_it_was_made_on(name):
    make_plain, add_feature, kinds = CASES[name]
    plain = make_plain()
    layout = layout_of(add_feature(plain))
    assert kinds_of(layout) == kinds
    simplified = built(layout)
    assert len(simplified.Faces) == len(plain.Faces)
    assert volume(simplified) == pytest.approx(plain.Volume, rel=2e-4)
    built(layout, [1])


BODIES = {
    "pin": lambda: box().fuse(cylinder(2, 40, (50, 30, 30))),
    "strut": lambda: box().fuse([box(at=(0, 0, 36)), cylinder(3, 6, (50, 30, 30))]),
    "hexagon": lambda: prism(
        [(20, 0, 0), (10, 17, 0), (-10, 17, 0), (-20, 0, 0), (-10, -17, 0), (10, -17, 0)], (0, 0, 99)
    ),
    "end of a lug": lambda: box(100, 30, 5).fuse(cylinder(15, 5, (100, 15, 0))).removeSplitter(),
    "wide bore": lambda: box().cut(cylinder(20, 30, (50, 30, 0))),
}


@pytest.mark.parametrize("name", BODIES)
def test_the_shape_of_the_body_is_no_feature(name):
    layout = layout_of(BODIES[name]())
    assert not (layout.bodies or layout.warnings or layout.near_misses)


def test_a_stack_of_small_steps_is_not_whittled_away():
    stack = box().fuse([cylinder(14 - 2 * i, 4, (50, 30, 30 + 4 * i)) for i in range(6)])
    (feature,) = features_of(layout_of(stack))
    assert feature.positive_volume < 0.02 * stack.Volume


def test_a_hole_just_above_the_size_limit_is_mentioned_and_a_larger_limit_takes_it():
    part = box().cut(cylinder(7.5, 30, (50, 30, 0)))
    layout = layout_of(part)
    assert not layout.bodies
    assert [(miss.kind, miss.share) for miss in layout.near_misses] == [
        ("hole", pytest.approx(0.03, abs=5e-4))
    ]
    assert kinds_of(layout_of(part, size_limit=0.04)) == ["hole"]


def test_a_feature_that_cannot_go_is_kept_with_its_reason_and_does_not_stop_the_rest():
    ring = cylinder(22, 20, (50, 30, 30)).cut(cylinder(18, 20, (50, 30, 30)))
    fin = ring.fuse(Part.makeTorus(20, 2, Vector(50, 30, 50)))
    part = box().fuse(fin).removeSplitter().cut(cylinder(3, 30, (10, 10, 0)))
    layout = layout_of(part)
    hole, crest = features_of(layout)
    assert (hole.kind, hole.state, crest.kind, crest.state) == ("hole", "removed", "round", "kept")
    assert "do not meet" in crest.reason
    assert crest.faces == (f"Face{face_at(part, (30, 30, 52))}",)
    built(layout)


def cup():
    """Its wall is thinner than the corner that its inner fillet fills."""
    return rounded(cylinder(50, 80), 4, level(0)).cut(rounded(cylinder(49, 80, (0, 0, 1)), 3, level(1)))


def hollow_angle():
    return rounded(angle(), 8, ROOT).cut(box(10.5, 50, 8.5, (2, 5, 2)))


@pytest.mark.parametrize("make", [cup, hollow_angle])
def test_a_fillet_is_kept_if_the_corner_behind_it_is_hollow(make):
    (fillet,) = features_of(layout_of(make()))
    assert (fillet.state, fillet.sign) == ("kept", "positive")
    assert "break through" in fillet.reason


def test_a_fillet_lists_its_own_face_and_not_those_at_its_ends():
    part = rounded(angle(), 5, ROOT)
    (fillet,) = features_of(layout_of(part))
    assert [part.getElement(name).Surface.TypeId for name in fillet.faces] == ["Part::GeomCylinder"]


def test_picked_faces_go_whatever_their_size_and_half_a_bore_means_all_of_it():
    part = box().cut(halves(20, (50, 30, 0)))
    layout = layout_of(part, picked=((face_at(part, (50, 50, 15)),),))
    assert kinds_of(layout) == ["hole"]
    assert built(layout).Volume == pytest.approx(box().Volume)


def test_a_picked_face_that_is_no_feature_is_kept_and_one_that_is_not_there_is_refused():
    (feature,) = features_of(layout_of(box(), picked=((1,),)))
    assert (feature.state, feature.faces) == ("kept", ("Face1",))
    with pytest.raises(InputError, match="no Face7"):
        layout_of(box(), picked=((7,),))


def test_the_features_of_a_planar_face_are_found_too():
    solid = rounded(box(), 5, through((0, 0, 15))).cut(
        [cylinder(3, 30, (50, 30, 0)), box(4, 4, 30, (70, 0, 0))]
    )
    face = solid.Faces[face_at(solid, (20, 20, 0)) - 1]
    layout = layout_of(face)
    assert kinds_of(layout) == ["hole", "pocket", "round"]
    assert face.getElement(features_of(layout)[0].faces[0]).Curve.Radius == 3
    assert built(layout).Area == pytest.approx(6000)
    built(layout, [2])
