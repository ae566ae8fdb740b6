"""Analyses that FEM solves otherwise than they look. We solve what it solves, and warn by name."""

import os
import subprocess
import sys

import ObjectsFem
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import DefeatureWorkbench as dw
from benchmarks.calculix import nodal_forces, run_calculix
from DefeatureWorkbench.document.fem import versions
from DefeatureWorkbench.document.fem.analysis import read_problem
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.members import members
from tests.document.fem_parts import ASKEW, add_part, at, bar, clamped, new_analysis

TURNED = Placement(Vector(), Rotation(Vector(0, 0, 1), 90))


def estimate(part, analysis, mesh_size=5):
    part.Document.recompute()
    return dw.Study.create(part, analysis, mesh_size=mesh_size, criterion="paper").estimate()


def bar_in_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height = 60, 20, 10
    doc.recompute()
    return body, block


def guide_along(body, block, kind):
    """What a user may pick for the direction along the bar."""
    if kind == "edge":
        return block, [next(f"Edge{n}" for n, edge in enumerate(block.Shape.Edges, 1) if edge.Length == 60)]
    if kind in ("near face", "far face"):
        return block, at(block, x=0 if kind == "near face" else 60)
    if kind in ("X_Axis", "YZ_Plane"):
        return next(each for each in body.Origin.OriginFeatures if each.Role == kind), [""]
    datum = body.newObject(f"PartDesign::{kind}", kind)
    datum.Placement = Placement(Vector(), Rotation(Vector(0, 1, 0), 90))
    body.Document.recompute()
    return datum, [""]


def pull(analysis, block, guide, is_reversed=False):
    force = analysis.addObject(ObjectsFem.makeConstraintForce(block.Document, "Pull"))[0]
    force.References, force.Force = [(block, at(block, x=60))], "1000 N"
    force.Direction, force.Reversed = guide, is_reversed
    block.Document.recompute()
    return force


GUIDES = ["edge", "near face", "far face", "Line", "Plane", "X_Axis", "YZ_Plane", None]


@pytest.mark.parametrize("kind", GUIDES)
@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_force_is_not_warned_of_where_fem_has_it_right(doc, kind, is_reversed):
    body, block = bar_in_body(doc)
    analysis = clamped(block)
    force = pull(analysis, block, kind and guide_along(body, block, kind), is_reversed)
    is_right = abs(force.DirectionVector.x) == pytest.approx(1)
    assert is_right or kind == "X_Axis"  # which the development build takes for Z
    assert (read_problem([analysis], body).warnings == ()) == is_right


@pytest.mark.parametrize("kind", ["edge", "Line", None])
@pytest.mark.parametrize("turned", ["before the pick", "after it"])
def test_a_force_in_a_turned_body_is_solved_as_calculix_does_and_warned_of(doc, kind, turned):
    body, block = bar_in_body(doc)
    body.Placement = TURNED if turned == "before the pick" else Placement()
    analysis = clamped(block)
    pull(analysis, block, kind and guide_along(body, block, kind))
    body.Placement = TURNED
    result, theirs = estimate(body, analysis), run_calculix(analysis, 5).peak
    assert result.peak == pytest.approx(theirs, rel=0.02)
    is_bent = theirs > 10 * 1000 * 60 / (200e3 * 200)  # times what a pull along the bar gives
    assert any(each.startswith("'Pull' seems to act along") for each in result.warnings[:1]) == is_bent
    assert not kind or is_bent == (versions.VERSION <= (1, 1))


def test_a_body_that_is_turned_right_round_is_warned_of(doc):
    body, block = bar_in_body(doc)
    analysis = clamped(block)
    pull(analysis, block, guide_along(body, block, "edge"))
    body.Placement = Placement(Vector(), Rotation(Vector(0, 0, 1), 180))
    warned = "seems to act along (-1, 0, 0), but FEM solves it along (1, 0, 0)"
    expected = [True] if versions.VERSION <= (1, 1) else []
    assert [warned in each for each in read_problem([analysis], body).warnings] == expected


def test_an_added_force_needs_no_warning_in_a_turned_body(doc):
    body, block = bar_in_body(doc)
    body.Placement = ASKEW
    analysis = clamped(block)
    add_force(analysis, block, at(block, x=60), (1, -2, 3))
    problem = read_problem([analysis], body)
    assert problem.warnings == () and problem.cases[0].conditions[1].value == pytest.approx((1, -2, 3))


