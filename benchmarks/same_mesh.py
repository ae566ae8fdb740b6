"""Assembly and solve beside CalculiX, on the very mesh that Defeature made."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import Fem
import FreeCAD
import meshio
import numpy as np

from DefeatureWorkbench.document.members import in_unit, members

from . import parts
from .calculix import mesh_of, nodal_forces, write_deck
from .processes import Run, defeature, measure
from .scale import solving_time
from .tables import Row, cost, deviation, seconds, times

_FROM_VTK = [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]  # FEM's tetrahedra turn the other way


def same_mesh(folder: Path, quick: bool) -> Iterator[Row]:
    """One mesh of the simplified bracket. Defeature's memory includes FreeCAD and the mesher"""
    for size in (12,) if quick else (12, 5.5):
        document, fields = folder / f"bracket-{size}.FCStd", folder / f"bracket-{size}.vtu"
        command = ("estimate", parts.BRACKET, "--criterion", "paper", "--mesh-size", size)
        ours = defeature(*command)
        defeature(*command, "--output", document, "--fields", fields)
        mesh = meshio.read(fields)
        theirs, peak = _calculix(document, mesh, folder)
        yield {
            "Unknowns": f"{3 * len(mesh.points):,}",
            "CalculiX": seconds(theirs.seconds),
            "Defeature": seconds(solving_time(ours)),
            "Speed-up": times(theirs.seconds / solving_time(ours)),
            "CalculiX's memory": cost(theirs)["Memory"],
            "Defeature's memory": cost(ours)["Memory"],
            "Largest displacement against CalculiX": deviation(ours.answer["peak"], peak),
        }


def _calculix(document: Path, mesh: meshio.Mesh, folder: Path) -> tuple[Run, float]:
    """The solver's process alone, and the largest displacement that it finds."""
    doc = FreeCAD.openDocument(str(document))
    analysis = doc.findObjects("Fem::FemAnalysis")[-1]
    mesh_of(analysis).FemMesh = _fem_mesh(mesh)
    tools = write_deck(analysis, str(folder))
    deck = Path(tools.inp_file_name)
    deck.write_text(re.sub(r"\*EL FILE.*\n.*\n", "", deck.read_text()))  # it need not work out stresses
    run = measure(["ccx", "-i", deck.stem], folder, os.environ | {"OMP_NUM_THREADS": str(os.cpu_count())})
    tools.load_results()
    peak = max(vector.Length for vector in members(analysis, "ResultMechanical")[-1].DisplacementVectors)
    # FEM spreads a force over flat facets, so on a face with a round edge some of it is lost.
    (force,) = members(analysis, "ConstraintForce")
    _, axes, forces = zip(*nodal_forces(deck.read_text()), strict=True)
    applied = float(np.linalg.norm(np.bincount(axes, forces))) / in_unit(force.Force, "N")
    FreeCAD.closeDocument(doc.Name)
    return run, peak / applied


def _fem_mesh(mesh: meshio.Mesh) -> Any:
    fem_mesh = Fem.FemMesh()
    for number, point in enumerate(mesh.points.tolist(), 1):
        fem_mesh.addNode(*point, number)
    for cell in (mesh.cells_dict["tetra10"][:, _FROM_VTK] + 1).tolist():
        fem_mesh.addVolume(cell)
    return fem_mesh
