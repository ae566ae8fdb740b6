"""Run an analysis through FreeCAD FEM, with gmsh and CalculiX: the peer, and the tests' oracle.

./run python -m benchmarks.calculix FILE.FCStd MESH_SIZE [--straight]
"""

import json
import re
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import FreeCAD
import numpy as np
from femmesh.gmshtools import GmshTools
from femtools.ccxtools import FemToolsCcx

from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.members import members
from DefeatureWorkbench.document.fem.meshes import add_mesh
from DefeatureWorkbench.document.fem.solvers import set_solver


@dataclass(frozen=True)
class Solution:
    result: Any  # FEM's result object
    deck: str  # CalculiX's input
    timings: dict[str, float]
    frequencies: tuple[float, ...] = ()  # of a frequency analysis, whose `result` is its last mode

    @property
    def points(self) -> np.ndarray:
        nodes = self.result.Mesh.FemMesh.Nodes
        return np.array([tuple(nodes[number]) for number in self.result.NodeNumbers])

    @property
    def values(self) -> np.ndarray:
        """(n, 3) displacements, or (n, 1) temperatures."""
        values = self.result.Temperature or [tuple(vector) for vector in self.result.DisplacementVectors]
        return np.reshape(values, (len(values), -1))

    @property
    def peak(self) -> float:
        """The largest displacement or temperature."""
        return max(self.result.Temperature or self.result.DisplacementLengths)

    @property
    def energy_norm(self) -> float:
        """From the work of the nodal forces, so it holds only if forces are the only loads."""
        displacements = dict(zip(self.result.NodeNumbers, self.result.DisplacementVectors, strict=True))
        work = sum(displacements[node][axis] * force for node, axis, force in nodal_forces(self.deck))
        return float(np.sqrt(work))


def nodal_forces(deck: str) -> list[tuple[int, int, float]]:
    """The node, the axis from 0 and the force of each concentrated load."""
    loads = "".join(re.findall(r"^\*CLOAD.*\n((?:(?!\*\w).*\n)*)", deck, re.MULTILINE))
    found = re.findall(r"^(\d+),(\d),(\S+)$", loads, re.MULTILINE)
    return [(int(node), int(axis) - 1, float(force)) for node, axis, force in found]


def run_calculix(analysis: Any, mesh_size: float | None = None) -> Solution:
    """Mesh and solve. A mesh object and a solver are added only if the analysis lacks them.

    FEM's meshes vary from run to run, and a rare one has a flat cell. So that fault gets a second mesh.
    """
    try:
        return _solved(analysis, mesh_size)
    except RuntimeError as error:
        if "jacobian" not in str(error):
            raise
        return _solved(analysis, mesh_size)


def _solved(analysis: Any, mesh_size: float | None) -> Solution:
    times = [time.perf_counter()]
    compute_mesh(mesh_of(analysis, mesh_size))
    times.append(time.perf_counter())
    with tempfile.TemporaryDirectory() as folder:
        tools = write_deck(analysis, folder)
        times.append(time.perf_counter())
        if tools.ccx_run():
            raise RuntimeError(f"CalculiX: {' '.join(tools.ccx_stdout.partition('*ERROR')[2].split()[:12])}")
        times.append(time.perf_counter())
        tools.load_results()
        times.append(time.perf_counter())
        deck = Path(tools.inp_file_name).read_text()
    timings = dict(zip(("mesh", "write", "solve", "read"), np.diff(times).tolist(), strict=True))
    results = members(analysis, "ResultMechanical")
    return Solution(
        results[-1], deck, timings, tuple(each.EigenmodeFrequency for each in results if each.Eigenmode)
    )


def mesh_of(analysis: Any, mesh_size: float | None = None) -> Any:
    found = members(analysis, "FemMeshGmsh")
    mesh = found[0] if found else add_mesh(analysis, analysis_part(analysis), mesh_size)
    if mesh_size:
        mesh.CharacteristicLengthMax = mesh_size
    return mesh


def write_deck(analysis: Any, folder: str) -> FemToolsCcx:
    if not members(analysis, "Solver"):
        part = analysis_part(analysis)
        set_solver(analysis, read_problem([analysis], part), planar=not part.Shape.Solids)
    tools = FemToolsCcx(analysis, members(analysis, "Solver")[0])
    tools.update_objects()
    tools.setup_working_dir(folder)
    if message := tools.check_prerequisites():
        raise RuntimeError(f"The analysis is not ready: {message}")
    tools.write_inp_file()
    return tools


def compute_mesh(mesh: Any) -> None:
    message = GmshTools(mesh).create_mesh()
    if not mesh.FemMesh.NodeCount:
        raise RuntimeError(f"gmsh: {message}")


def main(path: str, mesh_size: str, *flags: str) -> None:
    (analysis,) = FreeCAD.openDocument(path).findObjects("Fem::FemAnalysis")
    mesh = mesh_of(analysis)
    mesh.HighOrderOptimize, mesh.CoherenceMesh = "None", True  # FEM's defaults; the first is its quickest
    mesh.SecondOrderLinear = "--straight" in flags
    solution = run_calculix(analysis, float(mesh_size))
    figures = {"energy_norm": solution.energy_norm, "peak": solution.peak, "timings": solution.timings}
    figures |= {"frequencies": solution.frequencies}
    print(json.dumps(figures | {"unknowns": 3 * solution.result.Mesh.FemMesh.NodeCount}))


if __name__ == "__main__":
    main(*sys.argv[1:])
