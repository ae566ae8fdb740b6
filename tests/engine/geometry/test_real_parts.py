"""The reference parts with and without their history, and other people's parts."""

import json
import math
import random
from dataclasses import replace

import pytest

from DefeatureWorkbench.document.parts.choosing import only_part
from DefeatureWorkbench.document.parts.files import opened
from DefeatureWorkbench.document.parts.history import read_part
from DefeatureWorkbench.model.errors import InputError
from tests.engine.geometry.shapes import built, features_of, kinds_of, layout_of

KINDS = {
    "bracket": ["hole"] * 8 + ["round"] * 8 + ["text"] * 4,
    "angle": ["hole", "hole", "round", "text", "text"],
}


def read(path):
    with opened(path) as doc:
        return read_part(only_part(doc))


@pytest.mark.parametrize("suffix", [".FCStd", ".step", ".iges"])
@pytest.mark.parametrize("name", KINDS)
def test_a_reference_part_has_its_features_in_any_format(name, suffix, reference, tmp_path):
    path = reference / f"{name}.FCStd"
    if suffix != ".FCStd":
        with opened(path) as doc:
            path = tmp_path / f"{name}{suffix}"
            (doc.Body.Shape.exportStep if suffix == ".step" else doc.Body.Shape.exportIges)(str(path))
    layout, expected = layout_of(read(path)), json.loads((reference / f"{name}.json").read_text())
    assert kinds_of(layout) == KINDS[name]
    assert built(layout).Volume == pytest.approx(expected["defeatured_volume"], rel=1e-4)
    for each in expected["features"]:
        feature = min(features_of(layout), key=lambda feature: math.dist(feature.centre, each["centre"]))
        assert feature.sign == each["sign"]
        assert feature.negative_volume + feature.positive_volume == pytest.approx(each["volume"], rel=1e-3)


def test_labels_come_from_the_tree_and_follow_the_pattern(reference):
    features = features_of(layout_of(read(reference / "bracket.FCStd")))
    holes = [feature for feature in features if feature.group == "RibHoles"]
    assert [hole.label for hole in holes] == [f"RibHoles {number}" for number in (1, 2, 3, 4)]
    assert [round(math.degrees(math.atan2(y, x))) % 360 for x, y, _ in (hole.centre for hole in holes)] == [
        0,
        90,
        180,
        270,
    ]
    assert {feature.group for feature in features} == {"RibRounds", "RibHoles", "TubeHoles", "Logo"}


@pytest.mark.sweep
def test_nine_in_ten_features_of_the_corpus_come_off_and_can_be_put_back(shared):
    states, rng = [], random.Random(0)
    for entry in json.loads((shared / "corpus" / "parts.json").read_text()):
        part = read(shared / "corpus" / entry["file"])
        if entry["valid"] and entry["solids"]:
            layout = layout_of(replace(part, bonded=entry["solids"] > 1))
            states += [feature.state for feature in features_of(layout)]
            built(layout)
            built(layout, [feature.id for feature in features_of(layout) if rng.random() < 0.5])
        else:
            with pytest.raises(InputError, match="is open along|'Fillet' broke it"):
                layout_of(part)
    assert len(states) > 150
    assert states.count("removed") >= 0.9 * len(states)
