"""Looks on a patch for a mode that the simplified part lacks: a fin's, or that of a pocket's thin floor."""

import numpy as np

from ...analyses.equations import Equations
from ...analyses.modal import NEAR, Modes
from ...arrays import Floats
from ...fem.null_space import NullSpace
from ..patches.patch import Patch
from .influence import OwnMode

# Eigenvalues, over the last one that is asked for.
FAR = 100  # above which a feature follows the part at once
WORTH_REFINING = 10
LOW = 2  # the patch's clamped rim makes it too high, and a mode acts on those below it
STEPS, MOST_STEPS = 2, 6
CONCENTRATED = 0.2  # of its kinetic energy, in the feature
TOLERANCE = 5e-2  # of the solves


def own_mode(
    patch: Patch, equations: Equations, shapes: Floats, on_features: Floats, modes: Modes
) -> OwnMode | None:
    """By inverse iteration, from a shaking of the features alone. None if the lowest is far up.

    `shapes` are the rigid and the followed modes on the patch, which are kept out of it. `on_features`
    has their inertia in the features' positive material.
    """
    meshes, last = patch.meshes, modes.eigenvalues[modes.count - 1]
    clamped, points = equations.clamped(meshes.with_all.rim), equations.system.mesh.points
    mass, own = equations.system.mass(equations.loading.densities), meshes.on_features(meshes.with_all)
    motions = NullSpace.around(points[own], points.shape[1]).at(points)
    shape = own[:, None] * (
        motions @ np.sqrt(np.arange(1, 1 + motions.shape[2]))
    )  # no symmetry hides from it
    for step in range(1, MOST_STEPS + 1):
        load = mass @ (shape - np.tensordot(np.tensordot(shapes, mass @ shape, 2), shapes, 1))
        shape = clamped.solve(load, TOLERANCE).values
        if not shape.any():
            return None
        shape /= np.sqrt(np.vdot(shape, mass @ shape))
        inertia = mass @ shape
        coupling = np.tensordot(on_features, shape, 2)
        known = np.tensordot(shapes, inertia, 2) - coupling
        stiffness = (
            equations.energy(shape) - known[len(modes.rigid) :] ** 2 @ modes.eigenvalues[: modes.followed]
        )
        rest = 1 - known @ (known + 2 * coupling)
        if min(stiffness, rest) <= 0:
            return None
        if step >= STEPS and stiffness / rest > WORTH_REFINING * last:
            break
    if (eigenvalue := float(stiffness / rest)) > FAR * last:
        return None
    # On a large patch it may be just the part's next mode.
    is_new = eigenvalue < modes.eigenvalues[modes.followed] / NEAR**0.5
    is_new |= np.vdot(shape[own], inertia[own]) > CONCENTRATED
    return OwnMode(eigenvalue, coupling / np.sqrt(rest), bool(is_new and eigenvalue < LOW * last))
