"""Parts the facets beside an edge at which two faces are tangent, as they are in a round's own material.

Finer facets on both faces would cross just as the coarse ones do, since the gap shrinks with them. So only
the facet that strays is halved, and only across its bend.
"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices
from .clashes import balls, crossings, folds, pinches
from .facets import Facets, FacetSide
from .library import Clash, Unmeshed

MOST_ROUNDS = 16
MOST_HALVINGS = 3000
GROWING = 5  # rounds in a row with more clashes than the one before


def open_wedges() -> None:
    """Changes the facets of gmsh's model until none clash."""
    facets = Facets()
    doubtful: Indices = np.arange(len(facets.nodes))
    counts: list[int] = []
    for _ in range(MOST_ROUNDS):
        mesh = facets.points, facets.nodes[doubtful], facets.faces[doubtful]
        clashes = [(doubtful[pair], point) for pair, point in (*crossings(*mesh), *folds(*mesh))]
        chords = [side for side in _pinched(facets, doubtful) if facets.bulge(side)]
        if not (clashes or chords):
            facets.write()
            return
        counts.append(len(clashes) + len(chords))
        # Where the faces themselves cross, each round only finds more of that line.
        if sum(counts) > MOST_HALVINGS or (len(counts) > GROWING and min(np.diff(counts)[-GROWING:]) > 0):
            raise Clash("the facets of two faces keep passing through each other")
        sides = dict.fromkeys([*chords, *(_straying(facets, *clash) for clash in clashes)])
        halved = facets.points[[list(ends) for _, ends in sides]]
        facets.halve(filter(facets.bulge, sides))
        doubtful = _around(facets, halved)
    raise Unmeshed("the facets of two tangent faces cannot be parted")


def _pinched(facets: Facets, among: Indices) -> Iterator[FacetSide]:
    for facet, ends in pinches(facets.nodes[among], facets.faces[among]):
        yield from (side for side in facets.sides(among[facet]) if side[1] == ends and side[0][0] == 2)


def _straying(facets: Facets, pair: Indices, point: Floats) -> FacetSide:
    """The side that bulges most, of the facet that is farther from its own face."""
    return max(facets.sides(facets.straying(pair, point)), key=facets.bulge)


def _around(facets: Facets, changed: Floats) -> Indices:
    """The facets that may clash with those at these sides (n, 2, 3)."""
    (centres, radii), (old_centres, old_radii) = balls(facets.points[facets.nodes]), balls(changed)
    touched = cKDTree(old_centres).query(centres)[0] < radii + old_radii.max()
    return np.flatnonzero(cKDTree(centres[touched]).query(centres)[0] < radii + radii[touched].max())
