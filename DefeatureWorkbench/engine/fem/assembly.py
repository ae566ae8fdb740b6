"""Matrices and nodal loads (nodes, c) from the forms. Only the stiffness has a kernel of its own."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices
from . import forms
from .basis import Basis, cell_basis, corner_basis, facet_basis, gradient_basis
from .element import FINE
from .mesh import Mesh

CHUNK = 50_000  # blocks at a time


def surface_load(mesh: Mesh, density: Floats) -> Floats:
    """The nodal load of a density (n, c) that is given at `mesh.boundary`."""
    by_facet = density.reshape(len(mesh.facet_cells), -1, density.shape[1])
    loaded = by_facet.any(axis=(1, 2))
    if not loaded.any():
        return np.zeros((len(mesh.points), density.shape[1]))
    return _load(facet_basis(mesh, loaded), by_facet[loaded])


def volume_load(mesh: Mesh, density: Floats, degree: int) -> Floats:
    """The nodal load of a density (n, c) that is given at `mesh.interior(degree)`."""
    return _load(cell_basis(mesh, degree), density.reshape(len(mesh.cells), -1, density.shape[1]))


def stress_forces(mesh: Mesh, stresses: Floats) -> Floats:
    """The nodal load ∫ σ : ∇v, of stresses (cells · n, c, d) at the points of `mesh.weights`."""
    by_cell = stresses.reshape(*mesh.weights.shape, *stresses.shape[1:])
    forces = np.einsum("eaqd,eqcd->cea", mesh.shape_gradients(mesh.weights), by_cell)
    return np.stack([np.bincount(mesh.cells.ravel(), each.ravel(), len(mesh.points)) for each in forces], 1)


def boundary_mass(mesh: Mesh, coefficient: Floats) -> sparse.csr_matrix:
    """The matrix of a film, whose coefficient is given at `mesh.boundary`."""
    by_facet = coefficient.reshape(len(mesh.facet_cells), -1)
    covered = by_facet.any(axis=1)
    return forms.film.assemble(facet_basis(mesh, covered), coefficient=by_facet[covered])


def mass(mesh: Mesh, densities: Floats) -> sparse.csr_matrix:
    """(nodes, nodes), which serves each component. There is a density for each cell."""
    return forms.mass.assemble(cell_basis(mesh, FINE), density=densities[:, None])


def divergence(mesh: Mesh) -> tuple[sparse.csr_matrix, Floats]:
    """∫ q div v for linear q and quadratic v, and ∫ q: the lumped mass matrix of the pressure."""
    velocity, pressure = gradient_basis(mesh), corner_basis(mesh)
    by_axis = [forms.divergence.assemble(velocity, pressure, axis=axis) for axis in range(mesh.dimension)]
    by_node = np.arange(mesh.points.size).reshape(mesh.dimension, -1).T.ravel()
    return sparse.hstack(by_axis, "csr")[:, by_node], forms.load.assemble(pressure, density=1.0)


def stiffness(mesh: Mesh, moduli: Sequence[Floats], linear: bool = False) -> sparse.bsr_matrix:
    """a(u, v) in blocks of one node's components, from each region's `Law.moduli`.

    If `linear`, it is for the corners' functions alone. docs/performance.md has this kernel against the form.
    """
    slopes = mesh.shape_gradients(np.sqrt(mesh.weights), linear)
    nodes, count = (mesh.corners, mesh.corner_count) if linear else (mesh.cells, len(mesh.points))
    if len(moduli) == 1:
        return _stiffness(slopes, nodes, count, moduli[0])
    regions = ((mesh.regions == region, moduli[region]) for region in np.unique(mesh.regions))
    first, *others = (_stiffness(slopes[cells], nodes[cells], count, own) for cells, own in regions)
    return sum(others, first)


def _load(basis: Basis, density: Floats) -> Floats:
    return np.stack([forms.load.assemble(basis, density=each) for each in np.moveaxis(density, -1, 0)], 1)


def _stiffness(slopes: Floats, nodes: Indices, count: int, moduli: Floats) -> sparse.bsr_matrix:
    """A product Aᵀ B of sparse blocks, each with one node's slopes at one cell's quadrature points.

    scipy then finds the pattern and adds up the cells in a single pass.
    """
    c, d = moduli.shape[:2]
    if c == 1:
        fluxes = (slopes.reshape(-1, d) @ moduli[0, :, 0]).reshape(*nodes.shape, -1, 1)
        return _blocks(slopes.reshape(fluxes.shape), nodes, count).T @ _blocks(fluxes, nodes, count)
    sampled = _blocks(slopes, nodes, count)
    products = sampled.T @ sampled  # ∫ ∂ᵢφ ∂ⱼψ, which the moduli turn into the block of φ and ψ
    law = moduli.transpose(3, 1, 2, 0).reshape(d * d, c * c)
    entries = products.data.reshape(-1, c * c)
    for start in range(0, len(entries), CHUNK):
        entries[start : start + CHUNK] = entries[start : start + CHUNK] @ law
    return products


def _blocks(values: Floats, nodes: Indices, count: int) -> sparse.bsr_matrix:
    """From (cells, nodes, points, columns)."""
    starts, (rows, columns) = np.arange(0, nodes.size + 1, nodes.shape[1]), values.shape[2:]
    blocks = values.reshape(-1, rows, columns)
    return sparse.bsr_matrix((blocks, nodes.flatten(), starts), shape=(len(nodes) * rows, count * columns))
