import math
from dataclasses import replace

from DefeatureWorkbench.model.pins import choices, pin_feature, pin_group, pin_warnings
from DefeatureWorkbench.model.result import Feature


def hole(number, label, centre, group=""):
    return Feature(number, label, "hole", "negative", (f"Face{number}",), centre, 100.0, 0.0, group=group)


def ring(count):
    angles = [2 * math.pi * index / count for index in range(count)]
    return [
        hole(number, f"Bolts {number}", (50 * math.cos(angle), 50 * math.sin(angle), 0.0), "Bolts")
        for number, angle in enumerate(angles, 1)
    ]


def second_of_four():
    return [pin_feature(ring(4)[1], ring(4), "keep")]


def test_a_pin_survives_new_ids_faces_and_labels():
    edited = [replace(f, id=9 - f.id, faces=("Face99",), label=f"M6 {f.id}", group="M6") for f in ring(4)]
    assert choices(second_of_four(), edited) == {7: "keep"}
    assert pin_warnings(second_of_four(), edited) == []


def test_a_pin_stays_in_place_when_the_pattern_grows():
    assert choices(second_of_four(), ring(8)) == {3: "keep"}


def test_a_pin_follows_a_copy_that_moves_and_says_so():
    assert choices(second_of_four(), ring(6)) == {2: "keep"}
    assert "Bolts 2 has moved" in pin_warnings(second_of_four(), ring(6))[0]


def test_a_pin_does_not_pass_to_the_feature_that_inherits_its_label():
    assert choices(second_of_four(), ring(2)) == {}
    assert "Bolts 2 matches no feature" in pin_warnings(second_of_four(), ring(2))[0]


def test_a_group_pin_holds_new_copies_and_yields_to_a_single_pin():
    pins = [*second_of_four(), pin_group("Bolts", "remove")]
    assert choices(pins, ring(8)) == dict.fromkeys(range(1, 9), "remove") | {3: "keep"}


def test_concentric_features_are_told_apart():
    both = [hole(1, "Bore", (0.0, 0.0, 0.0)), hole(2, "Groove", (0.0, 0.0, 0.0))]
    pins = [pin_feature(both[1], both, "keep")]
    assert choices(pins, both) == {2: "keep"}
    assert choices(pins, both[:1]) == {}
