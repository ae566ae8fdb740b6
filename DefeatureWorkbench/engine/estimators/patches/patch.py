"""A box of the part around some features, meshed finely at them, with and without them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...analyses.cover import cover_load
from ...analyses.equations import Equations
from ...analyses.solution import Solution
from ...arrays import Floats
from ...discretisation.mesh_pair import MeshPair
from ...geometry.subsets.congruence import Excerpt
from ...meshing.box import Box
from ...meshing.quadrature import FeatureQuadrature


@dataclass(frozen=True, eq=False)
class MeshedExcerpt:
    """What the store keeps of a patch. Whoever uses the meshes holds it, so that none is made twice."""

    excerpt: Excerpt  # the very one that was meshed: cut again, its faces might come in another order
    meshes: MeshPair
    original: "MeshedExcerpt | None" = None  # whose meshes these are a copy of

    @property
    def nbytes(self) -> int:
        return self.meshes.nbytes


@dataclass(frozen=True, eq=False)
class Patch:
    """The meshes of one box, and the absent features that lie in it."""

    features: Sequence[FeatureQuadrature]  # those that it is for
    bystanders: Sequence[FeatureQuadrature]  # the others, which stay absent in both meshes
    box: Box
    meshed: MeshedExcerpt

    @property
    def meshes(self) -> MeshPair:
        return self.meshed.meshes

    def load(self, equations: Equations, solution: Solution, absent: Iterable[FeatureQuadrature]) -> Floats:
        """The load of a submesh's equations, with what the lids of these absent features carry."""
        covers = (solution.covers[material] for feature in absent for material in feature.materials)
        inside = [cover.within(self.box.holds) for cover in covers if cover.extra.any()]
        return equations.load() + cover_load(equations.system, inside)
