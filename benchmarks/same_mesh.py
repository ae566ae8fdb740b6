"""Assembly and solve beside CalculiX, on the very mesh that Defeature made."""

import os
import re
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import Fem
import FreeCAD
import meshio
import numpy as np

from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.engine.analyses.static import TOLERANCE
from DefeatureWorkbench.launch.interpreter import environment

from . import parts
from .calculix import mesh_of, nodal_forces, write_deck
from .processes import Run, defeature, fastest, measure, succeeded
from .scale import solving_time
from .tables import Row, cost, deviation, seconds, times

_FROM_VTK = [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]  # FEM's tetrahedra turn the other way


def same_mesh(folder: Path, quick: bool) -> Iterator[Row]:
    """One mesh of the simplified bracket. Memory is that of a process that only assembles and solves"""
    for size in (12,) if quick else (12, 5.5):
        document, fields = folder / f"bracket-{size}.FCStd", folder / f"bracket-{size}.vtu"
        command = ("estimate", parts.BRACKET, "--criterion", "paper", "--mesh-size", size)
        whole = succeeded(fastest({"ours": partial(defeature, *command)}, solving_time)["ours"])
        defeature(*command, "--output", document, "--fields", fields)
        mesh = meshio.read(fields)
        theirs, peak, deck = _calculix(document, mesh, folder)
        ours = _solved_alone(mesh, deck, folder)
        yield {
            "Unknowns": f"{3 * len(mesh.points):,}",
            "CalculiX": seconds(theirs.seconds),
            "Defeature": seconds(solving_time(whole)),
            "Speed-up": times(theirs.seconds / solving_time(whole)),
            "CalculiX's memory": cost(theirs)["Memory"],
            "Defeature's memory": cost(ours)["Memory"],
            "With FreeCAD and the mesher": cost(whole)["Memory"],
            "Largest displacement against CalculiX": deviation(ours.answer["peak"], peak),
        }


def _calculix(document: Path, mesh: meshio.Mesh, folder: Path) -> tuple[Run, float, str]:
    """The solver's process alone, the largest displacement that it finds, and its input."""
    doc = FreeCAD.openDocument(str(document))
    analysis = doc.findObjects("Fem::FemAnalysis")[-1]
    mesh_of(analysis).FemMesh = _fem_mesh(mesh)
    tools = write_deck(analysis, str(folder))
    deck = Path(tools.inp_file_name)
    deck.write_text(re.sub(r"\*EL FILE.*\n.*\n", "", deck.read_text()))  # it need not work out stresses
    all_cores = os.environ | {"OMP_NUM_THREADS": str(os.cpu_count())}
    run = succeeded(fastest({"ccx": partial(measure, ["ccx", "-i", deck.stem], folder, all_cores)})["ccx"])
    tools.load_results()
    peak = max(vector.Length for vector in members(analysis, "ResultMechanical")[-1].DisplacementVectors)
    FreeCAD.closeDocument(doc.Name)
    return run, peak, deck.read_text()


def _solved_alone(mesh: meshio.Mesh, deck: str, folder: Path) -> Run:
    """With the material and the nodal forces that CalculiX was given."""
    load = np.zeros_like(mesh.points)
    for node, axis, force in nodal_forces(deck):
        load[node - 1, axis] += force
    young, poisson = map(float, deck.partition("*ELASTIC\n")[2].partition("\n")[0].split(","))
    np.savez(
        folder / "mesh.npz",
        points=mesh.points,
        cells=mesh.cells_dict["tetra10"],
        fixed=mesh.point_data["displacement"] == 0,
        load=load,
        young=young,
        poisson=poisson,
        tolerance=TOLERANCE,
    )
    command = [sys.executable, "-m", "benchmarks.solve_alone", str(folder / "mesh.npz")]
    return measure(command, env=environment(sys.executable))


def _fem_mesh(mesh: meshio.Mesh) -> Any:
    fem_mesh = Fem.FemMesh()
    for number, point in enumerate(mesh.points.tolist(), 1):
        fem_mesh.addNode(*point, number)
    for cell in (mesh.cells_dict["tetra10"][:, _FROM_VTK] + 1).tolist():
        fem_mesh.addVolume(cell)
    return fem_mesh
