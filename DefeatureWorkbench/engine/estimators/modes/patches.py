"""The influence of one feature, or of close neighbours, from one patch that serves all modes.

Each mode is a static solution under its own inertia, so the error that the stiffness makes is bracketed as
under any load. The features' own inertia is left out of that load, and counts as mass.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....model.errors import ComputationError
from ...analyses.modal import Modes, products
from ...analyses.solution import Solution
from ...arrays import Floats
from ...discretisation.discretiser import about_misshapen
from ...fem.constraints import Constraints
from ...fem.null_space import NullSpace
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import Refinement
from ..patches.bracket import Bracket, bracket
from ..patches.cutter import Cutter, Extent
from ..patches.growth import DRIFT, MODAL_TOLERANCE, MOST_FAILURES, Effect, finer_cells, first_extent
from ..patches.patch import Patch
from ..patches.polarisation import polarisation
from ..patches.residual import Residual
from ..refining import PASSES
from .influence import Influence
from .own_mode import with_own_mode
from .thin_walls import at_thin_walls

# Changes of a compliance, which are twice those of a frequency.
KNOWN = 0.2  # half the gap between the two rims' figures, over the change
SLIGHT = 2e-4  # a gap that needs no larger patch, and an error that no other feature feels
MESHED = 0.1  # of a change: what the patch's mesh, and the simplified part's on its rim, leave open


@dataclass(frozen=True, eq=False)
class LocalModes:
    """What a patch finds of its features, while all others stay absent."""

    features: Sequence[FeatureQuadrature]
    influence: Influence
    effects: Sequence[Effect]  # on each followed mode, as on a load case
    extent: Extent
    is_held: bool  # a support is on their walls
    warnings: tuple[str, ...]


def local_modes(
    features: Sequence[FeatureQuadrature], modes: Modes, cutter: Cutter, least_margin: float = 0
) -> LocalModes:
    """The patch grows until it suffices for every mode."""
    extent, failures, passes = Extent(max(first_extent(features).margin, least_margin)), 0, 0
    order, is_thin = list(range(modes.followed)), False
    while True:
        try:
            patch = cutter.patch(features, extent)
            solved, factor = _bracketed(patch, extent, order, modes, cutter)
        except ComputationError:
            failures += 1
            if failures == MOST_FAILURES:
                raise
            extent = extent.after_failure()
            continue
        if factor:
            extent = extent.grown(factor)
            order.insert(0, order.pop(len(solved)))  # the mode that has failed is the likeliest to again
            continue
        residuals, brackets = zip(*(solved[number] for number in sorted(solved)), strict=True)
        thin = list(at_thin_walls(patch.meshes.with_all.system, modes))
        finer, is_thin = [*thin, *_finer(patch, residuals, brackets, modes)], is_thin or bool(thin)
        if passes == PASSES[modes.system.mesh.dimension] or not finer:
            break
        extent, passes = extent.refined(finer), passes + 1
    return LocalModes(
        features,
        _influence(patch, residuals, brackets, modes, is_thin),
        [_effect(patch, extent, *each) for each in zip(residuals, brackets, modes.solutions, strict=True)],
        extent,
        any(each.is_held for each in brackets),
        about_misshapen(patch.meshes, features),
    )


def _bracketed(
    patch: Patch, extent: Extent, order: Sequence[int], modes: Modes, cutter: Cutter
) -> tuple[dict[int, tuple[Residual, Bracket]], float | None]:
    """The modes by their indices, up to one that needs a larger patch; and then the factor on its margin."""
    solved: dict[int, tuple[Residual, Bracket]] = {}
    rim = patch.meshes.with_all.rim
    for number in order:
        solution = modes.solutions[number]
        residual = cutter.residual(patch, solution, MODAL_TOLERANCE)
        if (found := bracket(residual, rim, MODAL_TOLERANCE)) is None:
            if not len(rim):
                raise ComputationError("With it in place, the part falls apart.")
            return solved, 4
        change = abs(_compliances([residual], np.array([found.error]))[0, 0]) / solution.eigenvalue
        gap = (found.bounds.upper**2 - found.bounds.lower**2) / solution.eigenvalue / 2
        if gap > (allowed := max(KNOWN * change, SLIGHT)):
            return solved, 2.2 if gap < 3 * allowed else 4
        is_coarse = residual.drift > DRIFT and extent.margin < 2 * cutter.mesh_size
        if len(rim) and is_coarse and change > 5 * SLIGHT:
            return solved, extent.growth_past(cutter.mesh_size)
        solved[number] = residual, found
    return solved, None


def _finer(
    patch: Patch, residuals: Sequence[Residual], brackets: Sequence[Bracket], modes: Modes
) -> tuple[Refinement, ...]:
    """For the mode that has the largest error."""
    rows = zip(brackets, residuals, modes.solutions, strict=True)
    found, residual, solution = max(rows, key=lambda row: row[0].bounds.value ** 2 / row[2].eigenvalue)
    minor = 5 * np.sqrt(SLIGHT * solution.eigenvalue)
    return finer_cells(found, patch, residual, minor, solution)


def _compliances(residuals: Sequence[Residual], errors: Floats) -> Floats:
    """For each pair of modes: what the error relaxes, less the strain energy that the features add."""

    def energies(solutions: Sequence[Solution]) -> Floats:
        values = np.array([each.field.values for each in solutions])
        return np.tensordot(
            [solutions[0].equations.forces(each) for each in values], values, ((1, 2), (1, 2))
        )

    forces = residuals[0].extended.equations.forces
    left = [each.load - forces(error) / 2 for each, error in zip(residuals, errors, strict=True)]
    relaxed = np.tensordot(left, errors, ((1, 2), (1, 2)))
    added = energies([each.extended for each in residuals]) - energies(
        [each.simplified for each in residuals]
    )
    return relaxed + relaxed.T - added


def _influence(
    patch: Patch, residuals: Sequence[Residual], brackets: Sequence[Bracket], modes: Modes, is_thin: bool
) -> Influence:
    meshes, roots = patch.meshes, np.sqrt(modes.eigenvalues[: modes.followed])
    clamped = np.array([each.clamped for each in brackets])
    free = 2 * np.array([each.error for each in brackets]) - clamped
    stiff, soft = (_compliances(residuals, errors) / np.outer(roots, roots) for errors in (clamped, free))
    compliance = (stiff + soft) / 2
    doubt = np.abs(np.diag(soft - stiff)) / 2 + MESHED * np.abs(np.diag(compliance))

    rigid_before, rigid_after = _rigid_shapes(patch, modes)
    before = np.array([*rigid_before, *(each.simplified.field.values for each in residuals)])
    after = np.array([*rigid_after, *(each.extended.field.values for each in residuals)])
    densities, equations = modes.equations.loading.densities, residuals[0].extended.equations
    mass, mass_before = (each.system.mass(densities) for each in (meshes.with_all, meshes.without))
    added = products(after, mass, after) - products(before, mass_before, before)
    return with_own_mode(Influence(compliance, added, doubt), patch, equations, after, modes, is_thin)


def _rigid_shapes(patch: Patch, modes: Modes) -> tuple[list[Floats], list[Floats]]:
    """The part's rigid modes on the patch without its features, and with them."""
    if not len(modes.rigid):
        return [], []
    meshes = patch.meshes
    before, after = (each.system.mesh.points for each in (meshes.without, meshes.with_all))
    points, own = np.vstack([before, after]), np.flatnonzero(meshes.on_features(meshes.without))
    places, motions = modes.system.locator.places(before[own]), NullSpace.around(before[own], points.shape[1])
    fixed, values, shapes = np.zeros(points.shape, dtype=bool), np.zeros(points.shape), []
    fixed[own] = True
    for shape in modes.rigid:
        values[own] = places.values(shape)
        shapes.append(motions.fitted(points, Constraints(fixed, values)))
    return [each[: len(before)] for each in shapes], [each[len(before) :] for each in shapes]


def _effect(patch: Patch, extent: Extent, residual: Residual, found: Bracket, solution: Solution) -> Effect:
    is_felt = not found.is_held and found.bounds.value**2 > SLIGHT * solution.eigenvalue
    forces = polarisation(patch, residual, found.error) if is_felt else None
    return Effect(found.bounds, extent=extent, forces=forces, unknowns=patch.meshes.with_all.system.unknowns)
