"""The simplified solution on a patch, and the load that it leaves unbalanced once the features are back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...analyses.equations import Equations
from ...analyses.looseness import LoosePiece
from ...analyses.solution import Solution
from ...arrays import Floats
from ...fem.null_space import NullSpace
from ...runtime.store import Key, Store, digest, nbytes_of
from .patch import Patch

BALANCED = 0.02  # a resultant below this share of the forces comes from their quadrature


@dataclass(frozen=True, eq=False)
class Residual:
    """The error e = u - u_d solves a(e, v) = ℓ(v) on the full shape, and ℓ lives on the features alone."""

    simplified: Solution  # u₀, solved again on the patch's finer mesh
    extended: Solution  # u_d, with the equations and the loads of the shape that has the features
    load: Floats  # ℓ
    loose: Sequence[LoosePiece]  # the pieces of the patch that nothing holds while its rim is free
    stray: Floats | None  # the slight resultant that was taken out of ℓ for them; None if it is too large
    coarse: Floats  # u₀ as the whole part's mesh has it

    @property
    def drift(self) -> float:
        """How far the finer mesh has moved u₀, as a share of it."""
        moved = self.simplified.equations.energy(self.simplified.field.values - self.coarse)
        return math.sqrt(moved) / (self.simplified.energy_norm or math.inf)


class _Solved(NamedTuple):
    """A field without its mesh."""

    values: Floats
    pressure: Floats | None

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in self if each is not None)


def residual_on(patch: Patch, solution: Solution, tolerance: float, store: Store | None = None) -> Residual:
    """The store keeps the outcome of its one solve, which is small, and outlasts a copy's patch."""
    meshes, loading = patch.meshes, solution.loading
    without, with_all = meshes.without, meshes.with_all
    before, after = Equations.of(without.system, loading), Equations.of(with_all.system, loading)
    clamped = before.clamped(without.rim)
    start = before.start(*solution.field.sampled(without.system.mesh.points))
    load, full_load = (
        _inertia(patch, solution, start.values)
        if solution.eigenvalue
        else _loads(patch, solution, before, after)
    )

    def solve() -> _Solved:
        # What this leaves undone loads the free patch, which may be many times softer.
        found = clamped.solve(load, tolerance / 10, start)
        return _Solved(found.values, found.pressure)

    mesh, absent = without.system.mesh, (*patch.features, *patch.bystanders)
    key = Key(_Solved, (digest(mesh.points, mesh.cells, mesh.facet_origins), absent, solution, tolerance))
    solved = store.get(key, solve, nbytes_of) if store else solve()
    field = replace(start, values=solved.values, pressure=solved.pressure)
    unsolved = clamped.constraints.free(load - before.forces(field.values, field.pressure))

    extended, loose = meshes.extended(field, loading, without, with_all), after.loose_pieces()
    unbalanced = meshes.on_features(with_all)[:, None] * (
        full_load
        - after.forces(extended.values, extended.pressure)
        - meshes.carried(unsolved, without, with_all)
    )
    stray = _stray(unbalanced, with_all.system.mesh.points, loose)
    unbalanced = unbalanced if stray is None else unbalanced - stray
    both = Solution(before, field, load), Solution(after, extended, full_load)
    return Residual(*both, unbalanced, loose, stray, start.values)


def _loads(patch: Patch, solution: Solution, before: Equations, after: Equations) -> tuple[Floats, Floats]:
    """A load case's nodal loads, without the features and with them."""
    load = patch.load(before, solution, [*patch.features, *patch.bystanders])
    full_load = patch.load(after, solution, patch.bystanders)
    if after.robin.film is None and (load.any() or full_load.any()):
        full_load -= _surplus(patch, load, full_load)
    return load, full_load


def _inertia(patch: Patch, mode: Solution, values: Floats) -> tuple[Floats, Floats]:
    """The same for a mode with these values. The two have one resultant, as if the features had no mass."""
    meshes, own = patch.meshes, patch.meshes.on_features(patch.meshes.with_all)
    without, with_all = meshes.without, meshes.with_all
    mass, full_mass = (each.system.mass(mode.loading.densities) for each in (without, with_all))
    load = mode.eigenvalue * (mass @ values)
    full_load = mode.eigenvalue * (full_mass @ meshes.carried(values, without, with_all))
    before, after = (each.system.mesh.points for each in (without, with_all))
    motions = NullSpace.around(after[own], load.shape[1])
    # The difference goes to the bulky nodes that both meshes have: a thin wall would bend under it.
    weights = (full_mass.diagonal() ** 2 * np.isin(with_all.nodes, without.nodes))[own]
    missing = motions.resultant(before, load) - motions.resultant(after, full_load)
    full_load[own] += weights[:, None] * motions.spread(after[own], weights, missing)
    return load, full_load


def _surplus(patch: Patch, load: Floats, full_load: Floats) -> Floats:
    """Forces with the little by which the two meshes' total loads differ, though the covers make them equal.

    Left in, it would do work as the patch moves with the part, and far more than a small feature does.
    """
    meshes, surplus = patch.meshes, np.zeros_like(full_load)
    before, after = (each.system.mesh.points for each in (meshes.without, meshes.with_all))
    own = meshes.on_features(meshes.with_all)
    modes = NullSpace.around(after[own], load.shape[1])
    resultant = modes.resultant(after, full_load) - modes.resultant(before, load)
    sizes = np.abs(full_load[own]).sum() + np.abs(load[meshes.on_features(meshes.without)]).sum()
    if np.abs(resultant).max() <= BALANCED * sizes:
        surplus[own] = modes.spread(after[own], np.ones(own.sum()), resultant)
    return surplus


def _stray(load: Floats, points: Floats, loose: Sequence[LoosePiece]) -> Floats | None:
    """Forces with the load's resultant on the loose pieces. None if that resultant is real."""
    found = np.zeros_like(load)
    for nodes, modes in loose:
        on = nodes & load.any(axis=1)
        sizes, resultant = np.linalg.norm(load[on], axis=1), modes.resultant(points[on], load[on])
        if np.abs(resultant).max() > BALANCED * sizes.sum():
            return None
        found[on] = sizes[:, None] * modes.spread(points[on], sizes, resultant)
    return found
