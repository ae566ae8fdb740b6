"""The study's life in the document: edits, undo, files, macros, and runs that are cut short."""

import contextlib
import shutil
import subprocess
from pathlib import Path

import FreeCAD
import psutil
import pytest

import DefeatureWorkbench
from DefeatureWorkbench.report.colours import feature_colour
from tests.document.stored import CURRENT, STALE, labelled, open_released
from tests.gui.opening import is_coloured, named, new_study, shown
from tests.plate import QUICK, plain_bar, plate


def test_an_edit_shows_as_out_of_date(user):
    doc = new_study(user)
    user.solve()
    doc.Force.Force = "2 kN"
    user.settle()
    assert "loads have changed" in user.panel.result.status.label.text()
    assert "out of date" in user.legend.title and "OutOfDate" in doc.Study.ViewObject.Proxy.getIcon()
    assert not user.panel.result.hand_off.isEnabled()
    worker = user.worker
    user.press(user.panel.result.status.button)
    user.settle()
    assert (user.legend.title, user.worker) == ("Error if removed", worker)
    assert user.vivid_share() < 0.03
    user.press(user.panel.result.views["solution"])
    assert user.vivid_share() > 0.04
    doc.Mark.Length = 0.5
    doc.recompute()
    user.settle()
    assert shown(doc) == ["Body"]


def test_undo_redo_and_deletion(user):
    doc = new_study(user)
    result = user.solve()
    user.run("Std_Undo")
    user.settle()
    assert (user.result, shown(doc), user.legend) == (None, ["Body"], None)
    user.run("Std_Redo")
    user.settle()
    assert (user.result, shown(doc)) == (result, ["Features"])
    doc.openTransaction("Delete")
    doc.removeObject("Study")
    doc.commitTransaction()
    user.settle()
    assert (user.panel, shown(doc), doc.findObjects(Name="Study")) == (None, ["Body"], [])
    doc.undo()
    user.settle()
    mark = named(result, "Mark")
    assert shown(doc) == ["Features"] and is_coloured(
        user, doc.Study, mark.faces, feature_colour(result, mark)
    )


