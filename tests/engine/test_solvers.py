from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import Part
import psutil
import pytest
from scipy import sparse

from benchmarks.validation.cases import STEEL, case_of, pipe_case, solution_of
from DefeatureWorkbench.engine.solvers import cholesky, definite, multilevel, product
from DefeatureWorkbench.engine.solvers.direct import factorise
from DefeatureWorkbench.model.errors import ComputationError


def bent(length, width, thickness, poisson=0.3):
    beam = Part.makeBox(length, width, thickness)
    loads = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (0, 0, 1))
    return case_of(beam, beam, "elasticity", replace(STEEL, poisson=poisson), *loads)


def iterations(solution):
    return solution.system.solver(solution.equations.constraints, solution.equations.robin).iterations


def imbalance(solution):
    """The largest force that the solution leaves on a free node, over the largest load."""
    equations = solution.equations
    left = equations.constraints.free(solution.load - equations.forces(solution.field.values))
    return np.abs(left).max() / np.abs(solution.load).max()


def test_flow_needs_no_more_iterations_on_a_finer_mesh():
    coarse, fine = (solution_of(pipe_case(2, 8), mesh_size=size) for size in (0.75, 0.35))
    assert fine.field.system.unknowns > 6 * coarse.field.system.unknowns
    assert 20 < iterations(fine) < 1.25 * iterations(coarse)


def test_the_multilevel_cycle_gives_the_exact_coarse_solve_s_answer(monkeypatch):
    exact = solution_of(bent(60, 20, 20), mesh_size=3)
    monkeypatch.setattr(multilevel, "LARGEST_EXACT", 300)
    monkeypatch.setattr(multilevel, "SHEET", 0)
    cycled = solution_of(bent(60, 20, 20), mesh_size=3)
    assert cycled.energy_norm == pytest.approx(exact.energy_norm, rel=1e-6)
    assert iterations(exact) < iterations(cycled) < 3 * iterations(exact)


def test_more_levels_need_hardly_more_iterations(monkeypatch):
    monkeypatch.setattr(multilevel, "LARGEST_EXACT", 100)
    monkeypatch.setattr(multilevel, "SHEET", 0)
    coarse, fine = (solution_of(bent(60, 30, 30), mesh_size=size) for size in (5, 2.2))
    assert fine.field.system.unknowns > 8 * coarse.field.system.unknowns
    assert iterations(fine) < min(1.25 * iterations(coarse), 40)


def test_slivers_along_a_tiny_step_cost_few_iterations(monkeypatch):
    stepped = Part.makeBox(60, 20, 20).fuse(Part.makeBox(30, 20, 20.002)).removeSplitter()
    loads = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (0, 0, 1))
    case = case_of(stepped, stepped, "elasticity", STEEL, *loads)
    plain, together = solution_of(bent(60, 20, 20), mesh_size=3), solution_of(case, mesh_size=3)
    monkeypatch.setattr(multilevel, "FEW", 0)
    apart = solution_of(case, mesh_size=3)
    assert together.energy_norm == pytest.approx(apart.energy_norm, rel=1e-4)
    assert iterations(together) < 1.5 * iterations(plain) < iterations(apart) / 2


def test_a_thin_wall_bends_as_a_beam_does():
    length, width, thickness = 200, 20, 0.4
    solution = solution_of(bent(length, width, thickness, poisson=0), mesh_size=5)
    assert solution.field.largest == pytest.approx(
        4 * length**3 / (STEEL.young * width * thickness**3), rel=0.01
    )


def test_a_foil_is_factorised_early_and_bends_as_a_beam_does(monkeypatch):
    counts, iterate = [], definite.DefiniteSolver._iterated

    def counted(solver, *arguments):
        found = iterate(solver, *arguments)
        counts.append(solver.iterations)
        return found

    monkeypatch.setattr(definite.DefiniteSolver, "_iterated", counted)
    solution = solution_of(bent(200, 50, 0.15, poisson=0), mesh_size=5)
    assert max(counts) < 100
    assert solution.field.largest == pytest.approx(4 * 200**3 / (STEEL.young * 50 * 0.15**3), rel=0.003)


def test_a_foil_that_rounding_spoils_gives_no_number():
    with pytest.raises(ComputationError, match="too thin"):
        solution_of(bent(200, 50, 0.04, poisson=0), mesh_size=5)


def test_rubber_does_not_stall():
    solution = solution_of(bent(60, 20, 20, poisson=0.49), mesh_size=4)
    assert iterations(solution) < 300
    assert solution.work(0) == pytest.approx(solution.energy_norm**2, rel=1e-6)


def test_a_solve_that_stalls_falls_back_on_a_factorisation(monkeypatch):
    monkeypatch.setattr(definite.DefiniteSolver, "_patience", lambda self, unknowns: 3)
    assert imbalance(solution_of(bent(60, 20, 20), mesh_size=6)) < 1e-8


def test_a_solve_that_cannot_converge_gives_no_number(monkeypatch):
    monkeypatch.setattr(definite, "LARGEST_DIRECT", 0)
    monkeypatch.setattr(definite, "MOST_ITERATIONS", 3)
    with pytest.raises(ComputationError, match="did not converge"):
        solution_of(bent(60, 20, 20), mesh_size=6)


def test_factors_made_in_other_threads_are_freed():
    line = sparse.diags([-1, 2.1, -1], [-1, 0, 1], (120, 120))
    matrix, sizes = sparse.kronsum(line, line), []
    with ThreadPoolExecutor(1) as pool:
        for _ in range(30):
            pool.submit(factorise, matrix, is_definite=False).result()
            sizes.append(psutil.Process().memory_info().rss)
    assert sizes[-1] - sizes[9] < 40e6  # each factorisation takes 6 MB


def test_a_product_in_halves_is_the_product(monkeypatch):
    monkeypatch.setattr(product, "SMALLEST_SHARED", 0)
    matrix, vector = sparse.random(90, 90, 0.1, random_state=0).tobsr((3, 3)), np.arange(90.0)
    assert product.product(matrix)(vector) == pytest.approx(matrix @ vector)


@pytest.mark.parametrize("has_cholmod", [True, False])
@pytest.mark.parametrize("middle", [2.1, 1.3], ids=["definite", "not definite"])
def test_either_library_inverts(monkeypatch, has_cholmod, middle):
    monkeypatch.setattr(cholesky, "cholmod", pytest.importorskip("sksparse.cholmod") if has_cholmod else None)
    line, load = sparse.diags([-1, middle, -1], [-1, 0, 1], (60, 60)), np.arange(3600.0)
    matrix = sparse.kronsum(line, line).tocsc()
    assert matrix @ factorise(matrix).apply(load) == pytest.approx(load, abs=1e-3)
    assert (cholesky.cholesky(matrix) is not None) == (has_cholmod and middle > 2)
