"""Run an analysis through FreeCAD FEM, with gmsh and CalculiX: the peer, and the tests' oracle."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from DefeatureWorkbench.document import handoff
from DefeatureWorkbench.document.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.members import members


@dataclass(frozen=True)
class Solution:
    points: np.ndarray
    values: np.ndarray  # (n, 3) displacements, or (n, 1) temperatures
    timings: dict[str, float]

    @property
    def peak(self) -> float:
        """The largest displacement or temperature."""
        return float(np.linalg.norm(self.values, axis=1).max())


def run_calculix(analysis: Any, mesh_size: float | None = None) -> Solution:
    """Mesh and solve. A mesh object and a solver are added only if the analysis lacks them."""
    from femtools.ccxtools import FemToolsCcx

    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        tools = FemToolsCcx(analysis, prepare(analysis, mesh_size))
        meshed = time.perf_counter()
        write_input(tools, folder)
        written = time.perf_counter()
        if tools.ccx_run():
            raise RuntimeError(f"CalculiX failed: {tools.ccx_stdout[-2000:]}")
        solved = time.perf_counter()
        tools.load_results()
    result = members(analysis, "ResultMechanical")[-1]
    nodes = result.Mesh.FemMesh.Nodes
    points = np.array([tuple(nodes[number]) for number in result.NodeNumbers])
    values = result.Temperature or [tuple(vector) for vector in result.DisplacementVectors]
    times = np.diff([start, meshed, written, solved, time.perf_counter()]).tolist()
    timings = dict(zip(("mesh", "write", "solve", "read"), times, strict=True))
    return Solution(points, np.reshape(values, (len(points), -1)), timings)


def prepare(analysis: Any, mesh_size: float | None) -> Any:
    """Compute the mesh, and return the solver."""
    from femmesh.gmshtools import GmshTools

    part = analysis_part(analysis)
    if not members(analysis, "Solver"):
        handoff.add_solver(analysis, read_problem([analysis], part), planar=not part.Shape.Solids)
    mesh = next(iter(members(analysis, "FemMeshGmsh")), None) or handoff.add_mesh(analysis, part, mesh_size)
    if mesh_size:
        mesh.CharacteristicLengthMax = mesh_size
    message = GmshTools(mesh).create_mesh()
    if not mesh.FemMesh.NodeCount:
        raise RuntimeError(f"gmsh failed: {message}")
    return members(analysis, "Solver")[0]


def write_input(tools: Any, folder: str) -> Path:
    tools.update_objects()
    tools.setup_working_dir(folder)
    if message := tools.check_prerequisites():
        raise RuntimeError(f"The analysis is not ready: {message}")
    tools.write_inp_file()
    return Path(tools.inp_file_name)
