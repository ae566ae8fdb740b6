"""Which of the engine's packages a Python lacks, and how to install them for FreeCAD."""

import contextlib
import importlib.util
import json
import subprocess
from collections.abc import Sequence

from ..model.errors import InputError
from .bootstrap import OWN_PREFIX, VERSION_FOLDER
from .interpreter import NO_WINDOW, engine_python, environment, freecad_packages, module_command

# Each package's name, and the module that it brings.
PACKAGES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "pythonocc-core": "OCC",
    "gmsh": "gmsh",
    "scikit-fem": "skfem",
    "meshio": "meshio",
    "psutil": "psutil",
}

_BUNDLED = ("numpy", "scipy", "pythonocc-core")  # these must match FreeCAD's build, so we never install them
_COMPANIONS = {"meshio": ("rich", "markdown-it-py", "mdurl", "pygments")}
_TIMEOUT = 60  # seconds


def missing(python: str | None = None) -> list[str]:
    """The names of the packages that the engine's Python lacks."""
    return _probe(engine_python(python))["missing"]


def install_command(packages: Sequence[str], python: str | None = None) -> list[str]:
    """The pip command that adds the packages. Inside FreeCAD they go to AdditionalPythonPackages."""
    interpreter = engine_python(python)
    if bundled := [name for name in packages if name in _BUNDLED]:
        raise InputError(
            f"{interpreter} lacks {' and '.join(bundled)}, which cannot be added with pip here. "
            "Install it from conda-forge, or choose a Python that has it, "
            "in Defeature's preferences or with DEFEATURE_PYTHON."
        )
    command = [interpreter, "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    folder = freecad_packages()
    if folder is None:
        return [*command, *packages]
    # With --target, pip would drop gmsh's library. The other flags keep it away from FreeCAD's own numpy.
    prefix = folder / _probe(interpreter)["folder"] / OWN_PREFIX
    companions = [name for package in packages for name in _COMPANIONS.get(package, ())]
    return [*command, "--no-deps", "--ignore-installed", "--prefix", str(prefix), *packages, *companions]


def _probe(python: str) -> dict:
    try:
        answer = subprocess.run(
            module_command(python, "launch.dependencies"),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment(python),
            timeout=_TIMEOUT,
            creationflags=NO_WINDOW,
        )
        return json.loads(answer.stdout.splitlines()[-1])
    except (OSError, subprocess.TimeoutExpired, ValueError, IndexError):
        raise InputError(
            f"{python} does not answer as Python 3.11 or later. "
            "Choose another, in Defeature's preferences or with DEFEATURE_PYTHON."
        ) from None


def absent_here() -> list[str]:
    """Like `missing`, for the Python that we are running in."""
    return [name for name, module in PACKAGES.items() if importlib.util.find_spec(module) is None]


def main() -> None:
    lacking = absent_here()
    with contextlib.suppress(OSError):  # a library that is there and does not load needs another cure
        if "gmsh" not in lacking and not importlib.import_module("gmsh").libpath:
            lacking.append("gmsh")  # the Addon Manager installs the module without its library
    print(json.dumps({"missing": lacking, "folder": VERSION_FOLDER}))
