"""The defects of the flux at a removed feature: what the simplified solution gets wrong there."""

from dataclasses import replace
from typing import NamedTuple

from ...analyses.cover import body_resultant
from ...analyses.extension import extend_from_rim
from ...analyses.solution import Solution
from ...arrays import Floats
from ...conditions.loading import Loading
from ...conditions.nodal import held_at
from ...fem.null_space import NullSpace
from ...fem.samples import Samples
from ...geometry.origins import RIM
from ...meshing.quadrature import Addition, Cutout, FeatureMaterial


class Defect(NamedTuple):
    """By how much the flux misses its condition on a piece γ of a feature's boundary."""

    gamma: Samples
    values: Floats  # d, as (n, c)


def defect_of(material: FeatureMaterial, solution: Solution) -> Defect:
    return _on_wall(material, solution) if isinstance(material, Cutout) else _on_base(material, solution)


def lid_flux(material: FeatureMaterial, solution: Solution) -> tuple[Samples, Floats]:
    """g₀: the data where the lid has a natural condition, and the solution's own flux elsewhere."""
    cover = solution.covers[material]
    lid, loading = cover.samples, solution.loading
    held = held_at(lid, loading)
    if not held.fixed.any() and not loading.film(lid).any():
        return lid, loading.traction(lid) + cover.extra
    reading = solution.field.at(lid.points)
    return lid, held.where(reading.through(lid), loading.natural_flux(lid, reading.values) + cover.extra)


def _on_wall(cutout: Cutout, solution: Solution) -> Defect:
    """d = g - flux on γ_n."""
    loading, wall = solution.loading, cutout.wall
    lid, g0 = lid_flux(cutout, solution)
    reading = solution.field.smoothly_at(wall.points)
    modes = _unheld(wall.points, lid, loading)
    passing = modes.resultant(lid.points, lid.forces(g0)) + body_resultant(cutout, loading, modes)
    flux = _with_resultant(reading.through(wall), wall, modes, passing)
    return Defect(wall, loading.natural_flux(wall, reading.values) - flux)


def _on_base(addition: Addition, solution: Solution) -> Defect:
    """d = -(g₀ + flux of the extension) on γ₀,p."""
    loading, wall = solution.loading, addition.wall
    extension = extend_from_rim(addition.mesh, solution)
    lid, g0 = lid_flux(addition, solution)
    places, samples = addition.mesh.boundary
    on_base = samples.origins == RIM
    g = wall.forces(loading.natural_flux(wall, places[~on_base].values(extension.values)))
    modes = _unheld(samples.points, wall, loading)
    passing = modes.resultant(wall.points, g) + body_resultant(addition, loading, modes)
    base = replace(lid, normals=-lid.normals)
    flux = _with_resultant(extension.read(places[on_base]).through(base), base, modes, -passing)
    return Defect(base, -(g0 + flux))


def _unheld(points: Floats, skin: Samples, loading: Loading) -> NullSpace:
    """The modes of the material at these points that no support on this skin of it resists."""
    held = held_at(skin, loading)
    return NullSpace.around(points, loading.medium.components).free_of(
        skin.points, held.fixed, held.nodal_frames
    )


def _with_resultant(flux: Floats, samples: Samples, modes: NullSpace, resultant: Floats) -> Floats:
    """Equilibrium gives the flux's resultant exactly, where the mesh's gradients only come close."""
    stray = modes.resultant(samples.points, samples.forces(flux)) - resultant
    return flux - modes.spread(samples.points, samples.weights, stray)
