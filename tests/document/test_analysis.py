import FreeCAD
import ObjectsFem
import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.kinds import OFFERS
from DefeatureWorkbench.document.fem.kinds.body_heat import add_body_heat
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_displacement, add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.inflow import add_inflow
from DefeatureWorkbench.document.fem.kinds.own_weight import add_own_weight
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.kinds.temperature import add_temperature
from DefeatureWorkbench.document.fem.kinds.velocity import add_velocity
from DefeatureWorkbench.document.fem.versions import set_flux
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import ASKEW, add, add_part, at, bar, clamped, new_analysis, read, stated


@pytest.fixture
def part(doc):
    return add_part(doc, bar())


@pytest.fixture
def analysis(part):
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (0, 30, -40))
    return analysis


def conditions(analysis):
    return {condition.label: condition for condition in read(analysis).cases[0].conditions}


@pytest.mark.parametrize("unit_system", [0, 1, 2], ids=["standard", "MKS", "US customary"])
def test_mechanical_constraints_are_read_in_any_unit_system(part, analysis, unit_system, request):
    before = FreeCAD.Units.getSchema()
    request.addfinalizer(lambda: FreeCAD.Units.setSchema(before))
    FreeCAD.Units.setSchema(unit_system)
    constraints.set_material(analysis, "steel")
    add_pressure(analysis, part, at(part, z=10), -2.5)
    add_displacement(analysis, part, at(part, y=0), (None, 0.1, None))
    add_own_weight(analysis, (0, -2, 0))
    problem = read(analysis)
    assert (problem.physics, problem.material.young) == ("elasticity", pytest.approx(200e3))
    assert [(each.kind, each.on, each.value) for each in problem.cases[0].conditions] == [
        ("displacement", ("Face1",), (0, 0, 0)),
        ("displacement", ("Face3",), (None, 0.1, None)),
        ("force", ("Face2",), pytest.approx((0, 30, -40))),
        ("pressure", ("Face6",), pytest.approx((-2.5,))),
    ]
    assert problem.cases[0].source == pytest.approx((0, -7.9e-9 * 9806.65, 0))


