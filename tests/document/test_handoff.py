"""What FEM gets of the supports and loads, on the simplified part and on the footprints of its features."""

import math
import re

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Vector

import DefeatureWorkbench as dw
from benchmarks.calculix import compute_mesh, nodal_forces, run_calculix
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.kinds.body_heat import add_body_heat
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.kinds.temperature import add_temperature
from DefeatureWorkbench.document.fem.materials import library_material
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.problem import LoadCase, Material, Problem
from tests.bars import drilled_bar
from tests.document.fem_parts import (
    ASKEW,
    add_part,
    at,
    bar,
    bores,
    clamped,
    conditions,
    handed_off,
    new_analysis,
)

pytestmark = pytest.mark.long

HOLE = (40, 10, 3)
HOLE_AREA = math.pi * 3**2


@pytest.fixture
def part(doc):
    return add_part(doc, bar(HOLE))


@pytest.fixture
def handed(engine, part):
    """Estimates a part as a plain bar, and hands that off."""

    def run(*analyses, on=part, plain=None, **options):
        result, made = handed_off(engine, on, plain or bar(), analyses, **options)
        assert {feature.state for feature in result.features} == {"removed"}
        return result, made

    return run


def areas(solid, faces):
    return sorted(solid.Shape.getElement(name).Area for name in faces)


def test_calculix_agrees_on_the_handed_off_part_when_it_is_placed_askew(doc, part, handed):
    doc.addObject("App::Part", "Container").addObject(part)
    doc.Container.Placement = ASKEW
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (10, 30, -40))
    add_force(analysis, part, bores(part), (40, -30, 10))
    add_pressure(analysis, part, at(part, z=10), 0.05)
    add_own_weight(analysis).GravityAcceleration = "100 m/s^2"
    doc.recompute()
    before = {obj: obj.Content for obj in doc.Objects}

    result, (solid, (copy,), _) = handed(analysis)

    assert {obj: obj.Content for obj in before} == before
    assert solid.Shape.Volume == pytest.approx(12000) and analysis_part(copy) == solid
    assert run_calculix(copy).peak == pytest.approx(result.peak, rel=0.01)


def test_a_force_in_a_removed_hole_acts_on_its_two_footprints(part, handed):
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (1, 0, 0))
    add_force(analysis, part, bores(part), (0, 0, -70)).Label = "Pin"
    _, made = handed(analysis)
    pin = conditions(made.analyses[0])["Pin"]
    assert areas(made.solid, pin.on) == pytest.approx([HOLE_AREA] * 2)
    assert pin.value == pytest.approx((0, 0, -70), abs=0.1)
    assert made.warnings == [] and any("'Pin' acts on the footprint" in note for note in made.notes)
    assert run_calculix(made.analyses[0]).peak == pytest.approx(run_calculix(analysis, 3).peak, rel=0.04)


@pytest.mark.parametrize("forces", [[(0, 50, 0)], [(0, 50, 0), (40, 30, 0)]], ids=["one moment", "two"])
def test_a_force_on_top_of_a_removed_boss_keeps_its_moment(doc, handed, forces):
    post = add_part(doc, bar().fuse(Part.makeBox(4, 4, 4, Vector(43, 8, 10))), "Post")
    analyses = [clamped(post) for _ in forces]
    for analysis, force in zip(analyses, forces, strict=True):
        add_force(analysis, post, at(post, x=60), (0, 0, 0.001))
        add_force(analysis, post, at(post, z=14), force)
    _, made = handed(*analyses, on=post)
    assert made.solid.Shape.isValid()
    assert made.solid.Shape.Volume == pytest.approx(12000)
    for copy, force in zip(made.analyses, forces, strict=True):
        solution = run_calculix(copy)
        nodes, total, moment = solution.result.Mesh.FemMesh.Nodes, np.zeros(3), np.zeros(3)
        for node, axis, value in nodal_forces(solution.deck):
            total += value * np.eye(3)[axis]
            moment += np.cross(nodes[node] - Vector(45, 10, 10), value * np.eye(3)[axis])
        assert total == pytest.approx(force, abs=1)
        assert moment == pytest.approx(np.cross((0, 0, 4), force), abs=4)


