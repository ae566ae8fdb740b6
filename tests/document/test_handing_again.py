"""Hand-offs over a study's life: updated, copied, out of date, and checked with CalculiX."""

import FreeCAD
import ObjectsFem
import psutil
import pytest

import DefeatureWorkbench as dw
from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure
from DefeatureWorkbench.document.fem.members import members
from tests.document.fem_parts import clamped, conditions
from tests.plate import LENGTH, QUICK, THICKNESS, WIDTH, at_x, plate

BLOCK = LENGTH * WIDTH * THICKNESS


@pytest.fixture
def study(doc):
    study = dw.Study.create(plate(doc), **QUICK)
    study.estimate()
    return study


def is_marked(made):
    (marked,) = {"out of date" in each.Label for each in (made.solid, *made.analyses)}
    return marked


def test_handing_off_again_updates_the_solid_and_the_analysis(doc, study):
    first = study.hand_off()
    run_calculix(first.analyses[0])
    (mesh,), (result,) = members(first.analyses[0], "FemMeshGmsh"), members(first.analyses[0], "Result")
    mesh.CharacteristicLengthMax, count = 4, len(doc.Objects)

    assert study.hand_off()[:2] == first[:2] and len(doc.Objects) == count
    assert mesh.FemMesh.NodeCount and "out of date" not in result.Label

    doc.Force.Force = "2 kN"
    ours = study.adapt(0.1)
    assert is_marked(first)
    second = study.hand_off()
    assert second[:2] == first[:2] and not is_marked(second) and "out of date" in result.Label
    assert second.solid.Shape.Volume == pytest.approx(ours.simplified_volume) != BLOCK
    assert (mesh.FemMesh.NodeCount, mesh.CharacteristicLengthMax.Value) == (0, 4)
    assert conditions(second.analyses[0])["Force"].value == pytest.approx((2000, 0, 0))
    assert run_calculix(second.analyses[0]).peak == pytest.approx(ours.peak, rel=0.01)


def test_a_copy_leaves_the_earlier_one_and_other_features_state_their_own_error(study):
    study.adapt(0.1)
    first = study.hand_off()
    volume = first.solid.Shape.Volume
    second = study.hand_off(reinserted=[], copy=True)
    assert (first.solid.Shape.Volume, second.solid.Shape.Volume) == pytest.approx((volume, BLOCK))
    assert not is_marked(first) and not is_marked(second) and first.warnings == []
    plain = study.estimate()
    assert f"the energy norm is about {100 * plain.relative_estimate:.0f} %" in second.warnings[0]
    assert is_marked(first) and not is_marked(second)


def test_an_update_is_one_step_of_undo(doc, study):
    doc.UndoMode = 1
    made = study.hand_off()
    study.adapt(0.1)
    names = [obj.Name for obj in doc.Objects]
    study.hand_off()
    doc.undo()
    assert sorted(obj.Name for obj in doc.Objects) == sorted(names)
    assert made.solid.Shape.Volume == pytest.approx(BLOCK) and is_marked(made)
    assert list(conditions(made.analyses[0])) == ["Fixed", "Force"]


def test_what_the_user_has_put_on_its_faces_is_never_moved(doc, study):
    first = study.hand_off()
    own = add_pressure(first.analyses[0], first.solid, at_x(first.solid, LENGTH), 1)
    own.Label = "Mine"
    assert any("stays in the analysis: 'Mine'" in note for note in study.hand_off().notes)
    study.adapt(0.1)
    second = study.hand_off()
    assert second.solid != first.solid and any("'Mine' refers to faces" in note for note in second.notes)
    assert first.solid.Shape.Volume == pytest.approx(BLOCK) and is_marked(first) and not is_marked(second)


def edit_force(doc, made):
    members(made.analyses[0], "ConstraintForce")[0].Force = "1500 N"


def use_its_guide(doc, made):
    force = clamped(made.solid).addObject(ObjectsFem.makeConstraintForce(doc))[0]
    force.Direction = members(made.analyses[0], "ConstraintForce")[0].Direction


def chamfer_in_a_body(doc, made):
    body = doc.addObject("PartDesign::Body", "Other")
    body.BaseFeature = made.solid
    doc.recompute()
    base = body.Tip
    body.newObject("PartDesign::Chamfer", "Chamfer").Base = (base, ["Edge11"])


def mesh_with_netgen(doc, made):
    made.analyses[0].addObject(ObjectsFem.makeMeshNetgen(doc))[0].Shape = made.solid


@pytest.mark.parametrize("work", [edit_force, use_its_guide, chamfer_in_a_body, mesh_with_netgen])
def test_an_update_that_would_change_the_users_work_is_a_copy(doc, study, work):
    first = study.hand_off()
    work(doc, first)
    before = {obj: obj.Content for obj in first.solid.DefeatureMembers}
    second = study.hand_off(reinserted=[1])
    assert second.solid != first.solid and any("is left as it is" in note for note in second.notes)
    assert {obj: obj.Content for obj in before} == before


