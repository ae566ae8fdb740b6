"""Looks on a patch for a mode that the simplified part lacks: a fin's, or that of a pocket's thin floor."""

from dataclasses import replace

import numpy as np

from ...analyses.equations import Equations
from ...analyses.modal import NEAR, Modes
from ...arrays import Floats
from ...fem.null_space import NullSpace
from ..patches.patch import Patch
from .influence import Influence, OwnMode

# Eigenvalues, over the last one that is asked for.
FAR = 100  # above which a feature follows the part at once
WORTH_REFINING = 10
LOW = 2  # the patch's clamped rim makes it too high, and a mode acts on those below it
LOW_IF_THIN = 8  # flat cells make it higher still

STEPS, MOST_STEPS = 2, 5
CONCENTRATED = 0.2  # of its kinetic energy, in the feature
NEW = 0.5  # of that energy, beyond the followed modes
TOLERANCE = 5e-2  # of the solves


def with_own_mode(
    influence: Influence, patch: Patch, equations: Equations, shapes: Floats, modes: Modes, is_thin: bool
) -> Influence:
    """By inverse iteration, from a shaking of the features alone.

    `shapes` are the rigid and the followed modes on the patch, which are kept out of it.
    """
    meshes, last, rigid = patch.meshes, modes.eigenvalues[modes.count - 1], len(modes.rigid)
    clamped, points = equations.clamped(meshes.with_all.rim), equations.system.mesh.points
    mass, own = equations.system.mass(equations.loading.densities), meshes.on_features(meshes.with_all)
    is_added = ~np.isin(meshes.with_all.nodes, meshes.without.nodes)[:, None]
    eigenvalues = modes.eigenvalues[: modes.followed] / np.maximum(1 + np.diag(influence.compliance), 0.1)
    motions = NullSpace.around(points[own], points.shape[1]).at(points)
    shape = own[:, None] * (motions @ np.sqrt(1 + np.arange(motions.shape[2])))  # which has no symmetry
    for step in range(1, MOST_STEPS + 1):
        load = mass @ (shape - np.tensordot(np.tensordot(shapes, mass @ shape, 2), shapes, 1))
        shape = clamped.solve(load, TOLERANCE).values
        if not shape.any():
            return influence
        shape /= np.sqrt(np.vdot(shape, mass @ shape))
        inertia = mass @ shape
        coupling = np.tensordot(shapes, is_added * inertia, 2)
        known = np.tensordot(shapes, inertia, 2) - coupling
        rest = 1 - known @ (known + 2 * coupling)
        stiffness = equations.energy(shape) - known[rigid:] ** 2 @ eigenvalues
        if step >= STEPS and (rest < NEW or stiffness <= 0):
            # The patch is so large that the part's own low modes drown any other.
            return replace(influence, may_lack_mode=True)
        if step >= STEPS and stiffness / rest > WORTH_REFINING * last:
            break
    if (eigenvalue := float(stiffness / rest)) > FAR * last:
        return influence
    # On a large patch it may be just the part's next mode.
    is_new = eigenvalue < modes.eigenvalues[modes.followed] / NEAR**0.5
    if not (is_new or np.vdot(shape[own], inertia[own]) > CONCENTRATED) and eigenvalue < LOW * last:
        return influence
    is_low = eigenvalue < (LOW_IF_THIN if is_thin else LOW) * last
    found = OwnMode(eigenvalue, coupling / np.sqrt(rest), np.vdot(is_added * shape, inertia) > NEW)
    return replace(influence, own_modes=(found,), may_lack_mode=bool(is_low))
