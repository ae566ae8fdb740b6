import FreeCAD
import Part
import pytest
from FreeCAD import Vector

from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.handoff import hand_off
from DefeatureWorkbench.document.fem.kinds.body_heat import add_body_heat
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.inflow import add_inflow
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.materials import library_material
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.parts.files import write_shape
from DefeatureWorkbench.document.parts.references import global_shape
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.problem import LoadCase, Material, Problem
from tests.document.fem_parts import ASKEW, add_part, at, bar, bores, clamped, new_analysis

HOLE = (40, 10, 3)
HOLE_AREA = 3.14159265 * 3**2


@pytest.fixture
def part(doc):
    return add_part(doc, bar(HOLE))


@pytest.fixture
def handed(engine, part):
    """Estimates `part` without its hole, and hands that off."""

    def run(*analyses, problem=None, plain=None, task="estimate", on=part):
        plain = plain or bar()
        plain.Placement = global_shape(on).Placement
        shapes = model.Part("bar", global_shape(on).exportBrepToString(), (), plain.exportBrepToString())
        solved = None if task == "features" else problem or read_problem(analyses, on)
        result = engine.run(Job(task, shapes, solved, Settings(mesh_size=5)))
        assert {feature.state for feature in result.features} == {"removed"}
        return result, *hand_off(on.Document, on, analyses, result, problem)

    return run


def conditions(analysis):
    (case,) = read_problem([analysis], analysis_part(analysis)).cases
    return {each.label.removesuffix(" (simplified)"): each for each in case.conditions}


def test_calculix_agrees_on_the_handed_off_part_when_it_is_placed_askew(doc, part, handed):
    doc.addObject("App::Part", "Container").addObject(part)
    doc.Container.Placement = ASKEW
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (10, 30, -40))
    add_pressure(analysis, part, at(part, z=10), 0.05)
    add_own_weight(analysis).GravityAcceleration = "100 m/s^2"
    doc.recompute()
    before = {obj: obj.Content for obj in doc.Objects}

    result, solid, (copy,), _ = handed(analysis)

    assert {obj: obj.Content for obj in before} == before
    assert (solid.Shape.Volume, len(solid.Shape.Faces)) == (pytest.approx(12000), 6)
    assert analysis_part(copy) == solid
    assert run_calculix(copy).peak == pytest.approx(result.peak, rel=0.01)


def test_calculix_agrees_on_a_handed_off_heat_problem(doc, part, handed):
    analysis = new_analysis(doc)
    add_flux(analysis, part, at(part, x=0), 5)
    add_convection(analysis, part, at(part, z=10), 0.05, 290)
    add_convection(analysis, part, at(part, z=10) + at(part, x=60), 0.02, 300)
    add_body_heat(analysis, part, 2000)
    result, _, (copy,), _ = handed(analysis)
    assert run_calculix(copy).peak - 290 == pytest.approx(result.peak - 290, rel=0.02)


def test_a_load_on_a_face_that_loses_a_hole_keeps_its_total(part, handed):
    analysis = clamped(part)
    add_pressure(analysis, part, at(part, z=10), 2)
    add_force(analysis, part, at(part, z=0), (5, 0, 0))
    _, solid, (copy,), notes = handed(analysis)
    found = conditions(copy)
    assert found["Fixed"].on == tuple(at(solid, x=0))
    assert (found["Force"].on, found["Force"].value) == (tuple(at(solid, z=0)), pytest.approx((5, 0, 0)))
    assert found["Pressure"].on == tuple(at(solid, z=10))
    assert found["Pressure"].value[0] * 1200 == pytest.approx(2 * (1200 - HOLE_AREA))
    assert any("'Pressure' acts on a larger area" in note for note in notes)


def test_a_load_in_a_removed_hole_moves_to_the_faces_over_it(part, handed):
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (100, 0, 0))
    add_force(analysis, part, bores(part), (0, 7, 0)).Label = "Pin"
    add_pressure(analysis, part, bores(part), 1).Label = "Fit"
    _, solid, (copy,), notes = handed(analysis)
    moved = conditions(copy)["Pin, moved"]
    assert (set(moved.on), moved.value) == ({*at(solid, z=0), *at(solid, z=10)}, pytest.approx((0, 7, 0)))
    assert any("'Pin' is on a removed feature" in note for note in notes)
    assert any("'Fit' is on a removed feature" in note and "left out" in note for note in notes)


def test_a_support_that_goes_with_its_feature_is_named(part, handed):
    analysis = clamped(part)
    add_fixed(analysis, part, bores(part)).Label = "Bolt"
    add_force(analysis, part, at(part, x=60), (100, 0, 0))
    add_pressure(analysis, part, at(part, y=0), 1).Suppressed = True
    _, _, (copy,), notes = handed(analysis)
    assert list(conditions(copy)) == ["Fixed", "Force"]
    assert any("'Bolt' is on removed features" in note for note in notes)
    assert any("Not copied" in note and "'Pressure'" in note for note in notes)