def test_a_feature_stays_if_its_footprint_is_too_small_for_the_moment(doc, handed):
    drilled = add_part(doc, bar().cut(Part.makeCylinder(0.6, 9, Vector(55, 10, 1))), "Drilled")
    analysis = clamped(drilled)
    add_force(analysis, drilled, at(drilled, x=60), (0, 1, 0))
    add_force(analysis, drilled, at(drilled, z=1), (0, 50, 0))
    _, made = handed(analysis, on=drilled)
    assert made.solid.Shape.Volume == pytest.approx(drilled.Shape.Volume)
    assert made.warnings[0].startswith("The solid keeps Hole")
    assert run_calculix(made.analyses[0]).peak == pytest.approx(run_calculix(analysis, 4).peak, rel=0.03)


def test_heat_through_a_removed_pad_enters_at_its_footprint_and_in_the_step_file(doc, tmp_path):
    chip = add_part(doc, bar().fuse(Part.makeBox(6, 5, 0.2, Vector(45, 4, 10))))
    analysis = new_analysis(doc)
    add_flux(analysis, chip, at(chip, z=10.2), 100).Label = "Chip"
    add_temperature(analysis, chip, at(chip, x=0), 300)
    add_body_heat(analysis, chip, 1)
    study = dw.Study.create(chip, analysis, mesh_size=3)
    assert [feature.state for feature in study.adapt(0.15).features] == ["removed"]
    solid, (copy,), _ = study.hand_off()
    flux = conditions(copy)["Chip"]
    assert (areas(solid, flux.on), flux.value) == (pytest.approx([30]), pytest.approx((100,)))
    assert run_calculix(copy).peak - 300 == pytest.approx(run_calculix(analysis, 3).peak - 300, rel=0.03)
    study.export(tmp_path / "bar.step")
    (exported,) = Part.read(str(tmp_path / "bar.step")).Solids
    assert sorted(face.Area for face in exported.Faces) == pytest.approx([30, 200, 200, 600, 600, 1170, 1200])


@pytest.mark.parametrize("flux", [100, -100], ids=["heated", "cooled"])
@pytest.mark.parametrize("is_across", [False, True], ids=["in the hole", "around it too"])
def test_a_peak_that_only_the_footprint_has_is_warned_of(doc, handed, flux, is_across):
    drilled = add_part(doc, bar().cut(Part.makeCylinder(0.7, 6, Vector(12, 10, 4))), "Drilled")
    analysis = new_analysis(doc)
    add_temperature(analysis, drilled, at(drilled, z=0), 300)
    add_flux(analysis, drilled, at(drilled, x=60), flux / 1000)
    add_flux(analysis, drilled, bores(drilled) + at(drilled, z=10) * is_across, flux)
    _, made = handed(analysis, on=drilled, mesh_size=3)
    (warning,) = made.warnings
    on_footprint, in_hole = (abs(float(each) - 26.85) for each in re.findall(r"(-?[\d.]+) °C", warning))
    assert in_hole == pytest.approx(abs(run_calculix(analysis, 3).values - 300).max(), rel=0.05)
    assert on_footprint > 1.3 * in_hole and ("lowest" in warning) == (flux < 0)


def test_a_pressure_stays_off_a_large_hole_and_is_scaled_for_a_small_one(doc, handed):
    plate = add_part(doc, bar((50, 10, 5), (20, 10, 0.8)), "Plate")
    analysis = clamped(plate)
    add_pressure(analysis, plate, at(plate, z=10), 2)
    _, made = handed(analysis, on=plate)
    pressure = conditions(made.analyses[0])["Pressure"]
    (area,) = areas(made.solid, pressure.on)
    assert area == pytest.approx(1200 - math.pi * 5**2)
    assert pressure.value[0] * area == pytest.approx(2 * (area - math.pi * 0.8**2), rel=1e-4)
    assert any("'Pressure' is multiplied by 0.998" in note for note in made.notes)


def test_many_holes_in_a_loaded_face_leave_no_footprints_where_they_even_out(doc, handed):
    holes = [(x, y, 1) for x in range(5, 60, 10) for y in (5, 15)]
    sieve = add_part(doc, bar(*holes), "Sieve")
    analysis = clamped(sieve)
    add_pressure(analysis, sieve, at(sieve, z=10), 2)
    add_own_weight(analysis)
    result, made = handed(analysis, on=sieve)
    assert len(made.solid.Shape.Faces) == 6
    assert run_calculix(made.analyses[0]).peak == pytest.approx(result.peak, rel=0.01)


