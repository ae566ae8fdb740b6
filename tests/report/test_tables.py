import csv
import io

import pytest

from DefeatureWorkbench.report.colours import KEPT, SCALE, feature_colour, scale_colour
from DefeatureWorkbench.report.csv import csv_text
from DefeatureWorkbench.report.table import columns
from DefeatureWorkbench.report.terminal import text_table
from tests.report.results import MARKUP, feature, listing, result, stressed


def rows(given):
    return list(csv.DictReader(io.StringIO(csv_text(given))))


def test_the_table_is_ranked_and_has_only_columns_with_content():
    given = result(
        feature(1, state="kept", reason="It is pinned."),
        feature(2, 0.001, screened=True),
        feature(3, 0.4, change=-0.012, peak_stress=123.4),
        feature(4, 0.3, change=0.002, singular=True),
        change_of="stiffness",
    )
    assert {column.title: column.cells for column in columns(given)} == {
        "Feature": ["Hole 3", "Hole 4", "Hole 2", "Hole 1"],
        "Kind": ["hole"] * 4,
        "State": ["removed"] * 3 + ["kept"],
        "Energy error": ["4 %", "3 %", "0.01 %", ""],
        "Bounds": ["3.6 to 4.4 %", "2.7 to 3.3 %", "screened", ""],
        "Paper": ["12 %", "9 %", "0.03 %", ""],
        "Stiffness": ["-1.2 %", "+0.2 %", "", ""],
        "Peak stress": ["123 MPa", "singular", "", ""],
        "Why kept": ["", "", "", "It is pinned."],
    }
    assert [column.title for column in columns(listing(feature(1)))][3:] == ["Sign", "Size"]


def test_each_feature_has_its_stress_and_its_safety_factor():
    given = stressed(
        236,
        feature(1, 0.4, peak_stress=236.0, safety_factor=0.9996),
        feature(2, 0.3, peak_stress=120.0, safety_factor=1.96, singular=True, averaged_over=1.25),
        feature(3, 0.001, safety_factor=20.7, singular=True),
    )
    cells = {column.title: column.cells for column in columns(given)}
    assert cells["Peak stress"] == ["236 MPa", "120 MPa", ""]
    assert cells["Mean over"] == ["", "1.2 mm", ""]
    assert cells["Safety factor"] == ["0.999", "2", "> 20"]
    assert [(row["safety_factor"], row["averaged_over"]) for row in rows(given)][:2] == [
        ("0.9996", ""),
        ("1.96", "1.25"),
    ]


def test_a_label_stays_one_line_of_text_in_a_terminal():
    _, row = text_table(result(feature(1, 0.4, label=f"{MARKUP}\n\x1b[2J")))
    assert row.startswith(f"{MARKUP}  [2J")


def test_the_csv_has_unrounded_numbers_with_their_signs():
    second, first = rows(result(feature(1, 0.123456789, change=-0.25), feature(2, 0.4)))
    assert (first["id"], second["id"]) == ("1", "2")
    assert float(first["share"]) == pytest.approx(0.0123456789, rel=1e-12)
    assert (first["change"], first["x"], first["faces"], second["change"]) == ("-0.25", "-1.5", "Face1", "")


@pytest.mark.parametrize("label", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1"])
def test_a_label_is_no_formula_in_the_csv(label):
    (row,) = rows(listing(feature(1, label=label, group=label)))
    assert row["label"] == row["group"] == f"'{label}"


@pytest.mark.parametrize("label", [MARKUP, 'Bohrung, "groß"\n穴'])
def test_other_labels_come_back_from_the_csv_as_they_were(label):
    assert rows(listing(feature(1, label=label)))[0]["label"] == label


def test_the_colour_scale_darkens_steadily():
    colours = [scale_colour(10 ** (step / 4)) for step in range(-16, 1)]
    lightness = [0.21 * red + 0.72 * green + 0.07 * blue for red, green, blue in colours]
    assert lightness == sorted(set(lightness), reverse=True)
    assert (scale_colour(0), scale_colour(50)) == (pytest.approx(SCALE[0][1]), pytest.approx(SCALE[-1][1]))
    assert feature_colour(result(), feature(1, 0.4, state="kept")) == KEPT