def test_each_load_case_gets_an_analysis_that_survives_saving(doc, part, handed, tmp_path):
    analyses = [clamped(part), clamped(part)]
    for analysis, force in zip(analyses, [(0, 3, 4), (-5, 0, 0)], strict=True):
        add_force(analysis, part, at(part, x=60), force)
    names = [copy.Name for copy in handed(*analyses)[2]]
    doc.saveCopy(str(tmp_path / "again.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "again.FCStd"))
    again.recompute()
    problem = read_problem([again.getObject(name) for name in names], again.Simplified)
    FreeCAD.closeDocument(again.Name)
    assert problem.material.young == pytest.approx(200e3)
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
    _, solid, (copy,), _ = handed(problem=Problem("elasticity", library_material("steel"), (case,)))
    found = conditions(copy)
    assert (found["Wall"].on, found["Pull"].on) == (tuple(at(solid, x=0)), tuple(at(solid, x=60)))
    assert (found["Pull"].kind, found["Pull"].value) == ("force", pytest.approx((400, 0, 0)))


def test_a_load_on_the_rest_and_a_bare_conductivity_run_in_calculix(handed):
    case = LoadCase(
        "Setup",
        (
            condition_of("Chip", "flux", ("xmin",), (5,)),
            condition_of("Air", "convection", ("rest",), (0.01, 300)),
        ),
    )
    result, _, (copy,), notes = handed(problem=Problem("heat", Material(conductivity=50), (case,)))
    assert len(conditions(copy)["Air"].on) == 5
    assert any("placeholders" in note for note in notes)
    assert run_calculix(copy).peak - 300 == pytest.approx(result.peak - 300, rel=0.02)


def test_a_formula_gives_the_solid_alone_and_says_why(handed):
    case = LoadCase("Setup", (condition_of("Ramp", "temperature", ("xmin", "xmax"), ("300+x",)),))
    _, solid, copies, (note,) = handed(problem=Problem("heat", Material(conductivity=50), (case,)))
    assert (solid.Shape.Volume, copies) == (pytest.approx(12000), [])
    assert "'Ramp' is a formula" in note


def test_a_planar_part_keeps_its_thickness(doc, handed):
    plate = add_part(doc, Part.makePlane(60, 20).cut(Part.makeCylinder(2, 2, Vector(30, 10, -1))), "Plate")
    analysis = clamped(plate)
    add_force(analysis, plate, at(plate, x=60), (0, 10, 0))
    constraints.set_thickness(analysis, 3)
    result, _, (copy,), _ = handed(analysis, plain=Part.makePlane(60, 20), on=plate)
    assert run_calculix(copy).peak == pytest.approx(result.peak, rel=0.02)


def test_a_flow_is_set_up_for_elmer_with_its_walls(doc, part, handed):
    analysis = new_analysis(doc, "water")
    add_inflow(analysis, part, at(part, x=0), 0.01)
    add_pressure(analysis, part, at(part, x=60), 0)
    _, solid, (copy,), _ = handed(analysis)
    walls = next(each for each in members(copy, "ConstraintFlowVelocity") if each.Label.startswith("Walls"))
    assert set(walls.References[0][1]) == {f"Face{n}" for n in range(1, 7)} - {
        *at(solid, x=0),
        *at(solid, x=60),
    }
    assert conditions(copy)["Inflow"].value == pytest.approx((0.01,))
    assert len(members(copy, "SolverElmer")) == 1


def test_without_an_estimate_only_the_solid_is_handed_off(part, handed, tmp_path):
    result, solid, copies, (note,) = handed(clamped(part), task="features")
    assert (solid.Shape.Volume, copies) == (pytest.approx(12000), [])
    assert "only after an estimate" in note
    write_shape(tmp_path / "bar.step", result.simplified.shape)
    (exported,) = Part.read(str(tmp_path / "bar.step")).Solids
    assert (exported.Volume, len(exported.Faces)) == (pytest.approx(12000), 6)


def test_the_fluid_in_a_passage_is_handed_off_with_its_lids_as_inlet_and_outlet(doc, engine):
    pipe = add_part(doc, bar().cut(Part.makeCylinder(3, 60, Vector(0, 10, 5), Vector(1, 0, 0))))
    inlet, outlet = at(pipe, x=0), at(pipe, x=60)
    analysis = new_analysis(doc, "water")
    add_inflow(analysis, pipe, inlet, 0.01)
    add_pressure(analysis, pipe, outlet, 0)
    ports = tuple(int(name.removeprefix("Face")) for name in inlet + outlet)
    part = model.Part("pipe", pipe.Shape.exportBrepToString(), ports=ports)
    result = engine.run(Job("estimate", part, read_problem([analysis], pipe), Settings(mesh_size=5)))
    fluid, (copy,), notes = hand_off(doc, pipe, [analysis], result)
    assert fluid.Shape.Volume == pytest.approx(60 * HOLE_AREA)
    found = conditions(copy)
    assert (found["Inflow"].on, found["Pressure"].on) == (tuple(at(fluid, x=0)), tuple(at(fluid, x=60)))
    assert found["Walls"].on == tuple(bores(fluid))
    assert any("'Inflow' is uniform in Elmer" in note for note in notes)


def test_a_thickness_does_not_scale_the_heat_in_a_solid(handed):
    case = LoadCase("Setup", (condition_of("Cold", "temperature", ("xmin",), (300.0,)),), (0.5,))
    *_, (copy,), _ = handed(problem=Problem("heat", Material(conductivity=50), (case,), thickness=5))
    (source,) = members(copy, "ConstraintBodyHeatSource")
    assert source.TotalPower.getValueAs("mW").Value == pytest.approx(0.5 * (12000 - 10 * HOLE_AREA))
