"""Known solutions on a disc and a cylinder, and how fast the mesh's error falls. λ = μ = k = 1."""

import math

import numpy as np
import Part

from DefeatureWorkbench.engine.fem.element import FINE
from DefeatureWorkbench.model.formula import evaluate

from .cases import UNIT, case_of, disc, solution_of

# For each physics and dimension: the solution, and the source that gives it. The pressure is cos(x + y).
SOLUTIONS = {
    ("heat", 2): (["sin(2*x)*exp(y)"], ["3*sin(2*x)*exp(y)"]),
    ("heat", 3): (["sin(2*x)*cos(y)*exp(z)"], ["4*sin(2*x)*cos(y)*exp(z)"]),
    ("elasticity", 2): (["sin(2*y) + exp(x)", "sin(2*x)"], ["4*sin(2*y) - 3*exp(x)", "4*sin(2*x)"]),
    ("elasticity", 3): (
        ["sin(2*y) + exp(x)", "sin(2*z)", "sin(2*x)"],
        ["4*sin(2*y) - 3*exp(x)", "4*sin(2*z)", "4*sin(2*x)"],
    ),
    ("stokes", 2): (["sin(2*y)", "sin(2*x)"], ["4*sin(2*y) - sin(x+y)", "4*sin(2*x) - sin(x+y)"]),
    ("stokes", 3): (
        ["sin(2*y)", "sin(2*z)", "sin(2*x)"],
        ["4*sin(2*y) - sin(x+y)", "4*sin(2*z) - sin(x+y)", "4*sin(2*x)"],
    ),
}
HELD = {"heat": "temperature", "elasticity": "displacement", "stokes": "velocity"}
SIZES = {2: (0.3, 0.15, 0.075), 3: (0.4, 0.25, 0.16)}


def solved(physics, dimension, size):
    values, source = SOLUTIONS[physics, dimension]
    shape = disc(0, 0, 1) if dimension == 2 else Part.makeCylinder(1, 1)
    case = case_of(
        shape, shape, physics, UNIT, (HELD[physics], "rest", values), source=source, plane="strain"
    )
    return solution_of(case, mesh_size=size)


def energy_error(solution):
    mesh, medium, step = solution.system.mesh, solution.system.medium, 1e-5
    places, weights = mesh.interior(FINE)
    points = solution.loading.frame.to_space(places.points)
    exact = [
        [evaluate(formula, points + shift) - evaluate(formula, points - shift) for shift in step * np.eye(3)]
        for formula in SOLUTIONS[medium.law_type.descriptor.name, mesh.dimension][0]
    ]
    gradients = np.transpose(exact, (2, 0, 1))[:, :, : mesh.dimension] / (2 * step)
    return math.sqrt(
        medium.energy(places.gradients(solution.field.values) - gradients, places.regions, weights)
    )


def pressure_error(solution):
    places, weights = solution.field.system.mesh.interior(FINE)
    gap = places.values(solution.field.pressure) - np.cos(places.points[:, :2].sum(axis=1))
    return math.sqrt(weights @ (gap - np.average(gap, weights=weights)) ** 2)


def mean_size(solution):
    mesh = solution.field.system.mesh
    return (mesh.weights.sum() / len(mesh.cells)) ** (1 / mesh.dimension)


def rate(solutions, error):
    return np.polyfit(*np.log([(mean_size(each), error(each)) for each in solutions]).T, 1)[0]
