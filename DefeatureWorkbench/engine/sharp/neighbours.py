"""Which features feel one another, so that their squared errors do not simply add."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices
from ..meshing.sizing import thinned
from ..outline import Outline

LARGEST_GROUP = {2: 200, 3: 12}  # features on one patch


def groups(outlines: Sequence[Outline], reaches: Sequence[float]) -> list[list[Outline]]:
    """Two features are in one group if each is within the other's reach."""
    if len(outlines) < 2:
        return []
    clouds = [thinned(outline.wall_points, outline.width / 4) for outline in outlines]
    centres = np.array([cloud.mean(axis=0) for cloud in clouds])
    radii = np.array([np.linalg.norm(cloud - cloud.mean(axis=0), axis=1).max() for cloud in clouds])
    linked = sparse.lil_matrix((len(outlines), len(outlines)), dtype=bool)
    for one, cloud in enumerate(clouds):
        reach, tree = np.minimum(reaches, reaches[one]), cKDTree(cloud)
        gaps = np.linalg.norm(centres - centres[one], axis=1) - radii - radii[one]
        for other in np.flatnonzero(gaps[:one] < reach[:one]):
            linked[one, other] = tree.query(clouds[other])[0].min() < reach[other]
    count, labels = connected_components(linked, directed=False)
    parts = (part for label in range(count) for part in _halved(np.flatnonzero(labels == label), centres))
    return [[outlines[member] for member in part] for part in parts if len(part) > 1]


def _halved(members: Indices, centres: Floats) -> Iterator[Indices]:
    if len(members) <= LARGEST_GROUP[centres.shape[1]]:
        yield members
        return
    longest = np.ptp(centres[members], axis=0).argmax()
    for half in np.array_split(members[np.argsort(centres[members, longest], kind="stable")], 2):
        yield from _halved(half, centres)
