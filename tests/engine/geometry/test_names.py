"""What features are called when the part has no history, and which of them share a row."""

import pytest

from DefeatureWorkbench.model.pins import choices, pin_group
from tests.engine.geometry.shapes import X, box, cylinder, features_of, groove, layout_of, rounded, through


def shaft():
    return cylinder(15, 120)


def ring(inner, outer, width, at):
    return cylinder(outer, width, at).cut(cylinder(inner, width, at))


def key_seat(z=40):
    ends = [cylinder(4, 6, (11, 0, z + offset), X) for offset in (0, 20)]
    return box(6, 8, 20, (11, -4, z)).fuse(ends).removeSplitter()


NAMES = {
    "a circlip's groove": (lambda: shaft().cut(ring(13, 16, 2, (0, 0, 20))), "Groove", "Grooves of 2 mm"),
    "a groove of splines": (
        lambda: box().cut(ring(17, 20, 2, (50, 30, 28))).toNurbs(),
        "Groove",
        "Grooves of 3 mm",
    ),
    "a seal's groove": (lambda: box().cut(ring(17, 20, 2, (50, 30, 28))), "Groove", "Grooves of 3 mm"),
    "a key seat": (lambda: shaft().cut(key_seat()), "Keyway", "Keyways of 8 mm"),
    "a key seat at the end": (lambda: shaft().cut(key_seat(105)), "Keyway", "Keyways of 8 mm"),
    "a keyway in a hub": (
        lambda: ring(15, 40, 30, (0, 0, 0)).cut(box(8, 8, 30, (10, -4, 0))),
        "Keyway",
        "Keyways of 8 mm",
    ),
    "a screw's thread": (
        lambda: cylinder(4, 80, (0, 0, -60)).cut(groove(3, 3.3, 4.2)),
        "Thread",
        "Threads of ",
    ),
    "a slot off the axis": (lambda: shaft().cut(box(6, 8, 20, (11, -2, 40))), "Pocket", "Pockets of "),
    "a slot right through": (lambda: shaft().cut(box(40, 3, 12, (-20, -1.5, 40))), "Pocket", "Pockets of "),
    "a nut's slot": (lambda: shaft().cut(box(20, 6, 3, (-4, -3, 40))), "Pocket", "Pockets of "),
    "a bore through a nut's trap": (
        lambda: box().cut([cylinder(1, 30, (50, 30, 0)), box(12, 12, 10, (44, 24, 10))]),
        "Pocket",
        "Pockets of ",
    ),
    "a square pocket": (lambda: box().cut(box(10, 10, 2, (20, 20, 28))), "Pocket", "Pockets of 200 mm³"),
    "a skew hole": (lambda: box().cut(cylinder(3, 60, (40, 30, -9), (1, 0, 2))), "Hole", "Holes of 6 mm"),
}


@pytest.mark.parametrize("name", NAMES)
def test_a_feature_is_called_what_a_machinist_calls_it(name):
    make, label, group = NAMES[name]
    (feature,) = features_of(layout_of(make()))
    assert (feature.label, feature.state) == (label, "removed")
    assert feature.group.startswith(group)


def test_holes_of_one_size_share_a_group():
    holes = [cylinder(radius, 30, (20 + 20 * i, 30, 0)) for i, radius in enumerate((3, 2, 3))]
    names = [(feature.label, feature.group) for feature in features_of(layout_of(box().cut(holes)))]
    assert names == [("Hole 1", "Holes of 4 mm"), ("Hole 2", "Holes of 6 mm"), ("Hole 3", "Holes of 6 mm")]


def test_rounds_share_a_group_by_their_radius_whatever_their_length():
    part = rounded(rounded(box(), 2, through((0, 0, 15), (100, 30, 30))), 5, through((0, 60, 15)))
    groups = sorted(feature.group for feature in features_of(layout_of(part)))
    assert groups == ["Rounds of 2 mm", "Rounds of 2 mm", "Rounds of 5 mm"]


def test_a_pin_on_all_pockets_holds_grooves_and_keyways_too():
    """Release 0.1.0 had them in one row, and its studies store that row's name."""
    part = shaft().cut([key_seat(), ring(13, 16, 2, (0, 0, 20)), cylinder(2, 40, (-20, 0, 100), X)])
    features = features_of(layout_of(part))
    held = choices([pin_group("Pockets", "keep")], features)
    assert sorted(feature.label for feature in features if feature.id in held) == ["Groove", "Keyway"]
