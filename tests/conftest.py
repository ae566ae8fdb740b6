"""What all tests share: FreeCAD with fresh settings, the folders of sample parts, and a warm engine."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

# Before FreeCAD loads, so that no test reads or changes the user's own settings and add-ons.
os.environ["FREECAD_USER_HOME"] = tempfile.mkdtemp(prefix="freecad-home-")
atexit.register(shutil.rmtree, os.environ["FREECAD_USER_HOME"], ignore_errors=True)
# FEM runs gmsh in threads, where its meshes vary from run to run.
os.environ["GMSH_HOME"] = os.environ["FREECAD_USER_HOME"]
_ONE_THREAD = "".join(f"Mesh.MaxNumThreads{n}D = 1;\n" for n in (1, 2, 3))
Path(os.environ["GMSH_HOME"], ".gmsh-options").write_text(_ONE_THREAD)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH"))))
sys.path.append(str(Path(sys.prefix, "lib")))

import FreeCAD  # noqa: E402  Part and FreeCAD's other modules can only be imported after it

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def reference():
    return ROOT / "tests" / "reference"


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout whose `corpus` holds other people's parts."""
    folder = ROOT.parent / "shared"
    if not (folder / "corpus").is_dir():
        pytest.skip(f"there is no corpus of real parts in {folder}")
    return folder


@pytest.fixture(scope="session")
def defeature():
    """Runs the command as a user does. Keywords are `subprocess.run`'s, but `env` only adds variables."""

    def run(*arguments, env=None, **options):
        command = [sys.executable, "-m", "DefeatureWorkbench", *map(str, arguments)]
        variables = os.environ | (env or {})
        return subprocess.run(command, capture_output=True, text=True, timeout=600, env=variables, **options)

    return run


@pytest.fixture
def doc():
    document = FreeCAD.newDocument()
    name = document.Name
    yield document
    if name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)


@pytest.fixture(scope="session")
def engine():
    """One warm worker for all the tests that need no fresh one."""
    from DefeatureWorkbench.launch.engine import Engine

    with Engine() as engine:
        yield engine
