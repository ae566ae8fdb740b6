"""Imports point one way, and the package keeps to what every platform has."""

import ast
import dataclasses
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import DefeatureWorkbench
from DefeatureWorkbench.model.locations import PACKAGE

FREECAD = {"FreeCAD", "Part", "ObjectsFem", "Fem", "Materials", "Mesh", "femtools", "femmesh"}
WINDOW = {"FreeCADGui", "PySide", "pivy"}
NUMERICS = {"OCC", "gmsh", "skfem", "scipy", "meshio"}
NETWORK = {"socket", "ssl", "urllib", "http", "ftplib", "smtplib", "xmlrpc", "requests"}
POSIX = {"fcntl", "grp", "pty", "pwd", "resource", "termios"}
POSIX_NAMES = {"fork", "killpg", "setsid", "getuid", "geteuid", "uname", "mkfifo", "alarm", "setitimer"}
POSIX_NAMES |= {"SIGKILL", "SIGALRM", "SIGHUP", "SIGPIPE", "WNOHANG"}

# For each layer: the other layers that it may import, and the libraries that it may not.
LAYERS = {
    "model": (set(), FREECAD | WINDOW | NUMERICS),
    "engine": ({"model"}, FREECAD | WINDOW),
    "report": ({"model"}, WINDOW | NUMERICS),
    "launch": ({"model", "report"}, FREECAD | WINDOW | NUMERICS),
    "document": ({"model", "report", "launch"}, WINDOW | NUMERICS),
    "cli": ({"model", "report", "launch", "document"}, WINDOW | NUMERICS),
    "gui": ({"model", "report", "launch", "document"}, NUMERICS),
}


def nodes(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            yield path.relative_to(PACKAGE.parent), node


def imported(path, node):
    """The layers and the libraries that a statement names."""
    names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
    if isinstance(node, ast.ImportFrom):
        module = resolve_name("." * node.level + (node.module or ""), ".".join(path.parent.parts))
        names = [f"{module}.{alias.name}" for alias in node.names]
    return {name.removeprefix(f"{PACKAGE.name}.").partition(".")[0] for name in names}


def test_each_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == LAYERS.keys()


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_follow_the_flow(layer):
    allowed, libraries = LAYERS[layer]
    barred = (LAYERS.keys() - allowed - {layer}) | libraries | NETWORK | POSIX
    assert [(str(path), name) for path, node in nodes(layer) for name in imported(path, node) & barred] == []


def test_no_call_is_for_posix_only():
    used = [(str(path), node.attr) for path, node in nodes("") if isinstance(node, ast.Attribute)]
    assert [use for use in used if use[1] in POSIX_NAMES] == []


def test_no_child_opens_a_console_on_windows():
    starts = [
        (str(path), {keyword.arg for keyword in node.keywords})
        for path, node in nodes("")
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).startswith(("subprocess.", "Popen", "os.system", "os.popen"))
    ]
    assert starts
    assert [path for path, keywords in starts if "creationflags" not in keywords] == []


@pytest.mark.parametrize("module", ["cli.study", "cli.part"])
def test_nothing_heavy_loads_before_the_engine_is_started(module):
    script = f"import sys, DefeatureWorkbench.{module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert set(loaded) & (FREECAD | NUMERICS | {"numpy", "matplotlib"}) == set()


def test_a_study_loads_no_matplotlib():
    script = "import sys, DefeatureWorkbench.document.study.api; print(*sys.modules)"
    assert "matplotlib" not in subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_the_manual_lists_the_public_names(root):
    manual = (root / "docs" / "api.md").read_text(encoding="utf-8")
    methods = [name for name in vars(DefeatureWorkbench.Study) if not name.startswith("_")]
    assert all(getattr(DefeatureWorkbench, name) for name in DefeatureWorkbench.__all__)
    assert [name for name in (*DefeatureWorkbench.__all__, *methods) if f"`{name}" not in manual] == []


@pytest.mark.parametrize("name", ["Result", "Feature", "Bounds", "Iteration", "Progress", "Outcome"])
def test_the_manual_lists_the_fields(root, name):
    manual = (root / "docs" / "api.md").read_text(encoding="utf-8")
    fields = [field.name for field in dataclasses.fields(getattr(DefeatureWorkbench, name)) if field.repr]
    assert [field for field in fields if f"`{field}`" not in manual] == []
