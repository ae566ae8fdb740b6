"""The finite elements against exact solutions."""

from DefeatureWorkbench.engine.estimators.mesh import mesh_error

from ..tables import deviation
from . import manufactured
from .cases import pipe_case, pressure_drop, solution_of
from .page import plot, span


def convergence():
    rates, indicated, pressures = [], [], []
    with plot("convergence", "Mean cell size", "Error in the energy norm") as axes:
        for physics, dimension in manufactured.SOLUTIONS:
            solutions = [
                manufactured.solved(physics, dimension, size) for size in manufactured.SIZES[dimension]
            ]
            errors = [manufactured.energy_error(each) for each in solutions]
            axes.loglog(
                list(map(manufactured.mean_size, solutions)), errors, "o-", label=f"{physics}, {dimension}D"
            )
            rates.append(manufactured.rate(solutions, manufactured.energy_error))
            indicated.append(mesh_error(solutions[-1].field) / errors[-1])
            if physics == "stokes":
                pressures.append(manufactured.rate(solutions, manufactured.pressure_error))
    drop = pressure_drop(solution_of(pipe_case(2, 10)))
    yield (
        "Manufactured solutions of heat, elasticity and Stokes flow, on a disc and a cylinder, "
        f"[converge](images/convergence.png) at rates of {span(rates)}, and the pressure at "
        f"{span(pressures)}. Quadratic cells should give 2. `mesh_error` is {span(indicated)} of the error. "
        "The pressure drop in a round pipe differs from Poiseuille's law by "
        f"{deviation(drop, 8 * 10 / 2**2)}."
    )
