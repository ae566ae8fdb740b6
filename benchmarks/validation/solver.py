"""The finite elements against exact solutions."""

from DefeatureWorkbench.engine.estimators.mesh import mesh_error

from ..tables import deviation, markdown
from . import manufactured
from .cases import pipe_case, pressure_drop, solution_of
from .page import plot


def convergence():
    rows = []
    with plot("convergence", "Mean cell size", "Error in the energy norm") as axes:
        for physics, dimension in manufactured.SOLUTIONS:
            solutions = [
                manufactured.solved(physics, dimension, size) for size in manufactured.SIZES[dimension]
            ]
            errors = [manufactured.energy_error(each) for each in solutions]
            axes.loglog(
                list(map(manufactured.mean_size, solutions)), errors, "o-", label=f"{physics}, {dimension}D"
            )
            row = {"Physics": f"{physics}, {dimension}D"}
            row["Rate"] = f"{manufactured.rate(solutions, manufactured.energy_error):.2f}"
            row["`mesh_error` over the error"] = f"{mesh_error(solutions[-1].field) / errors[-1]:.2f}"
            if physics == "stokes":
                row["Rate of the pressure"] = (
                    f"{manufactured.rate(solutions, manufactured.pressure_error):.2f}"
                )
            rows.append(row)
    yield (
        "Manufactured solutions on a disc and a cylinder, on three meshes. "
        "Quadratic cells should give a rate of 2."
    )
    yield markdown(rows)
    yield "![The error against the cell size](images/convergence.png)"
    drop = pressure_drop(solution_of(pipe_case(2, 10)))
    yield (
        "The pressure drop in a round pipe differs from Poiseuille's "
        f"law by {deviation(drop, 8 * 10 / 2**2)}. "
        "`tests/document/test_against_calculix.py` holds displacements and temperatures to 2 % of CalculiX's."
    )
