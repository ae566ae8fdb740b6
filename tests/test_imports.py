"""Imports point one way, and the package keeps to what every platform has."""

import ast
import dataclasses
import graphlib
import re
import subprocess
import sys
from collections import Counter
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

# The parts of a package, from low to high. Each may import those before it.
ORDERS = {
    "engine": """arrays runtime geometry physics solvers fem meshing conditions analyses planning
        discretisation estimators adapt results handover session worker""",
    "engine.geometry": "origins shapes domain differences recognition input removal subsets analyse",
    "document": "study_object parts fem study",
}


def nodes(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            yield path.relative_to(PACKAGE.parent), node


def named(path, node):
    """The full dotted names that a statement imports."""
    names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
    if isinstance(node, ast.ImportFrom):
        module = resolve_name("." * node.level + (node.module or ""), ".".join(path.parent.parts))
        names = [f"{module}.{alias.name}" for alias in node.names]
    return [name.removeprefix(f"{PACKAGE.name}.") for name in names]


def imported(path, node):
    """The layers and the libraries that a statement names."""
    return {name.partition(".")[0] for name in named(path, node)}


def module_of(path):
    return ".".join(path.with_suffix("").parts[1:]).removesuffix(".__init__")


@pytest.fixture(scope="module")
def graph():
    """Each of our modules, with those that it imports anywhere: in a function, or for typing alone, too."""
    statements = list(nodes(""))
    found = {module_of(path): set() for path, _ in statements}
    for path, node in statements:
        for name in named(path, node):
            found[module_of(path)] |= {name} & found.keys() or {name.rpartition(".")[0]} & found.keys()
    return found


def test_each_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == LAYERS.keys()


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_follow_the_flow(layer):
    allowed, libraries = LAYERS[layer]
    barred = (LAYERS.keys() - allowed - {layer}) | libraries | NETWORK | POSIX
    assert [(str(path), name) for path, node in nodes(layer) for name in imported(path, node) & barred] == []


def test_no_files_import_each_other_in_a_circle(graph):
    assert "engine.planning.plan" in graph["engine.session"]
    graphlib.TopologicalSorter(graph).prepare()  # raises with the circle


@pytest.mark.parametrize("package", ORDERS)
def test_the_parts_of_a_package_import_downwards(graph, package):
    def part(module):
        return module.removeprefix(f"{package}.").partition(".")[0]

    order, inside = ORDERS[package].split(), {module for module in graph if module.startswith(f"{package}.")}
    assert set(map(part, inside)) == set(order)
    pairs = ((module, other) for module in inside for other in graph[module] & inside)
    assert [(one, other) for one, other in pairs if order.index(part(other)) > order.index(part(one))] == []


def test_few_modules_lie_loose_in_the_engine():
    assert len(list((PACKAGE / "engine").glob("*.py"))) <= 5


def test_the_engine_starts_threads_in_two_places():
    starts = {"threading.Thread", "ThreadPoolExecutor"}
    calls = ((path, node) for path, node in nodes("engine") if isinstance(node, ast.Call))
    found = {module_of(path) for path, node in calls if ast.unparse(node.func) in starts}
    assert found == {"engine.runtime.executor", "engine.solvers.direct"}


def test_each_public_class_has_a_docstring_and_a_name_of_its_own():
    modules = (node for _, node in nodes("") if isinstance(node, ast.Module))
    classes = [each for module in modules for each in module.body if isinstance(each, ast.ClassDef)]
    public = [each for each in classes if not each.name.startswith("_")]
    assert [each.name for each in public if not ast.get_docstring(each)] == []
    assert [name for name, count in Counter(each.name for each in public).items() if count > 1] == []


def test_a_kind_is_named_in_its_three_files_alone():
    texts = ((path, node.value) for path, node in nodes("") if isinstance(node, ast.Constant))
    assert {module_of(path) for path, text in texts if "convection" in str(text).lower()} == {
        "model.conditions.convection",
        "engine.conditions.kinds.convection",
        "document.fem.kinds.convection",
    }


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


@pytest.mark.parametrize(
    "name", ["Result", "Feature", "Bounds", "Iteration", "Progress", "CalculixCheck", "Outcome"]
)
def test_the_manual_lists_the_fields(root, name):
    manual = (root / "docs" / "api.md").read_text(encoding="utf-8")
    fields = [field.name for field in dataclasses.fields(getattr(DefeatureWorkbench, name)) if field.repr]
    assert [field for field in fields if f"`{field}`" not in manual] == []


def test_the_manual_shows_a_kind_s_three_files_as_they_are(root):
    manual = (root / "docs" / "architecture.md").read_text(encoding="utf-8")
    shown = re.findall(r"^`(\S+/flux.py)` .*?```python\n(.*?)```", manual, re.DOTALL | re.MULTILINE)
    assert [code in (PACKAGE / path).read_text(encoding="utf-8") for path, code in shown] == [True] * 3
