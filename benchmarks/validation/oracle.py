"""CalculiX on a fine mesh of a full part: the truth for its displacement and its highest stress.

FEM's own meshes will not do. With curved cells CalculiX rejects most real parts, straight ones are up to a
tenth too stiff, and no even mesh that fits in memory resolves a sharp corner.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from feminout.importCcxDatResults import readResult
from feminout.importCcxFrdResults import read_frd_result
from scipy.spatial import cKDTree

from DefeatureWorkbench.engine.analyses.modal import solve_modal
from DefeatureWorkbench.engine.analyses.static import solve_static
from DefeatureWorkbench.engine.estimators.mesh import cell_errors
from DefeatureWorkbench.engine.estimators.modes.grading import graded
from DefeatureWorkbench.engine.estimators.refining import worst_cells
from DefeatureWorkbench.engine.estimators.stress.walls import singular_nodes
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.meshing.mesher import mesh_domain
from DefeatureWorkbench.engine.meshing.sizing import Refinement, Sizing

UNKNOWNS = 210_000  # of a mesh that is refined no further
WORST = 0.4  # of the squared error in the energy norm: the cells that hold it are halved in each pass
SEARCHED = 300  # of the highest singular nodes, about which a ball is tried
GAUSS = 0.1381966 + 0.4472136 * np.eye(4)  # CalculiX's points in a cell, by their weights on its corners
ENOUGH = 150  # points of the quadrature in a ball


class Oracle:
    """The first load case of a plan, on a mesh that is also fine where our stress answer lies."""

    def __init__(self, plan, answer):
        loading, place, is_averaged = (
            plan.analysis.loadings[0],
            np.array(answer.at),
            bool(answer.averaged_over),
        )
        self._place, self._is_averaged = place, is_averaged
        self._length = answer.averaged_over or plan.averaging_length
        # A smooth peak needs the true shape in its cells. The mean at a corner needs only many of them.
        sizing = Sizing(
            plan.mesh_size, () if is_averaged else (Refinement(place[None], plan.mesh_size / 12),)
        )
        domain = plan.layout.build(plan.features, plan.classes)
        system = System(mesh_domain(domain, plan.frame, sizing).mesh()[0], loading.medium)
        while (coarse := _is_coarse(system.mesh, place, self._length)).any():
            system = system.bisected(coarse.astype(int))
        solution = solve_static(system, loading, ())
        del system
        while solution.system.unknowns < UNKNOWNS:
            cuts = np.zeros(len(solution.system.mesh.cells), dtype=int)
            cuts[worst_cells(cell_errors(solution.field), WORST)] = 2
            solution = solve_static(solution.system.bisected(cuts), loading, ())
        self.mesh, self.unknowns = solution.system.mesh, solution.system.unknowns
        self._corners = cKDTree(self.mesh.points[singular_nodes(solution.system, loading)])
        fixed = solution.equations.constraints.fixed.all(axis=1)
        deck = _deck(self.mesh, fixed, plan.material, "*STATIC", _static_step(solution.load))
        del solution
        self._displacements, self._nodal, self._inner = _solved(deck)

    @property
    def displacement(self):
        return float(np.linalg.norm(self._displacements, axis=1).max())

    @property
    def stress(self):
        """The highest at that place, or the highest mean about any corner if that is more."""
        place, is_averaged = self._place, self._is_averaged
        points = (GAUSS @ self.mesh.points[_cells(self.mesh)[:, :4]]).reshape(-1, 3)
        weights, nodal = self.mesh.weights.sum(axis=1).repeat(4), self._nodal

        def mean(centre):
            inside = ((points - centre) ** 2).sum(axis=1) < self._length**2 / 4
            return np.average(self._inner[inside], weights=weights[inside]) if inside.sum() >= ENOUGH else 0

        near = np.linalg.norm(self.mesh.points - place, axis=1) < self._length / 2
        near &= self._corners.query(self.mesh.points)[0] >= self._length
        corners = np.flatnonzero(self._corners.query(self.mesh.points)[0] == 0)
        elsewhere = max(
            map(mean, self.mesh.points[corners[np.argsort(-nodal[corners])[:SEARCHED]]]), default=0
        )
        return float(max(mean(place) if is_averaged else nodal[near].max(initial=0), elsewhere))


def _is_coarse(mesh, place, length):
    distances = np.linalg.norm(mesh.points[mesh.corners].mean(axis=1) - place, axis=1)
    return mesh.mean_edges > length / 6 + 0.7 * np.maximum(distances - length / 2, 0)


def _cells(mesh):
    """CalculiX wants them all right-handed."""
    corners = mesh.points[mesh.corners]
    is_mirrored = np.linalg.det(corners[:, 1:] - corners[:, :1]) < 0
    return np.where(is_mirrored[:, None], mesh.cells[:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]], mesh.cells)


def _deck(mesh, fixed, material, procedure, lines=()):
    return "\n".join(
        [
            "*NODE",
            *(f"{node},{x:.12g},{y:.12g},{z:.12g}" for node, (x, y, z) in enumerate(mesh.points, 1)),
            "*ELEMENT,TYPE=C3D10,ELSET=PART",
            *(",".join(map(str, [cell, *nodes])) for cell, nodes in enumerate(1 + _cells(mesh), 1)),
            f"*MATERIAL,NAME=ONE\n*ELASTIC\n{material.young:f},{material.poisson}",
            f"*DENSITY\n{material.density or 1:.6e}",
            f"*SOLID SECTION,ELSET=PART,MATERIAL=ONE\n*STEP\n{procedure}\n*BOUNDARY",
            *(f"{node + 1},1,3" for node in np.flatnonzero(fixed)),
            *lines,
            "*END STEP\n",
        ]
    )


def _static_step(load):
    yield "*CLOAD"
    yield from (f"{node + 1},{axis + 1},{load[node, axis]:.9e}" for node, axis in np.argwhere(load))
    yield "*NODE FILE\nU\n*EL FILE\nS\n*EL PRINT,ELSET=PART\nS"


def graded_frequencies(plan, count):
    """CalculiX's for the full part, on a mesh that is fine where the modes' errors are; and its nodes."""
    (loading,), domain = plan.analysis.loadings, plan.layout.build(plan.features, plan.classes)
    system = System(mesh_domain(domain, plan.frame, Sizing(plan.mesh_size)).mesh()[0], loading.medium)
    modes = graded(solve_modal(system, loading, count), allowed=0.002).modes
    mesh, fixed = modes.system.mesh, modes.equations.constraints.fixed.all(axis=1)
    with _run(_deck(mesh, fixed, plan.material, f"*FREQUENCY\n{count}")) as folder:
        return [each["frequency"] for each in readResult(str(folder / "part.dat"))], len(mesh.points)


@contextlib.contextmanager
def _run(deck):
    """Gives the folder in which CalculiX has solved it."""
    program = shutil.which("ccx", path=os.pathsep.join([str(Path(sys.prefix, "bin")), os.environ["PATH"]]))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.inp").write_text(deck)
        done = subprocess.run([program, "part"], cwd=folder, capture_output=True, text=True)
        if done.returncode or "*ERROR" in done.stdout:
            raise RuntimeError(f"CalculiX: {' '.join(done.stdout.partition('*ERROR')[2].split()[:5])}")
        yield Path(folder)


def _solved(deck):
    """The displacements (n, 3) and von Mises' stresses at the nodes, and those at each cell's four points."""
    with _run(deck) as folder:
        (step,) = read_frd_result(str(Path(folder, "part.frd")))["Results"]
        inner = np.loadtxt(Path(folder, "part.dat").read_text().partition("stresses")[2].splitlines()[1:])[
            :, 2:
        ]
    moved, nodal = (
        np.array([tuple(own) for _, own in sorted(step[name].items())]) for name in ("disp", "stress")
    )
    return moved, _von_mises(nodal), _von_mises(inner)


def _von_mises(stresses):
    normal, shear = stresses[:, :3], stresses[:, 3:]
    return np.sqrt(((normal - np.roll(normal, 1, axis=1)) ** 2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1))
