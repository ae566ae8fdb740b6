"""Which features feel one another, so that their squared errors do not simply add."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...analyses.static import SolvedCase
from ...arrays import Floats, Indices
from ...meshing.quadrature import FeatureQuadrature
from ...meshing.sizing import thinned
from .growth import Effect

LARGEST_GROUP = {2: 200, 3: 12}  # features on one patch
SIGNIFICANT = 0.15  # of the largest error: smaller ones hardly disturb their neighbours


def interacting(case: SolvedCase, each: Mapping[int, Effect]) -> list[list[FeatureQuadrature]]:
    """The groups of absent features that need a patch together, given each one's effect alone."""
    largest = max((effect.error.value for effect in each.values()), default=0)
    significant = [
        feature
        for feature in case.absent
        if not each[feature.id].screened and each[feature.id].error.value > SIGNIFICANT * largest
    ]
    if len(openings := vents(case)) > 1:
        return [list(dict.fromkeys([*openings, *significant]))]
    return _groups(significant, [each[feature.id].reach for feature in significant])


def vents(case: SolvedCase) -> list[FeatureQuadrature]:
    """The absent features that open a closed flow. They trade fluid, however far apart they are."""
    if not case.solution.equations.is_closed:
        return []
    fixed = case.solution.loading.fixed
    return [
        each
        for each in case.absent
        if not all(fixed(material.wall.origins).all() for material in each.materials)
    ]


def _groups(features: Sequence[FeatureQuadrature], reaches: Sequence[float]) -> list[list[FeatureQuadrature]]:
    """Two features are in one group if each is within the other's reach."""
    if len(features) < 2:
        return []
    clouds = [thinned(feature.wall_points, feature.width / 4) for feature in features]
    centres = np.array([cloud.mean(axis=0) for cloud in clouds])
    radii = np.array([np.linalg.norm(cloud - cloud.mean(axis=0), axis=1).max() for cloud in clouds])
    linked = sparse.lil_matrix((len(features), len(features)), dtype=bool)
    for one, cloud in enumerate(clouds):
        reach, tree = np.minimum(reaches, reaches[one]), cKDTree(cloud)
        gaps = np.linalg.norm(centres - centres[one], axis=1) - radii - radii[one]
        for other in np.flatnonzero(gaps[:one] < reach[:one]):
            linked[one, other] = tree.query(clouds[other])[0].min() < reach[other]
    count, labels = connected_components(linked, directed=False)
    parts = (part for label in range(count) for part in _halved(np.flatnonzero(labels == label), centres))
    return [[features[member] for member in part] for part in parts if len(part) > 1]


def _halved(members: Indices, centres: Floats) -> Iterator[Indices]:
    if len(members) <= LARGEST_GROUP[centres.shape[1]]:
        yield members
        return
    longest = np.ptp(centres[members], axis=0).argmax()
    for half in np.array_split(members[np.argsort(centres[members, longest], kind="stable")], 2):
        yield from _halved(half, centres)