def test_a_reopened_file_has_its_colours(user):
    import FreeCADGui

    doc = new_study(user)
    result = user.solve()
    doc.saveAs(str(user.folder / "saved.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    doc = FreeCAD.openDocument(str(user.folder / "saved.FCStd"))
    user.settle()
    hole = named(result, "Holes 1")
    assert shown(doc) == ["Features"] and user.legend.title == "Error if removed"
    assert is_coloured(user, doc.Study, hole.faces, feature_colour(result, hole))
    assert not FreeCADGui.getDocument(doc.Name).Modified
    doc.Study.ViewObject.doubleClicked()
    user.wait_for(lambda: user.panel and user.panel.result.isVisible(), 10)
    assert user.result == result
    user.press(user.panel.result.views["solution"])
    assert user.vivid_share() > 0.04


def test_a_file_of_the_first_format_opens_as_it_was_saved(user):
    doc = FreeCAD.openDocument(
        shutil.copy(Path(__file__).parents[1] / "document/study_format_1.FCStd", user.folder)
    )
    user.settle()
    assert doc.Study.ViewObject.Proxy.outdated == ()
    assert shown(doc) == ["Features"] and [text for _, text in user.legend.swatches] == ["Kept"]


def test_the_released_studies_open_current_and_unmodified(user):
    import FreeCADGui

    with contextlib.chdir(user.folder):
        doc = open_released(user.folder)
        user.settle()
        outdated = {label: labelled(doc, label).ViewObject.Proxy.outdated for label in (*CURRENT, STALE)}
        assert outdated == dict.fromkeys(CURRENT, ()) | {STALE: ("loads",)}
        assert not FreeCADGui.getDocument(doc.Name).Modified
    study = labelled(doc, "On a rounding edge")
    study.ViewObject.doubleClicked()
    user.wait_for(lambda: user.panel and user.panel.result.isVisible(), 10)
    assert user.panel.result.export.isEnabled() and user.panel.result.card.lead.isVisible()
    user.press(user.panel.result.views["solution"])
    assert user.vivid_share() > 0.01 and not user.overlay.legend.deform.isVisible()
    doc.openTransaction("Move")
    study.Part.Placement.Base = FreeCAD.Vector(0, 0.01, 0)
    doc.commitTransaction()
    user.settle()
    assert not user.panel.result.export.isEnabled()
    user.run("Std_Undo")
    user.settle()
    assert user.panel.result.export.isEnabled()


def test_a_study_from_the_console_is_shown_too(user):
    doc = FreeCAD.newDocument()
    result = DefeatureWorkbench.Study.create(plate(doc), **QUICK).estimate()
    user.settle()
    mark = named(result, "Mark")
    assert shown(doc) == ["Features"] and is_coloured(
        user, doc.Study, mark.faces, feature_colour(result, mark)
    )


@pytest.mark.parametrize("how", ["cancel", "close the panel", "delete the study", "close the document"])
def test_stopping_a_run_leaves_no_process(user, how):
    doc = new_study(user, mesh_size=0.5)
    user.run("Defeature_Estimate")
    worker = user.worker
    assert user.panel.driver.busy
    {
        "cancel": lambda: user.press(user.panel.run_bar.cancel),
        "close the panel": user.panel.reject,
        "delete the study": lambda: doc.removeObject("Study"),
        "close the document": lambda: FreeCAD.closeDocument(doc.Name),
    }[how]()
    assert not psutil.pid_exists(worker)
    user.settle()
    assert user.worker is None
    assert (
        (user.panel.run_bar.estimate.isVisible() and user.result is None)
        if how == "cancel"
        else not user.panel
    )


def test_a_killed_engine_ends_as_a_message(user):
    new_study(user, mesh_size=0.5)
    worker = psutil.Process(user.worker)
    worker.suspend()  # so that it dies before it has read the job
    user.run("Defeature_Estimate")
    worker.kill()
    user.settle()
    assert "ended unexpectedly" in user.message


def test_a_label_stays_text_and_the_macro_replays(user):
    import FreeCADGui

    label = "<b>=1+1'\"\\"
    doc = FreeCAD.newDocument("Recorded")
    plate(doc).Tip.Label = label
    doc.saveAs(str(user.folder / "Recorded.FCStd"))
    macro, table = user.folder / "recorded.FCMacro", user.folder / "it's.csv"
    user.record_macro(macro)
    user.run("Defeature_NewStudy")
    user.choose(user.panel.part.criterion, "The paper's estimator")
    user.solve()
    assert "&lt;b&gt;=1+1" in user.row(label).toolTip(0)
    user.row(label).setSelected(True)
    user.choose_in_menu(user.panel.result.pins, "Always keep")
    user.solve()
    user.save_as(table)
    user.choose_in_menu(user.panel.result.export.menu(), "Table, CSV…")
    user.settle()
    FreeCADGui.runCommand("Std_DlgMacroRecord")
    written = table.read_text()
    table.unlink()

    script = user.folder / "replay.py"
    script.write_text(f"App.openDocument({doc.FileName!r})\n{macro.read_text()}")
    program = Path(FreeCAD.getHomePath(), "bin", "freecadcmd")
    done = subprocess.run([program, "-M", Path(__file__).parents[2], script], capture_output=True, text=True)
    assert table.exists(), done.stderr + script.read_text()
    kept = [
        [line.partition("kept")[0] for line in text.splitlines() if "kept" in line]
        for text in (written, table.read_text())
    ]
    assert kept[0] == kept[1] and "<b>=1+1" in kept[0][0]


def test_a_study_that_has_lost_its_part_says_so(user):
    doc = new_study(user, plain_bar)
    user.solve()
    doc.removeObject("Bar")
    user.settle()
    for page in (user.panel.part, user.panel.details, user.panel.result, user.panel.loads):
        user.turn_to(page)
    assert "has lost its part" in user.panel.loads.hint.label.text()
