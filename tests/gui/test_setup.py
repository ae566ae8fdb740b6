"""Preferences, translations and missing packages."""

import contextlib
import os
import shlex
import shutil
import subprocess
import zipfile
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import FreeCAD

import DefeatureWorkbench
from DefeatureWorkbench.document.study.engine import preferences, shared_engine
from DefeatureWorkbench.launch.interpreter import conda_environment, engine_python
from DefeatureWorkbench.model.locations import PACKAGE, RESOURCES
from tests.gui.opening import new_study
from tests.launch.test_dependencies import write_tool


def python_without(name, module, folder):
    """The engine's Python, less one package, whose wheel is put into the folder."""
    base = Path(os.environ["DEFEATURE_PYTHON"])
    packages = max(base.parents[1].glob("lib/python3.*/site-packages"))
    subprocess.run([base, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    (site,) = folder.glob("venv/lib/python*/site-packages")
    (info,) = packages.glob(f"{name}-*.dist-info")
    for entry in packages.iterdir():
        if entry not in (info, packages / module):
            (site / entry.name).symlink_to(entry)
    with zipfile.ZipFile(folder / f"{info.stem}-py3-none-any.whl", "w") as wheel:
        for path in (*info.iterdir(), *(packages / module).rglob("*.py")):
            wheel.write(path, path.relative_to(packages))
    return folder / "venv" / "bin" / "python"


def test_a_missing_package_is_named_and_installed_after_asking(user):
    installed = Path(FreeCAD.getUserAppDataDir(), "AdditionalPythonPackages")
    preferences().SetString("Python", str(python_without("scikit_fem", "skfem", user.folder)))
    os.environ.update(PIP_NO_INDEX="1", PIP_FIND_LINKS=str(user.folder))
    try:
        new_study(user)
        user.run("Defeature_Estimate")
        (dialog,) = user.wait_for(lambda: user.dialogs, 120)
        assert "without scikit-fem" in dialog.message.text() and not list(installed.rglob("skfem"))
        user.press(dialog.install)
        user.wait_for(lambda: not dialog.bar.isVisible(), 120)
        assert "is ready" in dialog.message.text(), dialog.log.toPlainText()
        dialog.reject()
        assert len(user.solve().features) == 4
    finally:
        preferences().RemString("Python")
        shutil.rmtree(installed, ignore_errors=True)


@contextlib.contextmanager
def conda_offer(user, tools):
    """The dialog for an engine that lacks scipy, where only these conda tools are seen."""
    from DefeatureWorkbench.gui.install import offer_what_is_missing

    preferences().SetString("Python", str(python_without("scipy", "scipy", user.folder)))
    try:
        with (
            mock.patch.dict(os.environ),
            mock.patch("DefeatureWorkbench.launch.dependencies.conda_tools", return_value=tools),
        ):
            offer_what_is_missing()
            yield user.wait_for(lambda: user.dialogs, 120)[0]
    finally:
        shared_engine().close()
        preferences().RemString("Python")
        shutil.rmtree(conda_environment().folder, ignore_errors=True)


def answer_to(user, dialog, button):
    user.press(button)
    user.wait_for(lambda: not dialog.bar.isVisible(), 120)
    return dialog.message.text()


def test_a_conda_environment_is_created_after_asking_and_becomes_the_engine(user):
    tool = write_tool(user.folder / "micromamba", os.environ["DEFEATURE_PYTHON"])
    (user.folder / "interrupt").touch()
    ours = conda_environment()
    with conda_offer(user, [tool]) as dialog:
        del os.environ["DEFEATURE_PYTHON"]
        assert "without scipy" in dialog.message.text() and not ours.prefix.exists()
        assert "failed" in answer_to(user, dialog, dialog.install)
        assert "The network is gone." in dialog.log.toPlainText() and not ours.finished
        assert answer_to(user, dialog, dialog.install).endswith("is ready.")
        dialog.reject()
        assert engine_python(shared_engine().python) == str(ours.python)
        new_study(user)
        assert len(user.solve().features) == 4


def test_without_a_conda_tool_the_command_is_there_to_paste(user):
    from PySide import QtWidgets

    tool = write_tool(user.folder / "micromamba", os.environ["DEFEATURE_PYTHON"])
    with mock.patch.dict(os.environ, SNAP_NAME="freecad"), conda_offer(user, []) as dialog:
        assert "outside the Snap" in dialog.message.text() and not dialog.install.isVisible()
        assert "not complete" in answer_to(user, dialog, dialog.check)
        user.press(dialog.copy)
        program, *arguments = shlex.split(QtWidgets.QApplication.clipboard().text())
        assert program == "micromamba"
        subprocess.run([tool, *arguments], check=True)
        assert "is ready. For the command line, unset" in answer_to(user, dialog, dialog.check)
        assert engine_python(shared_engine().python) == str(conda_environment().python)


def test_the_preferences_reach_a_new_study(user):
    import FreeCADGui
    from PySide import QtWidgets

    def set_tolerance(dialog):
        user.type(dialog.findChild(QtWidgets.QDoubleSpinBox, "tolerance"), "3")
        dialog.accept()

    user.answer(set_tolerance)
    FreeCADGui.showPreferences("Defeature")
    try:
        assert new_study(user).Study.Tolerance == 0.03
    finally:
        preferences().Clear()


def test_package_xml_describes_this_release(root):
    metadata = FreeCAD.Metadata(str(root / "package.xml"))
    assert metadata.Version == DefeatureWorkbench.__version__
    assert (root / metadata.Icon).is_file()


def test_every_text_of_the_panel_can_be_translated(user):
    from PySide import QtCore, QtWidgets

    tools = Path(os.environ["DEFEATURE_PYTHON"]).parents[1] / "lib" / "qt6" / "bin"
    catalogue = user.folder / "Defeature_xx.ts"
    subprocess.run(
        [tools / "lupdate", "-extensions", "py,ui", PACKAGE, RESOURCES, "-ts", catalogue], check=True
    )
    tree = ElementTree.parse(catalogue)
    template = ElementTree.parse(RESOURCES / "translations" / "Defeature.ts")
    assert {each.text for each in tree.iter("source")} == {each.text for each in template.iter("source")}
    for message in tree.iter("message"):
        message.find("translation").text = f"¡{message.findtext('source')}"
    tree.write(catalogue, encoding="utf-8")
    subprocess.run([tools / "lrelease", catalogue], check=True)
    translator = QtCore.QTranslator()
    assert translator.load(str(catalogue.with_suffix(".qm")))
    QtCore.QCoreApplication.installTranslator(translator)
    try:
        new_study(user)
        user.solve()
        user.turn_to(user.panel.part)
        user.turn_to(user.panel.loads)
        kinds = (QtWidgets.QLabel, QtWidgets.QAbstractButton)
        texts = {widget.text() for kind in kinds for widget in user.panel.form.findChildren(kind)}
        assert {text for text in texts if not text.startswith("¡")} <= {
            "",
            "✕",
            *"XYZ",
            "mm",
            "Body",
            user.panel.run_bar.stage.text(),
        }
    finally:
        QtCore.QCoreApplication.removeTranslator(translator)
