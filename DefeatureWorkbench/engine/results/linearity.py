"""Whether a displacement is small enough for linear theory."""

import math
from collections.abc import Iterator

import numpy as np

from ..analyses.solution import Solution
from ..arrays import Floats
from ..fem.assembly import stress_forces

MOST_STRAIN = 0.05
MOST_ROTATION = 0.2  # rad, at which a cantilever's deflection is 2 % off
MOST_STIFFENING = 0.1
BULK = 0.99  # of the volume: the rest may lie at singular corners


def about_linearity(solution: Solution) -> Iterator[str]:
    if not solution.system.medium.law_type.has_stress:
        return
    mesh, gradients = solution.system.mesh, solution.field.cell_gradients
    strains = (gradients + gradients.transpose(0, 2, 1)) / 2
    weights = mesh.weights.ravel()
    strain = _in_bulk(np.abs(np.linalg.eigvalsh(strains)).max(axis=1), weights)
    rotation = _in_bulk(np.linalg.norm(gradients - strains, axis=(1, 2)) / math.sqrt(2), weights)
    length = np.ptp(mesh.points, axis=0).max()
    moves = f"The part is {rounded(length)} mm long and moves by {rounded(solution.field.largest)} mm"
    excesses = [f"rotations of {rounded(rotation)} rad"] * (rotation > MOST_ROTATION)
    excesses += [f"strains of {rounded(100 * strain)} %"] * (strain > MOST_STRAIN)
    if excesses:
        yield (
            f"{moves}, with {' and '.join(excesses)}. That is beyond linear theory, so these figures do not "
            "hold. Check Young's modulus, the loads and their units, or use a nonlinear analysis."
        )
    elif (stiffening := _stiffening(solution)) > MOST_STIFFENING:
        yield (
            f"{moves}, which stretches it like a membrane. That is beyond linear theory: it takes about "
            f"{100 * stiffening:.0f} % more load to move so far. Use a nonlinear analysis."
        )


def _in_bulk(values: Floats, weights: Floats) -> float:
    """The largest value, but for the little volume that has the very largest."""
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weights[order]), BULK * weights.sum())]])


def _stiffening(solution: Solution) -> float:
    """By what share the load must grow for this displacement if the strain ½ ∇uᵀ∇u counts too.

    A free end draws in, and that strain costs nothing. Between supports it cannot, so what counts is
    the energy that is left when the part has relaxed: 2 min ‖ε(v) + ½ ∇uᵀ∇u‖² / ‖ε(u)‖².
    """
    system, gradients = solution.system, solution.field.cell_gradients
    mesh, medium = system.mesh, system.medium
    regions, quadratic = (
        mesh.point_regions,
        gradients.transpose(0, 2, 1) @ gradients / 2,
    )

    def share(strains: Floats) -> float:
        return 2 * medium.energy(strains, regions, mesh.weights.ravel()) / solution.energy_norm**2

    if (unrelaxed := share(quadratic)) <= MOST_STIFFENING:
        return unrelaxed
    load = -stress_forces(mesh, medium.flux(quadratic, regions))
    return share(quadratic + solution.equations.solve(load, 1e-5).cell_gradients)


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"