def test_each_load_case_keeps_its_own_analysis(doc):
    body = plate(doc)
    bend = clamped(body)
    add_force(bend, body, at_x(body, LENGTH), (0, 0, 5))
    study = dw.Study.create(body, [doc.Analysis, bend], **QUICK)
    study.estimate()
    pulled, bent = study.hand_off().analyses
    for obj in (*pulled.Group, pulled):
        doc.removeObject(obj.Name)
    _, again = study.hand_off().analyses
    assert again == bent and conditions(bent)["Force001"].value == pytest.approx((0, 0, 5))


def test_what_the_user_has_built_on_the_solid_follows_it(doc, study):
    mirror = doc.addObject("Part::Mirroring", "Mirror")
    mirror.Source = study.hand_off().solid
    doc.recompute()
    result = study.adapt(0.1)
    study.hand_off()
    doc.recompute()
    assert mirror.Shape.Volume == pytest.approx(result.simplified_volume)


def test_deleted_pieces_come_back_and_a_saved_hand_off_is_still_updated(doc, study, tmp_path):
    made = study.hand_off()
    for member in members(made.analyses[0], "FemMeshGmsh", "ConstraintFixed"):
        doc.removeObject(member.Name)
    doc.saveCopy(str(tmp_path / "saved.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    try:
        updated = dw.Study(again.Study).hand_off()
        assert [each.Name for each in updated.analyses] == [made.analyses[0].Name]
        assert run_calculix(updated.analyses[0]).peak == pytest.approx(study.result.peak, rel=0.01)
    finally:
        FreeCAD.closeDocument(again.Name)


def test_a_hand_off_from_before_the_estimate_gets_its_analysis(doc):
    study = dw.Study.create(plate(doc), **QUICK)
    study.features()
    first = study.hand_off()
    study.estimate()
    assert first.analyses == [] and is_marked(first)
    second = study.hand_off()
    assert second.solid == first.solid and len(second.analyses) == 1


def test_the_check_solves_the_hand_off_and_changes_nothing_in_it(doc, study):
    stages = []
    (check,) = study.check_with_calculix(progress=lambda progress: stages.append(progress.message))
    assert check.calculix == pytest.approx(1000 * LENGTH / (200e3 * WIDTH * THICKNESS), rel=0.01)
    assert (check.ours, check.difference) == pytest.approx(
        (study.result.peak, check.calculix / check.ours - 1)
    )
    assert study.result.calculix == (check,) and not study.out_of_date
    assert any("CalculiX is solving" in each for each in stages)
    (analysis,) = doc.getObjectsByLabel(check.analysis)
    assert members(analysis, "FemMeshGmsh")[0].FemMesh.NodeCount == 0 and not members(analysis, "Result")

    members(analysis, "ConstraintForce")[0].Force = "1500 N"  # it is a check of what is there
    assert study.check_with_calculix()[0].difference == pytest.approx(0.5, abs=0.01)
    study.hand_off()
    assert study.result.calculix == ()


@pytest.mark.parametrize(
    ("condition", "quantity", "expected"),
    [
        (("flux", -10), "Lowest temperature", 300 - 10 * LENGTH / 50),
        (("temperature", 350), "Highest temperature", 350),
    ],
)
def test_the_check_goes_by_a_peak_that_is_not_given_or_says_that_it_is(doc, condition, quantity, expected):
    study = dw.Study.create(body := plate(doc, loaded=False), **QUICK)
    study.set_material("steel")
    study.add_condition("temperature", at_x(body, 0), 300)
    study.add_condition(condition[0], at_x(body, LENGTH), condition[1])
    study.estimate()
    (check,) = study.check_with_calculix()
    assert (check.quantity, check.calculix) == (quantity, pytest.approx(expected, abs=0.05))
    assert check.is_given == (condition[0] == "temperature")


def test_a_check_that_is_interrupted_leaves_no_process_and_no_file(study, tmp_path, monkeypatch):
    study.configure(mesh_size=1.2)
    study.estimate()
    study.hand_off()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    children = []

    def interrupt(progress):
        if "solving" in progress.message:
            children.extend(
                each for each in psutil.Process().children(True) if str(tmp_path) in str(each.environ())
            )
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.check_with_calculix(progress=interrupt)
    assert children and psutil.wait_procs(children, 20)[1] == []
    assert list(tmp_path.iterdir()) == [] and study.result.calculix == ()


def test_the_check_names_what_it_lacks(doc, study, request):
    made = study.hand_off()
    doc.removeObject(members(made.analyses[0], "ConstraintFixed")[0].Name)
    made.analyses[0].addObject(ObjectsFem.makeMaterialSolid(doc))
    with pytest.raises(dw.InputError, match="FEM cannot solve 'Analysis \\(simplified\\)'"):
        study.check_with_calculix()
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Fem/Ccx")
    request.addfinalizer(preferences.Clear)
    preferences.SetBool("UseStandardCcxLocation", False)
    preferences.SetString("ccxBinaryPath", "no-such-ccx")
    with pytest.raises(dw.InputError, match="no-such-ccx is not there. Install CalculiX"):
        study.check_with_calculix()
