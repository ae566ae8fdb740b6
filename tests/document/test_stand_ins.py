"""What the solver object makes of an analysis: its physics, and the linear, steady problem in its place."""

import ObjectsFem
import pytest

from DefeatureWorkbench.document.fem import versions
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.temperature import add_temperature
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_parts import add, add_part, at, bar, clamped, read, stated


@pytest.fixture
def part(doc):
    return add_part(doc, bar())


@pytest.fixture
def analysis(part):
    analysis = clamped(part)
    add_force(analysis, part, at(part, x=60), (0, 0, -40))
    return analysis


def stand_in(analysis):
    """The one sentence, after the refusal that offers it."""
    with pytest.raises(InputError, match="--as-linear") as refusal:
        read(analysis)
    (sentence,) = read(analysis, as_linear=True).as_linear
    assert sentence[1:] in str(refusal.value)
    return sentence


def turned_on(solver, option):
    setattr(solver, option, "nonlinear" if getattr(solver, option) == "linear" else True)


def test_a_linear_analysis_needs_no_stand_in(analysis):
    add(analysis, "SolverCalculiXCcxTools", ThermoMechSteadyState=False)
    assert read(analysis, as_linear=True) == read(analysis)


def test_large_deformation_counts_as_small(doc, analysis):
    solver = add(analysis, "SolverCalculiXCcxTools")
    turned_on(solver, "GeometricalNonlinearity")
    assert stand_in(analysis) == "The large deformation in 'Culprit' counts as small."
    doc.removeObject(solver.Name)
    ObjectsFem.makeEquationDeformation(doc, add(analysis, "SolverElmer"))
    assert stand_in(analysis) == "The large deformation in 'Deformation' counts as small."


def test_buckling_counts_as_its_preload(analysis):
    add(analysis, "SolverCalculiXCcxTools", AnalysisType="buckling")
    assert "static preload" in stand_in(analysis)


def test_a_nonlinear_material_counts_as_elastic_unless_the_solver_ignores_it(doc, analysis):
    law = ObjectsFem.makeMaterialMechanicalNonlinear(doc, doc.FemMaterial, "Plastic")
    if not hasattr(doc.FemMaterial, "Nonlinear"):  # as FEM's own command does
        analysis.addObject(law)
    assert stand_in(analysis) == "The nonlinear material 'Plastic' counts as elastic."
    solver = add(analysis, "SolverCalculiXCcxTools")
    solver.MaterialNonlinearity = "linear" if isinstance(solver.MaterialNonlinearity, str) else False
    assert read(analysis).as_linear == ()
    turned_on(solver, "MaterialNonlinearity")
    assert "'Plastic'" in stand_in(analysis)


def test_a_reinforced_material_counts_as_its_matrix(doc, analysis):
    add(analysis, "MaterialReinforced", Material={"YoungsModulus": "30 GPa", "PoissonRatio": "0.2"})
    doc.removeObject("FemMaterial")
    assert "'Culprit'" in stand_in(analysis)
    assert read(analysis, as_linear=True).material.young == pytest.approx(30e3)


@pytest.mark.skipif(versions.VERSION < (1, 1), reason="FEM 1.0 has no amplitudes")
def test_an_amplitude_counts_at_its_peak(doc, analysis):
    doc.Force.EnableAmplitude, doc.Force.AmplitudeValues = True, ["0, 0", "1, 2.5", "2, 1"]
    assert "2.5 times" in stand_in(analysis)
    assert read(analysis, as_linear=True).cases[0].conditions[1].vector == pytest.approx((0, 0, -100))


def test_elmers_ramp_counts_as_it_ends(doc, part, analysis):
    ramp = {
        "xFree": False,
        "hasXFormula": True,
        "xDisplacementFormula": 'Variable time; Real MATC "-2e-3*tx"',
    }
    add(analysis, "ConstraintDisplacement", References=[(part, at(part, x=60))], **ramp)
    add(analysis, "SolverElmer", SimulationType="Transient", TimestepIntervals=[10], TimestepSizes=[0.05])
    assert read(analysis, as_linear=True).cases[0].conditions[1].vector == pytest.approx((-1, None, None))


@pytest.fixture
def mixed(part, analysis):
    """With mechanical and thermal constraints."""
    add_temperature(analysis, part, at(part, x=0), 400).Label = "Hot"
    add_temperature(analysis, part, at(part, x=60), 300).Label = "Cold"
    add(analysis, "ConstraintInitialTemperature", initialTemperature=290)
    return analysis


@pytest.mark.parametrize(
    ("settings", "physics", "warning"),
    [
        ({}, "elasticity", "'Hot' and 'Cold' have no effect in a static analysis."),
        ({"AnalysisType": "thermomech"}, "thermal_stress", ""),
        ({"AnalysisType": "thermomech", "ThermoMechType": "uncoupled"}, "thermal_stress", ""),
        (
            {"AnalysisType": "thermomech", "ThermoMechType": "pure heat transfer"},
            "heat",
            "'Fixed' and 'Force' have no effect in heat conduction.",
        ),
    ],
)
def test_the_solver_decides_between_thermal_and_mechanical_constraints(mixed, settings, physics, warning):
    add(mixed, "SolverCalculiXCcxTools", **settings)
    problem = read(mixed)
    assert (problem.physics, "".join(problem.warnings)) == (physics, warning)


def test_thermal_stress_counts_from_the_initial_temperature(doc, part, mixed):
    add(mixed, "ConstraintBodyHeatSource", Mode="Total Power", TotalPower="6 W")
    assert stated(mixed)[-2:] == [("heating", [], (0.5,)), ("stress_free", [], (290,))]
    doc.FemMaterial.Material = doc.FemMaterial.Material | {"ThermalExpansionCoefficient": "0 um/m/K"}
    assert read(mixed).material.expansion == 0
    doc.ConstraintInitialTemperature.Suppressed = True
    with pytest.raises(InputError, match="no temperature from which the thermal stress"):
        read(mixed)


def test_without_supports_a_thermomechanical_analysis_is_of_heat_and_a_transient_is_steady(doc, mixed):
    solver = add(mixed, "SolverCalculiXCcxTools", AnalysisType="thermomech")
    doc.Fixed.Suppressed = True
    assert read(mixed).physics == "heat"
    solver.ThermoMechSteadyState = False
    assert stand_in(mixed) == f"The transient of '{solver.Label}' counts as steady."
