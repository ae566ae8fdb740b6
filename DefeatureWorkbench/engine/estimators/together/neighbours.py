"""Which features lie so close that only one mesh can show what they do to one another."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...analyses.static import SolvedCase
from ...arrays import Floats
from ...geometry.shapes.components import components
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import thinned
from ..patches.growth import Effect
from ..stress.walls import Wall

CLOSE = 0.5  # a gap, over the wider feature's reach: its polarisation is too coarse for less
FELT = 1.5  # the same, within which the simplified mesh is too coarse to carry its stress across


class Gap(NamedTuple):
    """The distance between two features."""

    wider: FeatureQuadrature
    other: FeatureQuadrature
    distance: float

    @property
    def is_close(self) -> bool:
        return self.distance < CLOSE * self.wider.reach

    @property
    def is_ligament(self) -> bool:
        """Whether it lies between two cutouts, and is thinner than either."""
        return all(each.body.negative and self.distance < each.depth for each in (self.wider, self.other))


def gaps(features: Sequence[FeatureQuadrature]) -> list[Gap]:
    """The gaps between features that are narrower than FELT times the wider one's reach."""
    if not features:
        return []
    ranked, found = sorted(features, key=lambda feature: -feature.reach), []
    extents = np.array([feature.extent for feature in ranked])
    clouds = [thinned(feature.points, feature.width / 8) for feature in ranked]
    for one, wider in enumerate(ranked):
        felt, (low, high) = FELT * wider.reach, extents[one]
        apart = np.maximum(np.maximum(extents[:, 0] - high, low - extents[:, 1]), 0)
        if others := [i for i in np.flatnonzero(np.linalg.norm(apart, axis=1) < felt) if i > one]:
            tree = cKDTree(clouds[one])
            found += [Gap(wider, ranked[i], _distance(tree, clouds[i], felt)) for i in others]
    return [gap for gap in found if gap.distance < FELT * gap.wider.reach]


def clusters(
    case: SolvedCase, between: Iterable[Gap], each: Mapping[int, Effect], mesh_size: float
) -> list[list[FeatureQuadrature]]:
    """The groups of absent features that need one patch. Only geometry decides that, and no error."""
    mesh, has_stress = case.solution.system.mesh, case.solution.system.medium.law_type.has_stress

    def is_unseen(gap: Gap) -> bool:
        """A small feature's stress feels a large one that lies outside its patch."""
        effect = each[gap.other.id]
        if mesh.dimension == 2 or not has_stress or effect.singular or mesh_size < gap.distance / 2:
            return False
        return effect.extent is not None and effect.extent.margin < gap.distance + gap.wider.width / 2

    return linked([(gap.wider, gap.other) for gap in between if gap.is_close or is_unseen(gap)])


def linked(pairs: Sequence[tuple[FeatureQuadrature, FeatureQuadrature]]) -> list[list[FeatureQuadrature]]:
    """The groups that these pairs join, each in the order of its ids."""
    features = {feature.id: feature for pair in pairs for feature in pair}
    links: dict[int, list[int]] = {number: [] for number in sorted(features)}
    for link, pair in enumerate(pairs):
        for feature in pair:
            links[feature.id].append(link)
    return [[features[number] for number in group] for group in components(links)]


def beside(absent: Sequence[FeatureQuadrature], wall: Wall) -> bool:
    """Whether one of the absent features lies close to this wall of the solved shape."""
    mesh = wall.field.system.mesh
    tree = cKDTree(mesh.points[np.unique(mesh.facet_nodes[wall.facets])])
    return any(_distance(tree, each.points, CLOSE * each.reach) < np.inf for each in absent)


def _distance(tree: cKDTree, points: Floats, reach: float) -> float:
    """Infinite beyond the reach."""
    return float(tree.query(points, distance_upper_bound=reach)[0].min())
