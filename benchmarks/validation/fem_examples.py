"""FreeCAD FEM's own examples on solids, beside CalculiX on their full parts.

./run python -m benchmarks.validation.fem_examples [NAME…] prints the rows of some or all of them.
It imports nothing of the engine, so it also runs in FreeCAD 1.1, which has more examples.
"""

import sys

import FreeCAD
import numpy as np

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.fem.versions import VERSION
from DefeatureWorkbench.model.errors import InputError
from tests.document.fem_examples import build_example, example_names

from ..calculix import mesh_of, run_calculix
from ..tables import markdown
from .page import figure, log

CLOSE = 2  # %
CELLS = 12_000  # about so many of second order, before the curved faces add theirs
MESH_SIZES = {}  # in mm, where that is too coarse
# The rigid motion that an example's supports leave free, at some points. CalculiX adds any amount of it.
FREE_MOTIONS = {
    "ccx_disc_cyclic_symm_centrif": lambda points: np.cross((0, 0, 1), points),
    "constraint_tie": lambda points: np.cross((0, 1, 0), points - (0, 0, 1005)),
    "constraint_transform_beam_hinged": lambda points: np.broadcast_to((0.0, 1.0, 0.0), points.shape),
}


def fem_examples():
    rows = _all_rows(example_names())
    log(_shown(rows))
    close = [row for row in rows if abs(row.get("Difference", np.inf)) <= CLOSE]
    yield (
        f"Each static, buckling and thermomechanical example on solids of FreeCAD {VERSION[0]}.{VERSION[1]} "
        "is adapted with the default settings, and with `--as-linear` where it needs that. CalculiX solves "
        "the full part on a mesh of second order, or its preload in buckling. A rigid motion that the "
        f"supports leave free is taken out. Of the {len(rows)} largest displacements and temperatures, "
        f"{len(close)} are within {CLOSE} % of CalculiX's. The others follow. Where a contact closes or the "
        "material yields, the difference is what the stand-in leaves out."
    )
    yield markdown(_shown(row for row in rows if row not in close))


def _shown(rows):
    return [
        {title: f"{cell:+.1f} %" if title == "Difference" else cell for title, cell in row.items()}
        for row in rows
    ]


def _all_rows(names):
    rows = []
    for name in names:
        doc = FreeCAD.newDocument()
        rows += _rows(name, build_example(name, doc))
        FreeCAD.closeDocument(doc.Name)
    return rows


def _rows(name, analysis):
    part = analysis_part(analysis)
    as_linear = bool(read_problem([analysis], part, as_linear=True).as_linear)
    row = {"Example": f"`{name}`", "As linear": "yes" * as_linear}
    try:
        answers = dw.Study.create(part, analysis, as_linear=as_linear).adapt().answers
    except InputError as error:
        return [row | {"Largest": f"Refused: {error}"}]
    nodes, theirs = _by_calculix(name, analysis)
    rows = [
        row
        | {
            "Largest": f"{answer}, {answers[answer].unit}",
            "Defeature": figure(ours := answers[answer].value),
            "CalculiX": figure(theirs.get(answer)),
        }
        | ({"Difference": 100 * (ours / theirs[answer] - 1), "Nodes": nodes} if theirs else {})
        for answer in ("displacement", "temperature")
        if answer in answers
    ]
    print(*rows, sep="\n", file=sys.stderr)
    return rows


def _by_calculix(name, analysis):
    """The mesh's nodes, and the largest values. There are none for an example that is only for Elmer."""
    solvers = members(analysis, "SolverCcxTools", "SolverCalculiX")
    if not solvers:
        return 0, {}
    if solvers[0].AnalysisType == "buckling":
        solvers[0].AnalysisType = "static"
    mesh = mesh_of(analysis)
    mesh.ElementOrder, mesh.SecondOrderLinear, mesh.HighOrderOptimize = "2nd", False, "Optimization"
    mesh.CharacteristicLengthMin, mesh.MeshSizeFromCurvature = 0, 16
    solution = run_calculix(
        analysis, MESH_SIZES.get(name) or (8 * mesh.Shape.Shape.Volume / CELLS) ** (1 / 3)
    )
    shifts = np.array([tuple(each) for each in solution.result.DisplacementVectors])
    if name in FREE_MOTIONS:
        free = FREE_MOTIONS[name](solution.points)
        shifts -= free * np.sum(free * shifts) / np.sum(free * free)
    largest = {
        "displacement": np.linalg.norm(shifts, axis=1).max(),
        "temperature": max(solution.result.Temperature, default=0),
    }
    return mesh.FemMesh.NodeCount, largest


if __name__ == "__main__":
    print(markdown(_shown(_all_rows(sys.argv[1:] or example_names()))))
