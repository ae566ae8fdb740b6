"""What is nested on a feature can go while that stays."""

import math

import Part
import pytest
from FreeCAD import Vector

from tests.engine.geometry.shapes import (
    angle,
    box,
    built,
    chamfered,
    cylinder,
    groove,
    layout_of,
    level,
    prism,
    rounded,
    through,
    upright,
    volume,
)


def drill(length=20, at=(0, 0, 0)):
    """Its seam lies where no face of the thread ends."""
    return cylinder(3.4, length, at).rotated(Vector(), Vector(0, 0, 1), math.degrees(1))


def plate(thickness=5):
    return box(80, 50, thickness, (-40, -25, 1.25))


def sink(top):
    return Part.makeCone(3, 6, 3, Vector(0, 0, top - 2))


def blind():
    return plate(12).cut([drill(7.5), Part.makeCone(3.4, 0, 2, Vector(0, 0, 7.5))]).removeSplitter()


def ribbed():
    return box().fuse(box(40, 4, 6, (30, 28, 30))).removeSplitter()


def gusseted():
    return angle().fuse(prism([(12, 28, 10), (24, 28, 10), (12, 28, 22)], (0, 4, 0))).removeSplitter()


def pocketed():
    return box().cut(box(20, 12, 5, (40, 24, 25)))


def inside(edge):
    return edge.BoundBox.XMin > 1 and edge.BoundBox.XMax < 99


# The part, the same with nothing on its one feature, and the labels of what is nested.
CASES = {
    "a chamfered hole": (
        lambda: chamfered(plate().cut(drill()), 0.5, lambda edge: edge.isClosed()),
        lambda: plate().cut(drill()),
        ["Chamfer 1 on Hole", "Chamfer 2 on Hole"],
    ),
    "a countersink": (
        lambda: plate().cut([drill(), sink(6.25)]),
        lambda: plate().cut(drill()),
        ["Chamfer on Hole"],
    ),
    "a thread": (
        lambda: plate().cut(groove(6)).cut(drill()),
        lambda: plate().cut(drill()),
        ["Thread on Hole"],
    ),
    "a thread under a counterbore": (
        lambda: plate(8).cut(groove(8)).cut([drill(), cylinder(6, 5, (0, 0, 6.6))]),
        lambda: plate(8).cut([drill(), cylinder(6, 5, (0, 0, 6.6))]),
        ["Thread on Hole"],
    ),
    "a thread that ends in a blind hole": (
        lambda: plate(12).cut(groove(4)).cut([drill(7.5), Part.makeCone(3.4, 0, 2, Vector(0, 0, 7.5))]),
        blind,
        ["Thread on Hole"],
    ),
    "a rib's fillet": (
        lambda: rounded(ribbed(), 1.5, lambda edge: level(30)(edge) and inside(edge)),
        ribbed,
        ["Fillet on Boss"],
    ),
    "a rib's rounded top": (lambda: rounded(ribbed(), 1, level(36)), ribbed, ["Round on Boss"]),
    "a root fillet at a gusset": (
        lambda: rounded(angle(), 2, through((12, 30, 10))).fuse(gusseted()).removeSplitter(),
        gusseted,
        ["Fillet 1 on Boss", "Fillet 2 on Boss"],
    ),
    "a pocket's corners": (
        lambda: rounded(pocketed(), 2, lambda edge: upright(edge) and inside(edge)),
        pocketed,
        [f"Fillet {n} on Pocket" for n in (1, 2, 3, 4)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_feature_stays_and_what_is_on_it_goes(name):
    full, bare, labels = CASES[name]
    whole = layout_of(full())
    (parent,) = whole.bodies
    assert [each.feature.label for each in parent.nested] == labels
    layout = whole.opened([parent.feature.id])
    assert [(each.feature.id, each.feature.state) for each in layout.bodies] == [
        (each.feature.id, "removed") for each in parent.nested
    ]
    shape = built(layout)
    assert volume(shape) == pytest.approx(volume(bare()), rel=1e-6)
    assert len(shape.Faces) == len(bare().Faces)
    built(layout, [layout.bodies[0].feature.id])


def test_the_other_features_keep_their_ids_and_what_is_on_them():
    holes = [each.translated(Vector(x, 0, 0)) for x in (-20, 0, 20) for each in (drill(), sink(6.25))]
    whole = layout_of(plate().cut(holes))
    layout = whole.opened([2])
    assert [body.ids for body in whole.bodies] == [(1, 4), (2, 5), (3, 6)]
    assert [body.ids for body in layout.bodies] == [(1, 4), (3, 6), (5,)]
    assert layout.bodies[1].feature.centre == pytest.approx(whole.bodies[2].feature.centre)
    assert volume(built(layout, [3])) == pytest.approx(volume(plate().cut([holes[2], *holes[4:]])), rel=1e-6)


def test_a_thread_stays_with_a_reason_if_no_drill_makes_its_hole():
    part = plate(8).cut(groove(8)).cut([drill(), box(12, 12, 5, (-6, -6, 7.6))])
    (thread,) = layout_of(part).opened([1]).bodies
    assert thread.feature.state == "kept"
    assert "no drill" in thread.feature.reason
