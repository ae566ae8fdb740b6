"""Preferences, translations and missing packages."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import FreeCAD

import DefeatureWorkbench
from DefeatureWorkbench.document.study_engine import preferences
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
