"""The whole part, solved with and without its features on one mesh that conforms to them all."""

from collections.abc import Collection, Sequence

from ...model.errors import ComputationError
from ..analyses.static import solve_static
from ..conditions.loading import Loading
from ..discretisation.discretiser import Discretiser, about_misshapen
from ..discretisation.mesh_pair import MeshPair
from ..discretisation.state import State
from ..meshing.quadrature import FeatureQuadrature
from ..meshing.sizing import Refinement
from ..runtime.executor import side_by_side
from ..runtime.lazy import lazy
from .difference import Difference, Variant
from .ligaments import at_ligaments
from .refining import PASSES, for_energy
from .together.neighbours import gaps

HIDDEN = 0.3  # of the features' error: more than this, and the mesh is refined
NOISE = 1e-3  # of the solution: an error below this needs no finer mesh
MOST_REFINED = 300_000  # unknowns of a mesh that is refined again


class ReferenceSolve:
    """One load case on such a mesh. Any subset of its features is a choice of cells."""

    def __init__(
        self,
        state: State,
        meshes: MeshPair,
        features: Sequence[FeatureQuadrature],
        loading: Loading,
    ) -> None:
        self.state, self.meshes = state, meshes
        self.features = features  # those that have cells of their own
        self._loading = loading
        self._latest: dict[frozenset[int], Difference] = {}

    @property
    def warnings(self) -> tuple[str, ...]:
        return about_misshapen(self.meshes, self.features)

    @lazy
    def full(self) -> Variant:
        return self.without(())

    def without(self, absent: Collection[int]) -> Variant:
        submesh = self.meshes.lacking(absent)
        return Variant(submesh, solve_static(submesh.system, self._loading, self.among(absent)))

    def among(self, numbers: Collection[int]) -> list[FeatureQuadrature]:
        return [feature for feature in self.features if feature.id in numbers]

    def difference(self, absent: frozenset[int]) -> Difference:
        """From the part that lacks these features to the full one."""
        if absent not in self._latest:
            full, without = side_by_side(lambda: self.full, lambda: self.without(absent))
            self._latest = {absent: Difference(self.meshes, without, full)}
        return self._latest[absent]

    def alone(self, feature: int, absent: frozenset[int]) -> Difference:
        """From that same part to the one that has this feature back."""
        return Difference(self.meshes, self.difference(absent).before, self.without(absent - {feature}))

    def on(self, state: State, meshes: MeshPair) -> "ReferenceSolve":
        return ReferenceSolve(state, meshes, self.features, self._loading)

    def wanted_refinements(self, absent: frozenset[int], fillets: Collection[int]) -> tuple[Refinement, ...]:
        """Where the mesh is too coarse for the error of these absent features.

        At positive material the error's slope jumps, which no mesh changes. Only these fillets count there.
        """
        if not absent:
            return ()
        error = self.difference(absent)
        # A ligament that is too stiff hides more than its cells show. That is mended where it costs little.
        is_small = self.full.solution.system.unknowns < MOST_REFINED / 2
        is_thin = is_small and any(gap.is_ligament for gap in gaps(self.among(absent)))
        allowed = max(
            (HIDDEN / 2 if is_thin else HIDDEN) * error.energy, NOISE * error.before.solution.energy_norm
        )
        full = self.full.solution
        clear = self.meshes.clear_of(absent.difference(fillets), self.full.submesh)
        thin = at_ligaments(full.field, full.loading, self.among(absent)) if is_small else ()
        return (*for_energy(error.field, allowed, clear), *thin)


def refined(
    references: list[ReferenceSolve],
    discretiser: Discretiser,
    absent: frozenset[int],
    fillets: Collection[int],
) -> list[ReferenceSolve]:
    """The load cases of one mesh, on a mesh that is refined until it suits them all."""
    for _ in range(PASSES[references[0].meshes.meshed.points.shape[1]]):
        wanted = [
            refinement for each in references for refinement in each.wanted_refinements(absent, fillets)
        ]
        if not wanted or references[0].full.solution.system.unknowns > MOST_REFINED:
            break
        state = references[0].state.refined(wanted)
        try:
            meshes = discretiser.conforming(state)
        except ComputationError:
            break  # the last mesh stands, and its own error widens the bounds
        references = [each.on(state, meshes) for each in references]
    return references
