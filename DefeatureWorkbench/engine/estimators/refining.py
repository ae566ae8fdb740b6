"""Finer cells where a solution shows that its mesh misses something, such as a thin ligament."""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..fem.field import Field
from ..fem.mesh import Mesh
from ..meshing.sizing import Refinement, thinned
from .mesh import cell_errors

PASSES = {2: 6, 3: 3}  # the most times that one mesh is refined
BULK = 0.7  # of the squared error: the cells that hold this share are refined
REGULAR = {1: 1.0, 2: 2.31, 3: 8.49}  # a regular simplex's edge to the power d, over its size


def for_energy(field: Field, allowed: float, among: Mask | None = None) -> tuple[Refinement, ...]:
    """Halves the worst cells, if the mesh's error in all of them, or in some, is more than is allowed."""
    mesh, errors = field.system.mesh, cell_errors(field) * (1 if among is None else among)
    if errors.sum() <= allowed**2:
        return ()
    worst = worst_cells(errors, BULK)
    return _halved(mesh.points[mesh.cells[worst]], _edges(mesh.weights[worst].sum(axis=1), mesh.dimension))


def worst_cells(errors: Floats, share: float) -> Indices:
    """The fewest that hold this share of the errors, by Dörfler's rule."""
    ranked = np.argsort(-errors, kind="stable")
    return ranked[: 1 + np.searchsorted(np.cumsum(errors[ranked]), share * errors.sum())]


def at_facets(mesh: Mesh, facets: Indices) -> tuple[Refinement, ...]:
    """Halves the cells at these facets."""
    return _halved(mesh.points[mesh.facet_nodes[facets]], facet_sizes(mesh, facets))


def facet_sizes(mesh: Mesh, facets: Indices) -> Floats:
    areas = mesh.boundary[1].weights.reshape(len(mesh.facet_cells), -1)[facets].sum(axis=1)
    return _edges(areas, mesh.dimension - 1)


def _edges(measures: Floats, dimension: int) -> Floats:
    """Those of the regular simplices that have these lengths, areas or volumes."""
    return (REGULAR[dimension] * measures) ** (1 / dimension)


def _halved(nodes: Floats, sizes: Floats) -> tuple[Refinement, ...]:
    """For simplices with these nodes (n, k, d) and these sizes."""
    steps = np.round(2 * np.log2(sizes / 2))
    by_size = {2 ** (step / 2): np.concatenate(nodes[steps == step]) for step in np.unique(steps).tolist()}
    return tuple(Refinement(thinned(points, size), size) for size, points in by_size.items())
