"""Makes FreeCAD importable from a plain Python."""

import importlib
import importlib.util
import os
import shutil
import sys
from collections.abc import Iterator
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from ..model.errors import InputError


def load_freecad() -> Any:
    if "FreeCAD" not in sys.modules and importlib.util.find_spec("FreeCAD") is None:
        sys.path += [folder for folder in _folders() if PathFinder.find_spec("FreeCAD", [folder])][:1]
    try:
        return importlib.import_module("FreeCAD")
    except ImportError as error:
        raise InputError(
            f"FreeCAD cannot be loaded into {sys.executable}: {error}. Use the Python that came with "
            "FreeCAD, or set FREECAD_LIB to the folder that holds FreeCAD.so or FreeCAD.pyd."
        ) from None


def _folders() -> Iterator[str]:
    """Where conda and the official bundles keep the module."""
    if chosen := os.environ.get("FREECAD_LIB"):
        yield chosen
    programs = [Path(path) for name in ("freecadcmd", "FreeCADCmd") if (path := shutil.which(name))]
    for prefix in [Path(sys.prefix), Path(sys.base_prefix)] + [
        path.resolve().parents[1] for path in programs
    ]:
        for folder in ("lib", "bin", "Library/bin", "."):
            yield str(prefix / folder)
