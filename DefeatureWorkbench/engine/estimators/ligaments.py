"""Cutouts that nearly break through. Neither the paper's estimate nor a usual mesh sees such a ligament."""

from collections.abc import Iterable

import numpy as np

from ..analyses.solution import Solution
from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.system import System
from ..meshing.quadrature import Cutout, FeatureQuadrature
from ..meshing.sizing import Refinement
from .refining import at_facets, facet_sizes
from .stress.walls import PLAIN, stress_on

ROUGH = 0.14  # a cell's error, over its stress
FLAT, BENT = 0.25, 0.15  # a ligament's width over its facet's size, and the turn of that facet in rad
HOT = 0.6  # of the part's highest stress
MOST_SPANNED = 40  # facets
PROBES = 200  # points of a wall
FACING = 0.9  # the cosine between the wall and the surface behind it; an oblique hole's own ends have less


def leaves_ligament(feature: FeatureQuadrature, system: System, thickness: float) -> bool:
    """Whether the mesh's surface lies less than about this far behind the feature's wall."""
    for wall in (material.wall for material in feature.materials if isinstance(material, Cutout)):
        probes = wall[np.arange(0, len(wall), 1 + len(wall) // PROBES)]
        ways_back = system.locator.misses(probes.points - thickness * probes.normals)
        along = (ways_back * probes.normals).sum(axis=1)
        if ((along > thickness / 4) & (along > FACING * np.linalg.norm(ways_back, axis=1))).any():
            return True
    return False


def at_ligaments(field: Field, loading: Loading, features: Iterable[FeatureQuadrature]) -> list[Refinement]:
    """Finer cells where a solution that has these features shows a ligament's stress only roughly.

    A submodel would not do: the coarse ligament is too stiff, and so moves its rim too little.
    """
    cutouts = {feature.id: feature for feature in features if not feature.body.positive}
    found: list[Refinement] = []
    for number, wall in stress_on(
        field, loading, {n: each.body.walls for n, each in cutouts.items()}
    ).items():
        if wall.singular:
            continue
        rough = (wall.errors > ROUGH * wall.stresses) & (
            wall.stresses + 3 * wall.errors > wall.stresses.max()
        )
        if rough.any() and leaves_ligament(cutouts[number], field.system, cutouts[number].depth / 2):
            found += at_facets(field.system.mesh, wall.facets[rough])
    return found


def at_spanned(solution: Solution) -> tuple[Refinement, ...]:
    """Finer cells where a hot ligament between hollow faces is spanned by flat ones.

    Such a cell misses both the ligament's shape and its stress, and has no neighbour to show that.
    """
    mesh = solution.system.mesh
    skin = stress_on(solution.field, solution.loading, {PLAIN: set(mesh.facet_origins.tolist())})[PLAIN]
    facets = skin.facets[
        np.argsort(-skin.stresses, kind="stable")[: (skin.stresses > HOT * skin.stresses.max()).sum()]
    ]
    samples, sizes = mesh.boundary[1], facet_sizes(mesh, facets)
    points, normals = (
        each.reshape(len(mesh.facet_cells), -1, mesh.dimension)[facets]
        for each in (samples.points, samples.normals)
    )
    offsets, middles = points - points.mean(axis=1, keepdims=True), normals.mean(axis=1)
    turns = -sizes * (offsets * normals).sum(axis=(1, 2)) / (offsets**2).sum(axis=(1, 2))
    facets, sizes, middles = (each[turns > BENT] for each in (facets, sizes, middles))
    if not len(facets):
        return ()
    # A sheet's far side bends along with it. A ligament's bends away, and is nearest in one place.
    behind = mesh.points[mesh.facet_nodes[facets]] - (FLAT * sizes[:, None] * middles)[:, None]
    ways_back = solution.system.locator.misses(np.concatenate(behind)).reshape(behind.shape)
    is_out = np.einsum("fnd,fd->fn", ways_back, middles) > FACING * np.linalg.norm(ways_back, axis=2)
    spanned = facets[is_out.any(axis=1) & ~is_out.all(axis=1)][:MOST_SPANNED]
    return at_facets(mesh, spanned) if len(spanned) else ()
