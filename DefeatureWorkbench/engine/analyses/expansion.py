"""Thermal expansion on a mesh: the free strain, its nodal load, and that load's adjoint."""

import numpy as np

from ..arrays import Floats
from ..conditions.loading import Loading
from ..fem.assembly import stress_forces, volume_load
from ..fem.element import EXACT_FOR_STIFFNESS, rule
from ..fem.field import Field, dilatations
from ..fem.mesh import Mesh
from ..fem.system import System


def free_strain(mesh: Mesh, loading: Loading) -> Floats | None:
    """As in Field. Material that the temperature's own mesh lacks is as warm as what lies nearest."""
    if not loading.expansions:
        return None
    offsets, slopes = (each[mesh.regions, None] for each in loading.expansion)
    temperatures = np.zeros(len(mesh.points))
    if (known := loading.temperature) is not None:
        values = known.values
        if known.system.mesh is not mesh:
            values = known.system.locator.nearest(mesh.points).values(values)
        temperatures = values[:, 0]
    shapes = mesh.element.values(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    strain = offsets + slopes * (temperatures[mesh.cells] @ shapes.T)
    return strain * (np.abs(strain) > 1e-9 * np.abs(offsets))  # the rest is rounding


def expansion_load(system: System, strain: Floats | None) -> Floats:
    """(nodes, c): the forces that would give the material this strain."""
    if strain is None:
        return system.zeros()
    mesh = system.mesh
    return stress_forces(
        mesh, system.medium.flux(dilatations(strain.ravel(), mesh.dimension), mesh.point_regions)
    )


def work_per_degree(field: Field, loading: Loading) -> Floats:
    """(nodes, 1): the work of a field's stresses on the expansion from one degree more at each node."""
    mesh = field.system.mesh
    traces = np.einsum("nii->n", field.system.medium.flux(field.cell_gradients, mesh.point_regions))
    return volume_load(
        mesh, (loading.expansion[1][mesh.point_regions] * traces)[:, None], EXACT_FOR_STIFFNESS
    )
