"""Preferences, translations and missing packages."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD

import DefeatureWorkbench
from DefeatureWorkbench.document.study.engine import preferences
from DefeatureWorkbench.model.locations import PACKAGE, RESOURCES
from tests.gui.opening import new_study


def python_without(name, module, folder):
    """The engine's Python, less one package, whose wheel is put into the folder."""
    packages = Path(os.environ["TEST_PACKAGES"])
    base = Path(os.environ["DEFEATURE_PYTHON"])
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

    tools = Path(os.environ["TEST_PROGRAMS"]).parent / "lib" / "qt6" / "bin"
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
            "Body",
            user.panel.run_bar.stage.text(),
        }
    finally:
        QtCore.QCoreApplication.removeTranslator(translator)
