"""Assembles and solves a stored mesh. Like CalculiX's, this process does nothing else.

./run python -m benchmarks.solve_alone FILE.npz
"""

import json
import sys

import numpy as np

from DefeatureWorkbench.engine.equations import Equations
from DefeatureWorkbench.engine.fem.mesh import Mesh
from DefeatureWorkbench.engine.physics import physics_of
from DefeatureWorkbench.model.problem import Material, Problem


def main() -> None:
    given, no_facets = np.load(sys.argv[1]), np.zeros(0, dtype=int)
    material = Material("given", young=float(given["young"]), poisson=float(given["poisson"]))
    mesh = Mesh(given["points"], given["cells"], no_facets, no_facets, no_facets)
    equations = Equations(mesh, physics_of(Problem("elasticity", material, ()), 3))
    solve = equations.solver(given["fixed"], film=np.zeros(0))
    values, _ = solve(given["load"], equations.zeros(), float(given["tolerance"]))
    print(json.dumps({"peak": np.linalg.norm(values, axis=1).max()}))


if __name__ == "__main__":
    main()