def test_an_added_force_keeps_its_direction_when_the_file_is_reopened(doc, analysis, tmp_path):
    doc.saveCopy(str(tmp_path / "again.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "again.FCStd"))
    again.recompute()
    assert conditions(again.Analysis)["Force"].value == pytest.approx((0, 30, -40))
    FreeCAD.closeDocument(again.Name)


def test_thermal_constraints(doc, part):
    analysis = new_analysis(doc)
    add_temperature(analysis, part, ["Face1"], 350)
    add_flux(analysis, part, ["Face2"], 5)
    add_convection(analysis, part, ["Face3"], 0.02, 290)
    set_flux(add(analysis, "ConstraintTemperature", References=[(part, "Face4")]), "CFlux", "3 W")
    add(analysis, "ConstraintInitialTemperature")
    add_body_heat(analysis, part, 6000)
    add(analysis, "ConstraintBodyHeatSource", DissipationRate="100 W/kg")
    problem = read(analysis)
    assert (problem.physics, problem.material.conductivity) == ("heat", pytest.approx(50))
    assert {each.on: (each.kind, each.value) for each in problem.cases[0].conditions} == {
        ("Face1",): ("temperature", (350,)),
        ("Face2",): ("flux", pytest.approx((5,))),
        ("Face3",): ("convection", pytest.approx((0.02, 290))),
        ("Face4",): ("flux", pytest.approx((5,))),
    }
    assert problem.cases[0].source == pytest.approx((0.5 + 0.79,))


def test_a_flow_has_no_slip_walls_first(doc, part):
    analysis = new_analysis(doc, "water")
    add_pressure(analysis, part, ["Face2"], 0)
    add_inflow(analysis, part, ["Face1"], 2)
    add_velocity(analysis, part, ["Face3"], (None, 0, None))
    problem = read(analysis)
    assert problem.physics == "stokes"
    assert [(each.kind, each.on, each.value) for each in problem.cases[0].conditions] == [
        ("velocity", ("rest",), (0, 0, 0)),
        ("inflow", ("Face1",), (2,)),
        ("velocity", ("Face3",), (None, 0, None)),
        ("pressure", ("Face2",), (0,)),
    ]


def test_a_planar_part_has_edges_a_thickness_and_no_bending(doc):
    plate = add_part(doc, Part.makePlane(60, 20))
    analysis = clamped(plate)
    add_force(analysis, plate, at(plate, x=60), (0, 10, 0))
    constraints.set_thickness(analysis, 3)
    add(analysis, "SolverCalculiXCcxTools", ModelSpace="plane strain")
    problem = read(analysis)
    assert (problem.thickness, problem.plane) == (3, "strain")
    assert problem.cases[0].conditions[1].on == ("Edge3",)
    add_own_weight(analysis)
    with pytest.raises(InputError, match="'SelfWeight' bends the planar part"):
        read(analysis)


def test_each_analysis_is_a_load_case_of_one_material(part, analysis):
    second = clamped(part)
    add_pressure(second, part, ["Face6"], 1)
    assert [case.name for case in read_problem([analysis, second], part).cases] == ["Analysis", "Analysis001"]
    constraints.set_material(second, "copper")
    with pytest.raises(InputError, match="differ in their material"):
        read_problem([analysis, second], part)


def test_a_reference_to_an_earlier_step_finds_what_is_left_of_its_face(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    body.Placement = ASKEW
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    slot = body.newObject("PartDesign::SubtractiveBox", "Slot")
    slot.Length, slot.Placement.Base = 2, Vector(4, 0, 8)
    doc.recompute()
    analysis = new_analysis(doc)
    add_fixed(analysis, slot, at(body, x=0))
    add_pressure(analysis, block, ["Face6"], 1)
    assert analysis_part(analysis) == body
    assert conditions(analysis)["Fixed"].on == tuple(at(body, x=0))
    assert conditions(analysis)["Pressure"].on == tuple(at(body, z=10))
    assert len(at(body, z=10)) == 2
    slot.Length, slot.Placement.Base = 10, Vector(0, 0, 8)
    doc.recompute()
    doc.Fixed.References = [(body, at(body, x=0))]
    with pytest.raises(InputError, match="'Pressure' refers to Face6 of the earlier step 'Block'"):
        read(analysis)


@pytest.mark.parametrize(
    ("maker", "element", "properties", "words"),
    [
        ("ConstraintContact", "Face3", {}, "--as-linear"),
        ("ConstraintPlaneRotation", "Face3", {}, "plane rotation constraint"),
        ("ConstraintRigidBody", "Edge3", {}, "pick faces"),
        ("ConstraintCentrif", None, {}, "has no axis"),
        ("ConstraintPressure", "Edge1", {}, "pick faces"),
        ("ConstraintFixed", "Solid1", {}, "pick faces"),
        ("ConstraintFixed", None, {}, "acts on nothing"),
        ("ConstraintFixed", "?Face3", {}, "lost its reference to Face3"),
        ("ConstraintFixed", "Face7", {}, "lost its reference to Face7"),
        ("ConstraintDisplacement", "Face3", {"rotxFree": False}, "rotation"),
        ("ConstraintDisplacement", "Face3", {"hasXFormula": True}, "formula"),
        ("ConstraintDisplacement", "Face3", {}, "every direction free"),
        ("MaterialSolid", None, {}, "several materials"),
        ("MaterialReinforced", None, {}, "reinforced"),
        ("ElementGeometry2D", None, {}, "shell"),
        ("SolverElmer", None, {"SimulationType": "Transient"}, "--as-linear"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_name(part, analysis, maker, element, properties, words):
    add(analysis, maker, **properties, **({"References": [(part, element)]} if element else {}))
    with pytest.raises(InputError, match=words) as refusal:
        read(analysis)
    assert "'Culprit'" in str(refusal.value)


def test_elmers_equations_are_checked(doc, analysis):
    solver = add(analysis, "SolverElmer")
    ObjectsFem.makeEquationElasticity(doc, solver)
    assert read(analysis).physics == "elasticity"
    ObjectsFem.makeEquationElectrostatic(doc, solver)
    with pytest.raises(InputError, match="equation 'Electrostatic'"):
        read(analysis, as_linear=True)


def test_a_suppressed_constraint_is_skipped(part, analysis):
    add(analysis, "ConstraintContact", Suppressed=True)
    add_pressure(analysis, part, ["Face6"], 1).Suppressed = True
    assert list(conditions(analysis)) == ["Fixed", "Force"]


def test_heat_alone_ignores_mechanics_and_refuses_radiation(part, analysis):
    add_temperature(analysis, part, ["Face1"], 400)
    cooling = add_convection(analysis, part, ["Face2"], 1, 300)
    assert [each.kind for each in read(analysis, physics="heat").cases[0].conditions] == [
        "temperature",
        "convection",
    ]
    add(analysis, "SolverCalculiXCcxTools", AnalysisType="thermomech", ThermoMechType="pure heat transfer")
    assert read(analysis).physics == "heat"
    cooling.ConstraintType = "Radiation"
    with pytest.raises(InputError, match="'Convection' is radiation"):
        read(analysis)


def test_a_constraint_on_another_object_is_refused(doc, analysis):
    add_fixed(analysis, add_part(doc, bar(), "Other"), ["Face1"]).Label = "Stray"
    with pytest.raises(InputError, match="'Stray' refers to 'Other', but the part is 'Part'"):
        read(analysis)


@pytest.mark.parametrize(
    ("name", "words"), [("FemMaterial", "material"), ("Fixed", "support"), ("Force", "load")]
)
def test_an_incomplete_analysis_says_what_it_lacks(doc, analysis, name, words):
    doc.removeObject(name)
    with pytest.raises(InputError, match=f"'Analysis' has no {words}"):
        read(analysis)


def test_heat_needs_a_temperature_and_something_that_drives_it(doc, part):
    analysis = new_analysis(doc)
    flux = add_flux(analysis, part, ["Face2"], 5)
    with pytest.raises(InputError, match="no temperature anywhere"):
        read(analysis)
    add_temperature(analysis, part, ["Face1"], 300)
    flux.Suppressed = True
    with pytest.raises(InputError, match="no load"):
        read(analysis)


def test_body_heat_in_one_operand_is_not_spread_over_the_whole_part(doc, part):
    chip = add_part(doc, Part.makeBox(10, 10, 5, Vector(20, 5, 10)), "Chip")
    fused = doc.addObject("Part::Fuse", "Fused")
    fused.Base, fused.Tool = part, chip
    doc.recompute()
    analysis = new_analysis(doc)
    add_temperature(analysis, fused, at(fused, x=0), 300)
    source = add_body_heat(analysis, chip, 1250)
    with pytest.raises(InputError, match="is on 4 % of 'Fused'"):
        read(analysis)
    source.References = [(fused, "Solid1")]
    assert read(analysis).cases[0].source == pytest.approx((0.1,))


def test_edges_and_vertices_carry_supports_forces_and_heat(doc, part, analysis):
    doc.Fixed.References = [(part, ("Face1", "Edge5", "Vertex7", "Edge6"))]
    doc.Force.References = [(part, ("Vertex5", "Vertex6"))]
    assert [on for _, on, _ in stated(analysis)] == [
        ["Face1"],
        ["Edge5", "Edge6"],
        ["Vertex7"],
        ["Vertex5", "Vertex6"],
    ]
    assert stated(analysis)[-1][2] == (0, 30, -40)
    doc.Force.References = [(part, ("Vertex5", "Edge6"))]
    with pytest.raises(InputError, match="'Force' acts on a mix"):
        read(analysis)
    heated = new_analysis(doc)
    add_temperature(heated, part, ["Edge1"], 300)
    set_flux(add(heated, "ConstraintTemperature", References=[(part, "Edge6")]), "CFlux", "3 W")
    assert stated(heated) == [("temperature", ["Edge1"], (300,)), ("power", ["Edge6"], (3000,))]


def test_a_solid_has_no_use_for_the_rotations_of_a_displacement(part, analysis):
    add(analysis, "ConstraintDisplacement", References=[(part, "Edge6")], zFree=False, rotyFree=False)
    assert stated(analysis)[1] == ("displacement", ["Edge6"], (None, None, 0))
    assert "rotations in 'Culprit' have no effect" in read(analysis).warnings[0]


def test_a_rigid_body_has_only_what_its_modes_turn_on(part, analysis):
    modes = {"TranslationalModeX": "Constraint", "TranslationalModeY": "Load", "RotationalModeX": "Load"}
    values = {"Displacement": Vector(1, 2, 3), "ForceY": "5 N", "ForceZ": "6 N", "MomentX": "7 N*m"}
    turn = {"RotationalModeZ": "Constraint", "Rotation": FreeCAD.Rotation(Vector(0, 1, -1), 2)}
    add(analysis, "ConstraintRigidBody", References=[(part, "Face3")], **modes, **values, **turn)
    body = conditions(analysis)["Culprit"]
    assert (*body.force, *body.moment) == pytest.approx((0, 5, 0, 7000, 0, 0))
    assert (*body.shift, *body.turn) == pytest.approx((1, None, None, None, None, -2))


def test_a_spin_is_about_its_edge_where_that_is_seen(doc, part, analysis):
    axis = doc.addObject("Part::Line", "Axis")  # along z
    doc.addObject("App::Part", "Container").addObject(axis)
    doc.Container.Placement = ASKEW
    doc.recompute()
    spin = add(analysis, "ConstraintCentrif", RotationFrequency="50 Hz")
    spin.RotationAxis = [(axis, "Edge1")]
    expected = (3000, *(ASKEW.Rotation * Vector(0, 0, 1)), *ASKEW.Base)
    assert stated(analysis)[-1] == ("spin", [], expected)


def test_a_spring_is_as_stiff_as_elmer_has_it_and_nothing_to_calculix(part, analysis):
    add(analysis, "ConstraintSpring", References=[(part, "Face2")], TangentialStiffness="1e9 N/m")
    assert stated(analysis)[1] == ("spring", ["Face2"], (200, 0))  # 1 N/mm³ on 200 mm²
    add(analysis, "SolverCalculiXCcxTools")
    assert [kind for kind, _, _ in stated(analysis)] == ["displacement", "force"]
    assert "only Elmer has springs" in read(analysis).warnings[0]


def test_a_kind_that_fem_lacks_is_saved_and_can_be_edited(doc, part, analysis, tmp_path):
    remote = OFFERS["remote"].add(analysis, part, ["Face2"], (1, 2, 3), (70, 0, -5))
    assert "FEM's solvers ignore it" in remote.Label2
    remote.VectorX = "2 kN"
    doc.saveCopy(str(tmp_path / "again.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "again.FCStd"))
    assert stated(again.Analysis)[-1] == ("remote", ["Face2"], (2000, 2, 3, 70, 0, -5))
    again.Remote.Suppressed = True
    assert len(stated(again.Analysis)) == 2
    FreeCAD.closeDocument(again.Name)
