"""Several solids, several materials, and the refusals that one click cures."""

import runpy

import FreeCAD
import ObjectsFem
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from tests.gui.opening import is_coloured, new_study
from tests.plate import LENGTH, at_x, plain_bar

YOUNG = {"Steel-Generic": 200e3, "Aluminum-Generic": 70e3}  # MPa, in FreeCAD's library
DEFLECTION = 0.3118  # mm, of the example: CalculiX on the full part, with cells of 1.8 mm


def two_bars(doc):
    """A moved Part container with a box and a drilled bar, end to end along x from 100 to 160."""
    box = doc.addObject("Part::Box", "Root")
    box.Length, box.Width, box.Height = 30, 10, 10
    bar = doc.addObject("Part::Feature", "End")
    bar.Shape = Part.makeBox(30, 10, 10).cut(Part.makeCylinder(0.5, 10, Vector(15, 5, 0)))
    bar.Placement = Placement(Vector(30, 0, 0), Rotation())
    container = doc.addObject("App::Part", "Bars")
    container.addObjects([box, bar])
    container.Placement = Placement(Vector(100, 0, 0), Rotation())
    doc.recompute()


@pytest.mark.long
def test_the_example_goes_from_the_panel_to_calculix(user):
    user.open_example("Assembly")
    user.run("Defeature_NewStudy")
    user.type(user.panel.part.mesh_size.widget, "8 mm")
    solids = user.turn_to(user.panel.loads).materials.solids
    assert [solids.itemText(index) for index in range(solids.count())] == [
        "The clicked solids",
        "Solid1 (Base): Steel-S235JR",
        "Solid2 (Arm): AlMgSi1F31",
    ]
    user.press(user.panel.run_bar.adapt)
    user.settle()
    result = user.result
    assert result.converged and not user.message
    assert {each.state for each in result.features} >= {"removed", "reinserted"}
    stress = result.answers["stress"]  # the corner where the arm leaves the base is steep, but no neck
    assert stress.averaged_over in (None, 1) and 80 < stress.value < 110
    assert user.panel.result.card.lead.text().startswith("Safety factor")

    user.press(user.panel.result.hand_off)
    user.settle()
    (simplified,) = user.panel.driver.object.HandedOff
    (analysis,) = simplified.DefeatureAnalyses
    assert len(simplified.Shape.Solids) == 2
    assert len([each for each in analysis.Group if each.isDerivedFrom("App::MaterialObject")]) == 2
    user.press(user.panel.result.check)
    user.settle()
    (check,) = user.result.calculix
    assert result.answers["displacement"].value == pytest.approx(DEFLECTION, rel=0.02)
    assert check.calculix == pytest.approx(DEFLECTION, rel=0.05)  # on the hand-off's coarse mesh
    assert check.calculix == pytest.approx(result.peak, rel=0.02)


def test_a_part_container_is_picked_bonded_and_replayed(user):
    import FreeCADGui

    from DefeatureWorkbench.report.colours import feature_colour

    doc = FreeCAD.newDocument("Bars")
    two_bars(doc)
    user.record_macro(user.folder / "bars.FCMacro")
    user.run("Defeature_NewStudy")
    assert doc.Study.Part == doc.Bars and user.panel.part.bonded.isVisible()
    user.type(user.panel.part.mesh_size.widget, "6 mm")
    loads = user.turn_to(user.panel.loads)
    user.look_from_a_corner()
    user.choose(loads.material, "Steel-Generic")
    user.choose(loads.materials.solids, "The clicked solids")
    user.point((150, 2, 10), click=True)
    user.choose(loads.material, "Aluminum-Generic")
    assert loads.materials.solids.itemText(3) == "Solid2 (End): Aluminum-Generic"
    user.add_condition("Fixed support", doc.Bars, ["Root.Face1"])
    user.point((160, 5, 5), click=True)
    user.choose(loads.conditions.fields["force"][0].direction, "Out of the face")
    user.press(loads.conditions.add)

    user.press(user.panel.run_bar.estimate)
    user.settle()
    assert "End" in user.message and "--" not in user.message
    user.press(user.panel.message.button)
    user.settle()
    stretch = sum(100 * 30 / (young * 100) for young in YOUNG.values())
    assert doc.Study.Bonded and user.result.peak == pytest.approx(stretch, rel=0.03)
    (hole,) = user.result.features
    assert is_coloured(user, doc.Study, hole.faces, feature_colour(user.result, hole))
    assert not doc.Bars.Visibility and doc.Root.Visibility and doc.End.Visibility
    user.select(doc.Study.FeatureView, hole.faces)
    assert user.panel.result.table.selected_features() == [hole]

    peak = user.result.peak
    FreeCADGui.runCommand("Std_DlgMacroRecord")
    FreeCAD.closeDocument(doc.Name)
    two_bars(doc := FreeCAD.newDocument("Bars"))
    runpy.run_path(str(user.folder / "bars.FCMacro"), {"App": FreeCAD, "Gui": FreeCADGui})
    from DefeatureWorkbench import Study

    assert Study(doc.Study).result.peak == pytest.approx(peak)


def test_the_warning_of_unjoined_solids_offers_to_bond_them(user):
    doc = new_study(user, two_bars)
    user.choose(user.turn_to(user.panel.loads).material, "Steel-Generic")
    user.add_condition("Fixed support", doc.Bars, ["Root.Face1", "End.Face2"])
    user.add_condition("Force", doc.Bars, ["Root.Face6"])
    apart = user.solve().peak
    notice = user.panel.result.notice
    assert "nothing joins them" in notice.label.text()
    user.press(notice.button)
    user.settle()
    assert doc.Study.Bonded and user.result.peak < apart / 2 and "joins" not in notice.label.text()


def test_a_stand_in_is_offered_at_the_refusal_and_stated_first(user):
    doc = new_study(user)
    (solver,) = doc.Analysis.addObject(ObjectsFem.makeSolverCalculiXCcxTools(doc))
    solver.AnalysisType = "buckling"
    assert not user.panel.part.bonded.isVisible()
    assert user.turn_to(user.panel.loads).hint.button.text() == "Use the stand-in"
    user.press(user.panel.run_bar.estimate)
    assert "buckling" in user.message and "--" not in user.message
    user.press(user.panel.message.button)
    user.settle()
    page = user.panel.result
    assert user.result.as_linear[0] in page.stand_in.label.text() and solver.AnalysisType == "buckling"
    assert page.stand_in.isVisible() and page.stand_in.y() < page.card.y()
    user.press(user.turn_to(user.panel.loads).as_linear)
    assert not doc.Study.AsLinear and user.panel.loads.hint.button.isVisible()


def test_thermal_stress_shows_both_answers_and_the_temperature(user):
    doc = new_study(user, plain_bar, criterion="sharp")
    user.add_condition("Temperature", doc.Bar, at_x(doc.Bar, 0), "20")
    user.add_condition("Temperature", doc.Bar, at_x(doc.Bar, LENGTH), "120")
    user.add_condition("Stress-free temperature", doc.Bar, [], "20")
    assert user.solve().physics == "thermal_stress"
    said = user.panel.result.card.rest.text()
    assert "Deflection" in said and "Highest temperature 120\N{NBSP}°C" in said
    user.press(user.panel.result.views["solution"])
    user.press(user.overlay.legend.fields[2])
    user.press(user.overlay.legend.deform)
    user.look_from_a_corner()
    assert float(user.point((LENGTH / 2, 2, 4)).removesuffix("°C")) == pytest.approx(70, abs=1)
