"""Which Python runs the engine, and how to start one of our modules in it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..model.errors import InputError
from ..model.locations import ADDON, PACKAGE

NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # or Windows would flash a console
INSTALLER_NOTE = "installed-by.txt"  # in a copy that `defeature install` made: the path of its Python

_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def engine_python(python: str | None = None) -> str:
    """The given interpreter, else DEFEATURE_PYTHON, else the one that installed us, else this one."""
    chosen = python or os.environ.get("DEFEATURE_PYTHON")
    if not chosen:
        note = ADDON / INSTALLER_NOTE
        installer = shutil.which(note.read_text(encoding="utf-8").strip()) if note.is_file() else None
        return installer or own_python()
    found = shutil.which(Path(chosen).expanduser())
    if found is None:
        raise InputError(
            f"The engine's Python, {chosen}, is not a program. "
            "Correct DEFEATURE_PYTHON, or the path in Defeature's preferences."
        )
    return str(Path(found).absolute())


def own_python() -> str:
    """This Python. Inside FreeCAD, `sys.executable` is FreeCAD, and Python lies beside it."""
    program = Path(sys.executable)
    if program.name.lower().startswith("python"):
        return sys.executable
    folders = (program.parent, program.resolve().parent, Path(sys.prefix, "bin"), Path(sys.prefix))
    for name in ("python{}.{}".format(*sys.version_info), "python3", "python"):
        if found := shutil.which(name, path=os.pathsep.join(map(str, folders))):
            return found
    raise InputError(f"There is no Python beside {program}. Set DEFEATURE_PYTHON to the path of one.")


def freecad_packages() -> Path | None:
    """FreeCAD's AdditionalPythonPackages folder, if FreeCAD is loaded."""
    if "FreeCAD" not in sys.modules:
        return None
    return Path(sys.modules["FreeCAD"].getUserAppDataDir(), "AdditionalPythonPackages")


def module_command(python: str, module: str, *arguments: str) -> list[str]:
    """The command that calls `main()` in a module of this very copy of Defeature."""
    return [python, "-P", str(PACKAGE / "launch" / "bootstrap.py"), module, *arguments]


def environment(python: str) -> dict[str, str]:
    """Our environment variables, made fit for that interpreter."""
    variables = dict(os.environ, PYTHONUTF8="1")
    if Path(python).parent.resolve() != Path(sys.executable).parent.resolve():
        for name in ("PYTHONHOME", "PYTHONPATH"):  # a FreeCAD bundle points these at itself
            variables.pop(name, None)
    if packages := freecad_packages():
        variables["DEFEATURE_PACKAGES"] = str(packages)
    for name in _THREAD_COUNTS:  # our dense blocks are small, and idle BLAS threads spin
        variables.setdefault(name, variables.get("OMP_NUM_THREADS", "1"))
    return variables