def test_calculix_agrees_on_a_handed_off_heat_problem(doc, part, handed):
    analysis = new_analysis(doc)
    add_flux(analysis, part, at(part, x=0), 5)
    add_convection(analysis, part, at(part, z=10) + bores(part), 0.05, 290)
    add_convection(analysis, part, at(part, x=60), 0.02, 300)
    add_body_heat(analysis, part, 2000)
    result, made = handed(analysis)
    assert made.warnings == []
    assert run_calculix(made.analyses[0]).peak - 290 == pytest.approx(result.peak - 290, rel=0.01)


def test_what_goes_with_its_feature_is_warned_of_first_with_its_effect(part, handed):
    analysis = clamped(part)
    add_fixed(analysis, part, bores(part)).Label = "Bolt"
    add_force(analysis, part, at(part, x=60), (100, 0, 0))
    add_pressure(analysis, part, at(part, y=0), 1).Suppressed = True
    result, made = handed(analysis, criterion="sharp")
    share = result.features[0].error.value / result.energy_norm
    assert list(conditions(made.analyses[0])) == ["Fixed", "Force"]
    assert made.notes[0].startswith("Warning: 'Bolt' is on") and f"{100 * share:.0f} %" in made.warnings[0]
    assert any("Not copied" in note and "'Pressure'" in note for note in made.remarks)


def test_a_pressure_with_no_resultant_is_warned_of(part, handed):
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (100, 0, 0))
    add_pressure(analysis, part, bores(part), 1).Label = "Fit"
    _, made = handed(analysis)
    (warning,) = made.warnings
    assert "'Fit' is on" in warning and "is left out" in warning and " %" in warning
    assert len(made.solid.Shape.Faces) == 6