def test_of_two_films_on_a_face_the_later_holds_as_in_calculix(doc):
    part, analysis = add_part(doc, bar()), new_analysis(doc)
    add_flux(analysis, part, at(part, x=0), 10)
    add_convection(analysis, part, at(part, z=10) + at(part, x=60), 0.1, 350).Label = "Oven"
    add_convection(analysis, part, at(part, z=10), 0.05, 300).Label = "Air"
    result = estimate(part, analysis)
    assert result.peak - 300 == pytest.approx(run_calculix(analysis, 5).peak - 300, rel=0.01)
    assert result.warnings[0].startswith(f"'Air' replaces 'Oven' on {at(part, z=10)[0]}")


def test_two_fluxes_and_two_forces_on_a_face_add_up_as_in_calculix(doc):
    part = add_part(doc, bar())
    pushed, heated = clamped(part), new_analysis(doc)
    add_convection(heated, part, at(part, x=0), 1, 300)
    for size in (10, 20):
        add_force(pushed, part, at(part, x=60), (0, 0, size))
        add_pressure(pushed, part, at(part, z=0), size / 1000)
        add_flux(heated, part, at(part, x=60), size)
    for analysis, level in ((pushed, 0), (heated, 300)):
        result = estimate(part, analysis)
        assert result.peak - level == pytest.approx(run_calculix(analysis, 5).peak - level, rel=0.01)
        assert not any("replaces" in each for each in result.warnings)


def beyond_linear(result):
    return [each for each in result.warnings if "beyond linear theory" in each]


@pytest.mark.parametrize(
    ("modulus", "force", "words"),
    [
        ("200 GPa", (0, 0, -1000), None),
        ("200 MPa", (0, 0, -1000), "rotations"),
        ("20 MPa", (400, 0, 0), "strains of 10"),
    ],
)
def test_a_modulus_in_the_wrong_unit_is_warned_of(doc, modulus, force, words):
    part = add_part(doc, bar())
    analysis = clamped(part)
    doc.FemMaterial.Material = doc.FemMaterial.Material | {"YoungsModulus": modulus, "PoissonRatio": "0"}
    add_force(analysis, part, at(part, x=60), force)
    result = estimate(part, analysis)
    assert result.peak == pytest.approx(run_calculix(analysis, 5).peak, rel=0.02)
    assert beyond_linear(result) == ([result.warnings[0]] if words else [])
    assert not words or words in result.warnings[0]


@pytest.mark.parametrize(("ends", "pressure"), [((0,), 0.002), ((0, 100), 0.005), ((0, 100), 0.06)])
def test_a_sheet_is_warned_of_just_if_calculix_finds_it_stiffer_in_a_nonlinear_solve(doc, ends, pressure):
    """The cantilever and the second span both sag by more than they are thick."""
    sheet, analysis = add_part(doc, Part.makeBox(100, 10, 1)), new_analysis(doc)
    add_fixed(analysis, sheet, [name for x in ends for name in at(sheet, x=x)])
    add_pressure(analysis, sheet, at(sheet, z=1), pressure)
    result, linear = estimate(sheet, analysis, 3), run_calculix(analysis, 3).peak
    (solver,) = members(analysis, "Solver")
    solver.GeometricalNonlinearity = "nonlinear" if versions.linear_geometry(solver) else True
    stiffening = linear / run_calculix(analysis, 3).peak - 1
    assert stiffening < 0.03 or stiffening > 0.15
    assert bool(beyond_linear(result)) == (stiffening > 0.1)


def test_a_version_that_was_not_tested_is_named_once():
    assert versions.untested() == ""
    script = (
        "import FreeCAD; FreeCAD.Version = lambda: ['99', '1', '0']; import DefeatureWorkbench as dw;"
        "doc = FreeCAD.newDocument(); box = doc.addObject('Part::Box'); doc.recompute();"
        "study = dw.Study.create(box); print(study.features().warnings, study.features().warnings)"
    )
    paths = {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | paths, capture_output=True, text=True
    )
    assert done.stdout.count("has not been tested with FreeCAD 99.1") == 1


def test_a_force_on_a_face_that_was_cut_later_loses_that_share_as_in_calculix(doc):
    part, cut = add_part(doc, bar()), doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = part, add_part(doc, Part.makeBox(5, 5, 10, Vector(55, 0, 0)))
    doc.recompute()
    analysis = clamped(cut)
    add_force(analysis, part, at(part, x=60), (0, 0, 100))
    problem, deck = read_problem([analysis], cut), run_calculix(analysis, 10).deck
    assert problem.cases[0].conditions[1].vector[2] == pytest.approx(sum(f for _, _, f in nodal_forces(deck)))
    assert problem.warnings[0].startswith("Only 75 % of 'Force' acts")
