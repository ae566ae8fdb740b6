"""Fingerprints show every edit, and nothing else: neither saving, nor a release with more fields."""

import json
import random

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.study.changes import (
    changed_inputs,
    differences,
    feature_ids_hold,
    store_fingerprints,
)
from DefeatureWorkbench.document.study.inputs import read_inputs
from DefeatureWorkbench.document.study.measurements import project
from tests.document.stored import in_a_later_release
from tests.plate import QUICK, plain_bar


def recorded(part, analyses=None):
    """A study with the fingerprints of a result, but no solve."""
    obj = dw.Study.create(part, analyses, **QUICK).object
    store_fingerprints(obj, read_inputs(obj))
    return obj


def holding(doc, shape):
    part = doc.addObject("Part::Feature", "Part")
    part.Shape = shape
    return part


def drilled(*shifts):
    """A plate of 5 m, with a hole for each shift along x."""
    places = [Vector(1000 * number + shift, 900, 0) for number, shift in enumerate(shifts, 1)]
    return Part.makeBox(5000, 2000, 10).cut([Part.makeCylinder(5, 10, place) for place in places])


def on_an_edge(seeded, decimals, size):
    """A number within a few last digits of the middle between two roundings."""
    middle = round(seeded.uniform(-size, size), decimals) + 0.5 * 10**-decimals
    return middle * (1 + seeded.randint(-3, 3) * 2**-52)


def test_a_study_on_the_edge_of_a_rounding_exports_after_reopening(doc, tmp_path):
    bar = holding(doc, Part.makeBox(16, 8, 4, Vector(0, -3.1956249999999997, 0)))
    dw.Study.create(bar).features()
    doc.saveCopy(str(tmp_path / "saved.FCStd"))
    other = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    try:
        assert other.Part.Shape.Vertexes[0].Y == -3.195625 != bar.Shape.Vertexes[0].Y
        dw.Study(other.Study).export(tmp_path / "part.step")
    finally:
        FreeCAD.closeDocument(other.Name)


def test_saving_changes_no_fingerprint(doc, tmp_path):
    seeded = random.Random(1)
    for number in range(40):
        corner = Vector(*(on_an_edge(seeded, 5, 10 ** (number % 6)) for _ in range(3)))
        box = Part.makeBox(*(20 + on_an_edge(seeded, 6, 5) for _ in range(3)), corner)
        part = holding(doc, box.cut(Part.makeCylinder(2, 30, corner + Vector(7, 7, 0))))
        if number % 2:
            part.Placement = Placement(corner, Rotation(*(seeded.choice((0, 30, 90, 180)) for _ in range(3))))
        study = dw.Study.create(part, [], mesh_size=6 + on_an_edge(seeded, 7, 1))
        study.set_material("steel")
        study.add_condition("fixed", 1)
        study.add_condition("force", 2, on_an_edge(seeded, 5, 900), 1e-14, seeded.choice((0.0, 100 / 3)))
        study.add_condition("pressure", 3, on_an_edge(seeded, 7, 9))
        inputs = read_inputs(study.object)
        assert inputs.loads is not None
        store_fingerprints(study.object, inputs)
    doc.saveCopy(str(tmp_path / "saved.FCStd"))
    other = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    try:
        assert [changed_inputs(obj) for obj in other.findObjects("Part::FeaturePython")] == [[]] * 40
    finally:
        FreeCAD.closeDocument(other.Name)


@pytest.mark.parametrize(
    ("attribute", "value", "changed"),
    [
        ("Shape", drilled(0, 0), []),
        ("Shape", drilled(0.01, 0), ["part"]),
        ("Shape", drilled(0.01, -0.01), ["part"]),
        ("Placement", Placement(Vector(0, 0, 0.001), Rotation()), ["part"]),
        ("Placement", Placement(Vector(), Rotation(180, 0, 0), Vector(2500, 1000, 0)), ["part"]),
    ],
)
def test_a_small_edit_of_a_large_part_shows(doc, attribute, value, changed):
    obj = recorded(holding(doc, drilled(0, 0)))
    setattr(obj.Part, attribute, value)
    assert changed_inputs(obj) == changed


def test_few_numbers_show_one_moved_vertex_among_many():
    seeded = random.Random(2)
    coordinates = [seeded.uniform(0, 10_000) for _ in range(3 * 50_000)]
    stored = project(coordinates)
    assert len(json.dumps(stored)) < 200
    assert project([float(f"{each:.14g}") for each in coordinates]).agree_with(stored)
    for moves in ([0.01], [0.01, -0.01], [0.001]):
        moved = coordinates.copy()
        for move in moves:
            moved[seeded.randrange(len(moved))] += move
        assert not project(moved).agree_with(stored)


def test_a_small_load_beside_a_large_number_shows(doc):
    study = dw.Study.create(holding(doc, Part.makeBox(9, 9, 9)))
    study.set_material("steel")
    study.add_condition("temperature", 1, 400)
    film = study.add_condition("convection", 2, 0.005, 293.15)
    store_fingerprints(study.object, read_inputs(study.object))
    film.FilmCoef = 5.00001
    assert changed_inputs(study.object) == ["loads"]


def test_a_whole_number_is_the_same_setting_as_its_float(doc):
    study = dw.Study.create(plain_bar(doc))
    study.features(mesh_size=6, size_limit=1)
    assert not study.out_of_date


def test_a_field_that_is_newer_than_the_result_counts_only_as_a_setting_that_is_set(doc):
    obj = recorded(plain_bar(doc))
    inputs = read_inputs(obj)
    assert differences(obj, in_a_later_release(inputs)) == []
    assert differences(obj, in_a_later_release(inputs, hardness=200.0)) == []
    assert differences(obj, in_a_later_release(inputs, order=3)) == ["settings"]


def test_a_new_field_counts_for_new_results_without_being_listed(doc):
    obj = recorded(plain_bar(doc))
    inputs = read_inputs(obj)
    store_fingerprints(obj, in_a_later_release(inputs, order=3))
    assert differences(obj, in_a_later_release(inputs, order=3)) == []
    assert differences(obj, in_a_later_release(inputs, hardness=200.0)) == ["loads", "settings"]


@pytest.mark.parametrize(
    ("settings", "hold"), [({"mesh_size": 2, "criterion": "sharp"}, True), ({"size_limit": 0.03}, False)]
)
def test_of_the_settings_only_the_size_limit_numbers_the_features_anew(doc, settings, hold):
    obj = recorded(plain_bar(doc))
    dw.Study(obj).configure(**settings)
    assert (changed_inputs(obj), feature_ids_hold(obj)) == (["settings"], hold)


@pytest.mark.parametrize("text", ["", "{", "7", "{}", '{"shapes": [{"projections": ["a"]}]}'])
def test_a_damaged_fingerprint_is_out_of_date(doc, text):
    obj = recorded(plain_bar(doc))
    obj.Fingerprints = obj.Fingerprints | {"part": text}
    assert changed_inputs(obj) == ["part"]
