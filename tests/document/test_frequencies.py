"""Frequency analyses in a document: reading them, their outputs, and their hand-off."""

import csv
import json

import FreeCAD
import ObjectsFem
import Part
import pytest
from FreeCAD import Vector

import DefeatureWorkbench as dw
from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.study.inputs import read_study_problem
from tests.bars import write_bar
from tests.document.fem_examples import build_example
from tests.document.fem_parts import add_part
from tests.engine.checks import close


def bar_study(doc, **settings):
    shape = Part.makeBox(40, 8, 5).cut(Part.makeCylinder(1.2, 5, Vector(8, 4, 0)))
    study = dw.Study.create(add_part(doc, shape), mesh_size=4, **settings)
    study.set_material("steel")
    return study


def with_solver(study, **settings):
    (solver,) = study.object.Analyses[0].addObject(
        ObjectsFem.makeSolverCalculiXCcxTools(study.object.Document)
    )
    for name, value in settings.items():
        setattr(solver, name, value)
    return solver


@pytest.mark.parametrize(("name", "supports"), [("frequency_beamsimple", 2), ("boxanalysis_frequency", 0)])
def test_fems_examples_are_read(doc, name, supports):
    analysis = build_example(name, doc)
    problem = read_problem([analysis], analysis_part(analysis))
    assert (problem.physics, problem.modes, problem.counts_rigid) == ("frequency", 10, True)
    assert len(problem.cases[0].conditions) == supports and not problem.warnings


def test_elmers_eigen_analysis_is_read(doc):
    study = bar_study(doc)
    (solver,) = study.object.Analyses[0].addObject(ObjectsFem.makeSolverElmer(doc))
    ObjectsFem.makeEquationElasticity(doc, solver).EigenAnalysis = True
    assert read_study_problem(study.object).modes == 5


def test_loads_and_limits_are_left_out_by_name(doc):
    study = bar_study(doc)
    study.add_condition("fixed", ["Face1"])
    study.add_condition("spin", (), 3000, 0, 0, 1).Label = "Whirl"
    with_solver(study, AnalysisType="frequency", EigenmodeLowLimit=500.0)
    problem = read_study_problem(study.object)
    loads, limits = problem.warnings
    assert [each.kind for each in problem.cases[0].conditions] == ["displacement"]
    assert loads.startswith("'Whirl' is left out") and "spinning part is stiffer" in loads
    assert "between 500 and" in limits


def test_a_density_is_needed_and_the_count_is_checked(doc):
    study = bar_study(doc, modes=2)
    (holder,) = members(study.object.Analyses[0], "MaterialCommon")
    holder.Material = {"Name": "Light", "YoungsModulus": "1 GPa", "PoissonRatio": "0.3"}
    with pytest.raises(dw.InputError, match="'Light' has no density"):
        study.estimate()
    for count in (-1, 2.5, "3", 51):
        with pytest.raises(dw.InputError, match="from 1 to 50"):
            study.configure(modes=count)


def test_a_study_goes_from_frequencies_to_loads_and_is_stored_between(doc, tmp_path):
    study = bar_study(doc)
    study.add_condition("fixed", ["Face1"])
    study.add_condition("weight", ())
    result = study.estimate(modes=2, by="frequency_2")
    study.export(tmp_path / "features.csv")
    (row,) = csv.DictReader((tmp_path / "features.csv").open())
    assert float(row["shift_2"]) == pytest.approx(float(row["stiffness_2"]) + float(row["mass_2"]))
    assert float(row["share"]) == pytest.approx(abs(result.features[0].shifts[1].value))
    (solver,) = members(study.hand_off().analyses[0], "Solver")
    assert (solver.AnalysisType, solver.EigenmodesCount) == ("frequency", 2)

    doc.saveAs(str(tmp_path / "bar.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "bar.FCStd"))
    try:
        study = dw.Study(opened.Study)
        assert study.result == result and not study.out_of_date
        study.configure(modes=0, by="energy")
        assert study.out_of_date and study.estimate(criterion="paper").physics == "elasticity"
        assert members(study.hand_off().analyses[0], "Solver")[0].AnalysisType == "static"
    finally:
        FreeCAD.closeDocument(opened.Name)


@pytest.mark.long
def test_a_free_part_of_two_materials_agrees_with_calculix_and_so_does_its_hand_off(doc):
    root = Part.makeBox(20, 8, 5).cut(Part.makeCylinder(1.2, 5, Vector(14, 4, 0)))
    joined = Part.CompSolid(root.generalFuse([Part.makeBox(20, 8, 5, Vector(20, 0, 0))])[0].Solids)
    part = doc.addObject("Part::Feature", "Joined")
    part.Shape = joined
    study = dw.Study.create(part, mesh_size=4)
    study.set_material("steel", ["Solid1"])
    study.set_material("aluminium", ["Solid2"])
    with_solver(study, AnalysisType="frequency", EigenmodesCount=8, EigenmodeLowLimit=0.5)
    result = study.estimate()
    checks = study.check_with_calculix()
    assert [each.calculix for each in checks] == close(
        [each.simplified for each in result.answers.values()], 0.01
    )
    full = run_calculix(study.object.Analyses[0], 2.5).frequencies[-2:]
    assert [each.value for each in result.answers.values()] == close(full, 0.01)
    assert result.features[0].shifts[0].value < -0.02  # so that the simplified part alone would miss that


@pytest.mark.long
def test_the_flag_and_the_setup_file_ask_for_the_same(defeature, tmp_path):
    part, setup = write_bar(tmp_path / "bar.step"), tmp_path / "free.toml"
    setup.write_text('modes = 2\nmaterial = "steel"\n')
    report = tmp_path / "bar.html"
    flagged = defeature(
        "estimate", part, "--mesh-size=5", "--modes=2", "--material=steel", "--report", report
    )
    result = json.loads(defeature("estimate", part, "--mesh-size=5", "--setup", setup, "--json").stdout)
    first, second = (f"{each['value']:.4g}" for each in result["answers"].values())
    assert flagged.stdout.startswith(f"Natural frequencies {float(first):.0f} and {float(second):.0f} Hz ± ")
    assert "6 modes of 0 Hz" in flagged.stdout and "Mode 2, at " in report.read_text()
