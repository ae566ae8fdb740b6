"""The true error, from solves of the whole part with and without the features."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ..analyses.solution import Solution
from ..analyses.static import SolvedCase, solve_static
from ..discretisation.discretiser import Discretiser, about_misshapen
from ..discretisation.mesh_pair import MeshPair, Submesh
from ..discretisation.state import State
from ..fem.element import FINE
from ..meshing.quadrature import FeatureQuadrature
from ..runtime.store import Key, nbytes_of

SIZE_FACTOR = {2: 1.0, 3: 0.8}  # its cells at a feature, over a patch's


@dataclass(frozen=True)
class TrueError:
    """The difference between two solutions on one mesh."""

    energy: float
    pressure: float | None  # ‖p - p_d‖ / √μ


@dataclass(frozen=True, eq=False)
class ReferenceSolve:
    """A load case solved again on a mesh that also has the absent features' cells, to put them back."""

    meshes: MeshPair
    absent: Sequence[FeatureQuadrature]
    simplified: Solution  # with none of them

    @property
    def warnings(self) -> tuple[str, ...]:
        return about_misshapen(self.meshes, self.absent)

    def solve(self, put_back: Collection[int]) -> tuple[Submesh, Solution]:
        submesh = self.meshes.with_some(put_back)
        others = (feature for feature in self.absent if feature.id not in put_back)
        return submesh, solve_static(submesh.system, self.simplified.loading, others)

    def error(self, put_back: Collection[int]) -> TrueError:
        """The difference that these absent features make."""
        submesh, solution = self.solve(put_back)
        full, simplified = (
            solution.field,
            self.meshes.extended(self.simplified.field, solution.loading, submesh),
        )
        energy = math.sqrt(solution.equations.energy(full.values - simplified.values))
        if full.pressure is None or simplified.pressure is None:
            return TrueError(energy, None)
        places, weights = solution.system.mesh.interior(FINE)
        gap = places.values(full.pressure - simplified.pressure)
        if solution.equations.is_closed:
            gap -= np.average(gap, weights=weights)
        return TrueError(energy, math.sqrt(weights @ gap**2 / solution.system.medium.coercivity))


def solve_for_reference(
    case: SolvedCase, state: State, discretiser: Discretiser, finer: float = 1
) -> ReferenceSolve:
    """`finer` divides the size of the cells at the features."""
    absent, size_factor = case.absent, SIZE_FACTOR[case.solution.system.mesh.dimension] / finer
    meshes = discretiser.stored(
        Key(MeshPair, (state, finer)),
        lambda: discretiser.pair(discretiser.solids(state, absent), absent, state.mesh_size, size_factor),
        nbytes_of,
    )
    return ReferenceSolve(meshes, absent, solve_static(meshes.without.system, case.solution.loading, absent))
