"""Supports, loads, materials and stand-ins, in the report's words and pictures."""

import csv
import io
from dataclasses import replace

import FreeCAD
import numpy as np
import Part as Shapes
import pytest

from DefeatureWorkbench.model.conditions import KINDS, condition_of
from DefeatureWorkbench.model.part import Part, Tie
from DefeatureWorkbench.model.problem import Assignment, LoadCase, Material, Problem
from DefeatureWorkbench.report.colours import MATERIALS
from DefeatureWorkbench.report.conditions import described
from DefeatureWorkbench.report.csv import csv_text
from DefeatureWorkbench.report.html import html_page
from DefeatureWorkbench.report.pictures import Pictures
from DefeatureWorkbench.report.review import conclusion
from DefeatureWorkbench.report.summary import answer_rows
from DefeatureWorkbench.report.symbols import ARROW
from DefeatureWorkbench.report.terminal import paragraphs
from DefeatureWorkbench.report.words import STAND_IN, headline
from tests.report.results import MARKUP, answer, stressed
from tests.report.test_html import Page, shows

FREE = (None,) * 3
STEEL = Material("Steel", young=210e3, poisson=0.3, yield_strength=235.0, expansion=12e-6)
ALUMINIUM = Material("Aluminium", young=70e3, poisson=0.33, yield_strength=110.0, expansion=23e-6)
LINES = [
    ("hinge", "Face7", (), "Hinged on Face7"),
    ("slide", "Face3", (), "Free to slide on Face3"),
    ("displacement", "Edge2", (None, 0, 0), "Displacement of (free; 0; 0) mm on Edge2"),
    ("force", "Vertex12", (0, 0, -5), "Force of (0; 0; -5) N on Vertex12"),
    ("moment", "Face9", (25e3, 0, 0), "Moment of (25; 0; 0) N m on Face9"),
    ("bearing", "Face7", (0, 80, 0), "Bearing load of (0; 80; 0) N on Face7"),
    ("remote", "Face9", (0, 0, -9, 95, 1e-15, 5), "Force of (0; 0; -9) N at (95; 0; 5) mm, on Face9"),
    (
        "rigid",
        "Face9",
        (70, 10, 5, 0, 0, 0, 0, 4e3, 0, *FREE, *FREE),
        "Rigid about (70; 10; 5) mm: moment (0; 4; 0) N m, on Face9",
    ),
    (
        "rigid",
        "Face9",
        (70, 10, 5, *[0] * 6, *FREE, None, 2, None),
        "Rigid about (70; 10; 5) mm: turn (free; 2; free) deg, on Face9",
    ),
    (
        "spin",
        "",
        (3000, 0, 0, 1, 15, 10, 0),
        "Spin of 3000 rpm about (0; 0; 1) through (15; 10; 0) mm, in the whole part",
    ),
    ("spring", "Face6", (500, 20), "Spring of 500 N/mm across and 20 N/mm along the faces, on Face6"),
    ("warming", "Solid2", (50,), "Warming of 50 K in Solid2"),
    ("stress_free", "", (293.15,), "Free of stress at 20 °C in the whole part"),
]


def condition(kind, on, values):
    return condition_of(kind, kind, on.split(), values)


@pytest.fixture(scope="module")
def part():
    """Two blocks, end to end. The first has a bore, which is Face7, and the second ends in Face9."""
    bored = Shapes.makeBox(30, 20, 10).cut(Shapes.makeCylinder(4, 10, FreeCAD.Vector(15, 10, 0)))
    shape = Shapes.Compound([bored, Shapes.makeBox(30, 20, 10, FreeCAD.Vector(30, 0, 0))])
    tie = Tie(MARKUP, (6,), (8,), 0.1, is_contact=True)
    return Part("blocks", shape.exportBrepToString(), ties=(tie,), solid_labels=("Base", "Arm"))


def problem_of(*conditions, **fields):
    case = LoadCase("Bend", conditions, **fields)
    return Problem("elasticity", STEEL, (case,), assignments=(Assignment((2,), ALUMINIUM),))


@pytest.mark.parametrize(("kind", "on", "values", "line"), LINES)
def test_a_line_has_only_what_acts(kind, on, values, line):
    assert described(condition(kind, on, values)) == line


def test_every_kind_is_marked_by_its_letter(part):
    kinds = [kind for kind in KINDS.values() if "thermal_stress" in kind.physics]
    places = {"faces": "Face7", "any": "Edge2", "solids": "Solid2"}
    sizes = (sum(entry.size for entry in kind.entries().values()) for kind in kinds)
    problem = problem_of(
        *(condition(k.kind, places[k.acts_on], [1] * n) for k, n in zip(kinds, sizes, strict=True))
    )
    pictures = Pictures(stressed(100), part).loads(problem, problem.cases[0])
    tags = {text.get_text().partition(":")[0] for _, figure in pictures for text in figure.axes[0].texts}
    assert tags >= set("ABCDEFGHIJKLMNOPQRSTUVWXYZ"[: len(kinds)])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_moment_turns_by_the_right_hand_rule(part, sign):
    """The first picture looks down from above, and its rows count downwards."""
    problem = problem_of(condition("moment", "Face9", (0, 0, sign)))
    (_, figure), _ = Pictures(stressed(100), part).loads(problem, problem.cases[0])
    (arc,) = (line.get_xydata() for line in figure.axes[0].lines if line.get_color() == ARROW)
    (x, y), (dx, dy) = (arc - arc.mean(axis=0))[:-1].T, np.diff(arc, axis=0).T
    assert np.sign((y * dx - x * dy).sum()) == sign


def test_an_assembly_under_a_stand_in(part):
    result = stressed(100, as_linear=(f"{MARKUP} counts as bonded.",))
    page = Page(html_page(result, part, problem_of(condition("hinge", "Face7", ()), gravity=(0, 0, -9810))))
    in_order = [
        STAND_IN,
        f"{MARKUP} counts as bonded.",
        "Safety factor",
        "The part holds, as far as the linear stand-in can tell.",
        "(0; 0; -9.81) m/s²",
        "2, joined where they share a face, and where they are tied.",
        f"{MARKUP}: Face6 to Face8, across gaps of up to 0.1 mm",
        "yield strength 235 MPa. In Solid1 (Base)",
        "yield strength 110 MPa. In Solid2 (Arm)",
    ]
    assert sorted(in_order, key="".join(page.texts).index) == in_order and "b" not in page.tags
    assert any(shows(image, MATERIALS[0]) and shows(image, MATERIALS[1]) for image in page.images)
    assert headline(result).startswith(STAND_IN) and result.as_linear[0] in paragraphs(result)[0][0]
    (row,) = csv.DictReader(io.StringIO(csv_text(result)))
    assert next(iter(row.items())) == ("as_linear", result.as_linear[0])


def test_the_weakest_place_need_not_have_the_peak_stress():
    result = stressed(200)
    weakest = answer(0.9, at=(40.0, 0.0, 0.0), face="Face9", case="Bend")
    result = replace(result, answers=result.answers | {"safety_factor": weakest})
    found = conclusion(result, problem_of(), None)
    assert found.verdict == "The part yields." and "is 0.9 " in found.reason and "235" not in found.reason
    assert next(answer_rows(result)).where == "Face9 at (40; 0; 0) mm"
