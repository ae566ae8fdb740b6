"""FreeCAD FEM's own examples on solids, built without a window and without a mesh."""

import ast
import importlib
import pkgutil
from pathlib import Path
from types import SimpleNamespace

import Fem
import femexamples

_EQUATIONS = {"mechanical", "thermomechanical", "buckling", "deformation"}
_NO_MESHER = SimpleNamespace(mesh_from_mesher=lambda *_: True, mesh_from_existing=lambda *_: Fem.FemMesh())


def example_names():
    """The static, buckling and thermomechanical ones of this FreeCAD."""
    names = (each.name for each in pkgutil.iter_modules(femexamples.__path__) if each.name != "examplesgui")
    modules = {name: importlib.import_module(f"femexamples.{name}") for name in names}
    found = {
        name: each.get_information() for name, each in modules.items() if hasattr(each, "get_information")
    }
    return [
        name
        for name, about in found.items()
        if about["meshtype"] == "solid" and _EQUATIONS & {*about["equations"]}
    ]


def build_example(name, doc):
    """Returns its analysis."""
    module = importlib.import_module(f"femexamples.{name}")
    tree = _WithoutViews().visit(ast.parse(Path(module.__file__).read_text("utf-8")))
    names = {"__package__": "femexamples", "__name__": module.__name__}
    exec(compile(ast.fix_missing_locations(tree), module.__file__, "exec"), names)  # noqa: S102  FreeCAD's own
    names["generate_mesh"] = _NO_MESHER
    names["setup"](doc)
    (analysis,) = doc.findObjects("Fem::FemAnalysis")
    return analysis


class _WithoutViews(ast.NodeTransformer):
    """Some examples hide an object without asking whether there is a window."""

    def visit_Assign(self, node):
        return ast.Pass() if ".ViewObject." in ast.unparse(node.targets[0]) else node
