"""`defeature install`: copies the workbench into FreeCAD's Mod folder, with this Python as its engine."""

import shutil
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

from ..launch.dependencies import absent_here
from ..launch.freecad import load_freecad
from ..launch.interpreter import INSTALLER_NOTE
from ..model.errors import ComputationError, InputError
from ..model.locations import ADDON, PACKAGE, RESOURCES
from .console import DONE, Console

FOLDER_NAME = "Defeature"

_FILES = ("package.xml", "Init.py", "InitGui.py", "LICENSE")


def run(args: Namespace, console: Console) -> int:
    target = Path(args.mod or mod_folder()).expanduser().absolute() / FOLDER_NAME
    if (target.exists() or target.is_symlink()) and not (target / INSTALLER_NOTE).is_file():
        raise InputError(
            f"{target} was not made by `defeature install`, so it is left alone. "
            "Remove it yourself, or with the Addon Manager, and try again."
        )
    if args.uninstall and not target.exists():
        raise InputError(f"Nothing is installed in {target}. If it is elsewhere, give that with --mod.")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        # Beside Mod, since FreeCAD would load a half-made copy inside it.
        with tempfile.TemporaryDirectory(prefix=".defeature-", dir=target.parent.resolve().parent) as folder:
            if not args.uninstall:
                _copy(Path(folder, "new"))
            if target.exists():
                target.rename(Path(folder, "old"))
            if not args.uninstall:
                Path(folder, "new").rename(target)
    except OSError as error:
        raise ComputationError(
            f"{target} could not be changed: {error}. Close FreeCAD, and try again."
        ) from None
    console.show(
        f"Removed {target}."
        if args.uninstall
        else f"Installed in {target}.\nRestart FreeCAD, and choose Defeature among its workbenches."
    )
    return DONE


def mod_folder() -> Path:
    try:
        return Path(load_freecad().getUserAppDataDir(), "Mod")
    except InputError:
        raise InputError(
            "There is no FreeCAD beside this Python. Give its Mod folder with --mod. "
            "FreeCAD's Python console prints it: App.getUserAppDataDir() + 'Mod'."
        ) from None


def _copy(folder: Path) -> None:
    shutil.copytree(PACKAGE, folder / PACKAGE.name, ignore=shutil.ignore_patterns("__pycache__", "addon"))
    shutil.copytree(RESOURCES, folder / RESOURCES.name)
    for name in _FILES:
        shutil.copyfile(ADDON / name, folder / name)
    # Where this Python cannot be the engine, FreeCAD's own will be.
    (folder / INSTALLER_NOTE).write_text("" if absent_here() else sys.executable, encoding="utf-8")
