"""Assembles and solves a stored mesh. Like CalculiX's, this process does nothing else.

./run python -m benchmarks.solve_alone FILE.npz
"""

import json
import sys

import numpy as np

from DefeatureWorkbench.engine.fem.constraints import Constraints
from DefeatureWorkbench.engine.fem.mesh import Mesh
from DefeatureWorkbench.engine.fem.robin import Robin
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.physics.medium import Medium
from DefeatureWorkbench.model.problem import Material, Problem


def main() -> None:
    given, no_facets = np.load(sys.argv[1]), np.zeros(0, dtype=int)
    material = Material("given", young=float(given["young"]), poisson=float(given["poisson"]))
    regions = np.zeros(len(given["cells"]), dtype=int)
    mesh = Mesh(given["points"], given["cells"], regions, no_facets, no_facets, no_facets)
    system = System(mesh, Medium.of(Problem("elasticity", material, ()), 3))
    solve = system.solve_under(Constraints(given["fixed"], system.zeros()), Robin())
    values, _ = solve(given["load"], system.zeros(), float(given["tolerance"]))
    print(json.dumps({"peak": np.linalg.norm(values, axis=1).max()}))


if __name__ == "__main__":
    main()
