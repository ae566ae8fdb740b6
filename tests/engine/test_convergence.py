import pytest

from benchmarks.validation import manufactured
from benchmarks.validation.cases import pipe_case, pressure_drop, solution_of
from DefeatureWorkbench.engine.estimators.mesh import mesh_error


@pytest.mark.parametrize(("physics", "dimension"), manufactured.SOLUTIONS)
def test_the_error_falls_with_the_square_of_the_mesh_size(physics, dimension):
    solutions = [manufactured.solved(physics, dimension, size) for size in manufactured.SIZES[dimension]]
    assert manufactured.rate(solutions, manufactured.energy_error) == pytest.approx(2, abs=0.25)
    if physics == "stokes":
        assert manufactured.rate(solutions, manufactured.pressure_error) > 1.75
    for solution in solutions:
        # Averaging sees only the part of the error that jumps between cells: about half of it or more.
        assert 0.4 < mesh_error(solution.field) / manufactured.energy_error(solution) < 1.2


def test_a_pipe_follows_poiseuille():
    radius, length = 2, 10
    assert pressure_drop(solution_of(pipe_case(radius, length))) == pytest.approx(
        8 * length / radius**2, rel=0.01
    )