def test_each_load_case_gets_an_analysis_that_survives_saving(doc, part, handed, tmp_path):
    analyses = [clamped(part), clamped(part)]
    for analysis, force in zip(analyses, [(0, 3, 4), (-5, 0, 0)], strict=True):
        add_force(analysis, part, at(part, x=60), force)
    names = [copy.Name for copy in handed(*analyses)[1].analyses]
    doc.saveCopy(str(tmp_path / "again.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "again.FCStd"))
    again.recompute()
    problem = read_problem([again.getObject(name) for name in names], again.Simplified)
    FreeCAD.closeDocument(again.Name)
    assert problem.material.young == pytest.approx(200e3) and problem.warnings == ()
    assert [case.conditions[1].value for case in problem.cases] == [
        pytest.approx((0, 3, 4)),
        pytest.approx((-5, 0, 0)),
    ]


def test_planes_and_tractions_of_a_setup_file_become_faces_and_forces(handed):
    case = LoadCase(
        "Setup",
        (
            condition_of("Wall", "displacement", ("xmin",), (0, 0, 0)),
            condition_of("Pull", "traction", ("x=60",), (2, 0, 0)),
        ),
    )
    _, (solid, (copy,), _) = handed(problem=Problem("elasticity", library_material("steel"), (case,)))
    found = conditions(copy)
    assert (found["Wall"].on, found["Pull"].on) == (tuple(at(solid, x=0)), tuple(at(solid, x=60)))
    assert (found["Pull"].kind, found["Pull"].value) == ("force", pytest.approx((400, 0, 0)))


def test_two_films_of_a_setup_file_add_up_and_a_bare_conductivity_runs_in_calculix(handed):
    case = LoadCase(
        "Setup",
        (
            condition_of("Chip", "flux", ("xmin",), (5,)),
            condition_of("Air", "convection", ("rest", "xmax"), (0.01, 300)),
            condition_of("Fan", "convection", ("xmax",), (0.2, 280)),
        ),
    )
    result, (_, (copy,), notes) = handed(problem=Problem("heat", Material(conductivity=50), (case,)))
    assert len(conditions(copy)["Air"].on) == 4
    assert any("placeholders" in note for note in notes)
    assert run_calculix(copy).peak - 280 == pytest.approx(result.peak - 280, rel=0.01)


def test_a_formula_gives_the_solid_alone_and_warns(handed):
    case = LoadCase("Setup", (condition_of("Ramp", "temperature", ("xmin", "xmax"), ("300+x",)),))
    _, made = handed(problem=Problem("heat", Material(conductivity=50), (case,)))
    assert (made.solid.Shape.Volume, made.analyses) == (pytest.approx(12000), [])
    assert "'Ramp' is a formula" in made.warnings[0]


def test_without_an_estimate_only_the_solid_is_handed_off(part, handed):
    _, (solid, copies, (note,)) = handed(clamped(part), task="features")
    assert (solid.Shape.Volume, copies) == (pytest.approx(12000), [])
    assert "only after an estimate" in note


def test_a_thickness_does_not_scale_the_heat_in_a_solid(handed):
    case = LoadCase("Setup", (condition_of("Cold", "temperature", ("xmin",), (300.0,)),), (0.5,))
    _, made = handed(problem=Problem("heat", Material(conductivity=50), (case,), thickness=5))
    (found,) = read_problem(made.analyses, made.solid).cases
    lids = sum(
        each.flux * sum(areas(made.solid, each.on)) for each in found.conditions if each.kind == "flux"
    )
    assert found.source[0] * 12000 + lids == pytest.approx(0.5 * (12000 - 10 * HOLE_AREA), rel=1e-3)


def test_a_tiny_edge_does_not_stop_calculix(doc):
    outline = [(0, 0), (60, 0), (60, 20), (30, 20), (30, 20.00005), (0, 20.00005), (0, 0)]
    side = Part.Face(Part.makePolygon([Vector(*corner) for corner in outline]))
    stepped = add_part(doc, side.extrude(Vector(0, 0, 10)))
    analysis = clamped(stepped)
    add_force(analysis, stepped, at(stepped, x=60), (0, 0, 100))
    study = dw.Study.create(stepped, analysis, criterion="paper", mesh_size=5)
    study.estimate()
    assert abs(study.check_with_calculix()[0].difference) < 0.01


def test_the_mesh_gives_the_stress_at_a_hole_that_came_back(doc):
    """Heywood's formula for a strip in tension: 2 + (1 - d/w)³ times the net stress."""
    strip = add_part(doc, Part.makeBox(120, 40, 2).cut(Part.makeCylinder(3, 2, Vector(60, 20, 0))))
    analysis = clamped(strip)
    add_force(analysis, strip, at(strip, x=120), (6800, 0, 0))
    study = dw.Study.create(strip, analysis, mesh_size=10)
    assert [feature.state for feature in study.adapt().features] == ["reinserted"]
    solution = run_calculix(study.hand_off().analyses[0])
    at_hole = np.linalg.norm(solution.points[:, :2] - (60, 20), axis=1) < 3.01
    assert np.array(solution.result.vonMises)[at_hole].max() == pytest.approx(100 * (2 + 0.85**3), rel=0.05)


def test_small_fillets_do_not_fill_a_shaft_with_cells(doc, tmp_path):
    """FEM would spread their size over the whole length between them. At 0.52 mm one has 14,000 nodes."""
    along = Vector(1, 0, 0)
    collars = [Part.makeCylinder(25, 20, Vector(x, 0, 0), along) for x in (0, 100)]
    spool = Part.makeCylinder(20, 120, Vector(), along).fuse(collars).removeSplitter().Solids[0]
    corners = [each for each in spool.Edges if each.isClosed() and each.Curve.Radius < 21]
    shaft = add_part(doc, spool.makeFillet(2, corners))
    analysis = clamped(shaft)
    add_force(analysis, shaft, at(shaft, x=120), (0, 0, 1000))
    study = dw.Study.create(shaft, analysis, criterion="paper", mesh_size=10)
    study.estimate(reinserted=study.features().features)
    made = study.hand_off()
    (mesh,) = members(made.analyses[0], "FemMeshGmsh")
    compute_mesh(mesh)
    points = np.array([tuple(point) for point in mesh.FemMesh.Nodes.values()])
    on_fillet = (abs(points[:, 0] - 21) < 1.01) & (abs(np.hypot(points[:, 1], points[:, 2]) - 21) < 1.01)
    assert len(points) < 130_000 and on_fillet.sum() > 4000
    assert made.notes == [] and made.solid.Shape.Volume == pytest.approx(shaft.Shape.Volume)
    study.export(tmp_path / "shaft.step")
    assert (
        len(Part.read(str(tmp_path / "shaft.step")).Faces)
        == len(shaft.Shape.Faces)
        < len(made.solid.Shape.Faces)
    )


def test_a_note_tells_of_a_peak_stress_that_fem_will_not_show(doc):
    part = add_part(doc, drilled_bar())
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=20), (1000, 0, 0))
    study = dw.Study.create(part, analysis, mesh_size=5)
    study.estimate()
    assert any("peaks at Hole, which is removed" in note for note in study.hand_off().remarks)
