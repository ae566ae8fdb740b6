"""The two pieces of numerics that are written by hand, against the libraries that could stand in."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import pyamg
import skfem
from scipy import sparse

from DefeatureWorkbench.engine.analyses.solution import Solution
from DefeatureWorkbench.engine.analyses.static import TOLERANCE
from DefeatureWorkbench.engine.arrays import Floats, Mask
from DefeatureWorkbench.engine.fem import assembly
from DefeatureWorkbench.engine.fem.constraints import Constraints
from DefeatureWorkbench.engine.fem.element import EXACT_FOR_STIFFNESS
from DefeatureWorkbench.engine.fem.mesh import Mesh
from DefeatureWorkbench.engine.fem.null_space import NullSpace
from DefeatureWorkbench.engine.fem.robin import Robin
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.physics.elasticity import Elasticity
from DefeatureWorkbench.engine.physics.heat import Heat
from DefeatureWorkbench.engine.physics.medium import Medium
from DefeatureWorkbench.engine.solvers import definite, multilevel
from DefeatureWorkbench.engine.solvers.direct import Inverse, restrict

from . import processes
from .tables import Row, seconds, times
from .validation.cases import reference_case, solution_of

LAWS = {"elasticity": Elasticity(3, mu=80_770, lam=121_150, plane_stress=False), "heat": Heat(3, 50)}
# The fastest settings that were tried, among smoothers, energy minimisation and improved modes.
AGGREGATION = {"max_coarse": 500, "coarse_solver": "splu", "improve_candidates": None}


def forms(folder: Path, quick: bool) -> Iterator[Row]:
    """The stiffness of the simplified bracket by its scikit-fem form, and by the kernel"""
    for size in (24,) if quick else (24, 12):
        mesh = _bracket(size).system.mesh
        theirs = skfem.MeshTet2(mesh.points.T, mesh.cells.T)
        for name, law in LAWS.items():
            element = mesh.element.basis if law.is_scalar else skfem.ElementVector(mesh.element.basis)
            basis = skfem.Basis(theirs, element, intorder=EXACT_FOR_STIFFNESS)
            by_form, _ = _fastest(partial(law.form().assemble, basis))
            by_kernel, _ = _fastest(partial(assembly.stiffness, mesh, [law.moduli]))
            yield {
                "Physics": name,
                "Unknowns": f"{basis.N:,}",
                "Form": f"{1000 * by_form:.0f} ms",
                "Kernel": f"{1000 * by_kernel:.0f} ms",
                "Speed-up": times(by_form / by_kernel),
            }


def multigrid(folder: Path, quick: bool) -> Iterator[Row]:
    """Conjugate gradients on the simplified bracket, with each preconditioner's set-up counted"""
    for size in (12,) if quick else (5.5, 3.6):
        solution = _bracket(size)
        for name, law in LAWS.items():
            system, c = System(solution.system.mesh, Medium((law,))), law.components
            held = Constraints(solution.equations.constraints.fixed[:, :c], system.zeros())
            solve = partial(
                _solved,
                system,
                held,
                np.linalg.norm(solution.load, axis=1)[:, None] if c == 1 else solution.load,
            )
            ours, (count, work) = _fastest(solve)
            row = {
                "Physics": name,
                "Unknowns": f"{system.unknowns:,}",
                "Ours": f"{seconds(ours)}, {count} steps",
            }
            for title, stand_in in {
                "PyAMG on the linear cells": mock.patch.object(multilevel, "_cycle", _pyamg),
                "PyAMG alone": mock.patch.object(definite, "two_level", partial(_pyamg_alone, system.mesh)),
            }.items():
                with stand_in:
                    theirs, (count, their_work) = _fastest(solve)
                assert abs(their_work / work - 1) < 1e-4
                row[title] = f"{times(theirs / ours)} the time, {count} steps"
            yield row


def _bracket(size: float) -> Solution:
    return solution_of(reference_case("bracket"), mesh_size=size)


def _solved(system: System, held: Constraints, load: Floats) -> tuple[int, float]:
    """The iterations of a new solver that cycles however small the mesh is, and the load's work."""
    with mock.patch.object(multilevel.Coarse, "is_cheap", lambda coarse: False):
        solver = system._new_solver(held, Robin())
    solver._patience = lambda unknowns: definite.MOST_ITERATIONS
    values, _ = solver.solve(load, system.zeros(), TOLERANCE)
    return solver.iterations, float(np.vdot(load, values))


def _pyamg(matrix: sparse.bsr_matrix, modes: Floats) -> Inverse:
    """A cycle of its smoothed aggregation, with the same fields without energy that ours gets."""
    diagonal = matrix.diagonal()
    whole = (matrix + sparse.diags((diagonal == 0) * diagonal.mean())).tobsr(matrix.blocksize)
    whole = whole.tocsr() if matrix.blocksize == (1, 1) else whole
    levels = pyamg.smoothed_aggregation_solver(whole, modes.reshape(len(diagonal), -1), **AGGREGATION)
    return Inverse(levels.aspreconditioner().matvec, 0)


def _pyamg_alone(mesh: Mesh, matrix: sparse.bsr_matrix, free: Mask, *_: object, **__: object) -> Inverse:
    modes = NullSpace.around(mesh.points, free.shape[1]).at(mesh.points) * free[:, :, None]
    cycle = _pyamg(restrict(matrix, free.ravel()).tobsr(matrix.blocksize), modes)
    return Inverse(lambda residual: free.ravel() * cycle.apply(residual), 0)


def _fastest(work: Callable[[], Any]) -> tuple[float, Any]:
    """The shortest time of several runs, and what they give."""
    spans = []
    for _ in range(processes.ROUNDS):
        start = time.perf_counter()
        found = work()
        spans.append(time.perf_counter() - start)
    return min(spans), found
