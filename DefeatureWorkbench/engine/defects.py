"""The defects of the flux at a removed feature: what the simplified solution gets wrong there."""

from dataclasses import replace

import numpy as np

from .arrays import Floats
from .extension import extend_from_rim
from .fem.samples import Samples
from .geometry.domain import RIM
from .outline import Addition, Cutout, Material
from .physics.modes import Modes
from .solution import Solution, body_resultant
from .system import System

Piece = tuple[Samples, Floats]  # a boundary piece γ, and the defect d on it


def defect_of(material: Material, solution: Solution) -> Piece:
    return _on_wall(material, solution) if isinstance(material, Cutout) else _on_base(material, solution)


def lid_flux(material: Material, solution: Solution) -> tuple[Samples, Floats]:
    """g₀: the data where the lid has a natural condition, and the solution's own flux elsewhere."""
    cover = solution.covers[material]
    lid, loading = cover.samples, solution.loading
    fixed = loading.fixed(lid.origins)
    if not fixed.any() and not loading.film(lid).any():
        return lid, loading.traction(lid) + cover.extra
    reading = solution.field.at(lid.points)
    return lid, np.where(fixed, reading.through(lid), loading.natural_flux(lid, reading.values) + cover.extra)


def _on_wall(cutout: Cutout, solution: Solution) -> Piece:
    """d = g - flux on γ_n."""
    loading, wall = solution.loading, cutout.wall
    lid, g0 = lid_flux(cutout, solution)
    reading = solution.field.smoothly_at(wall.points)
    modes = Modes.around(loading.physics, wall.points).free_of(lid.points, loading.fixed(lid.origins))
    passing = modes.resultant(lid.points, lid.forces(g0)) + body_resultant(cutout, loading, modes)
    flux = _with_resultant(reading.through(wall), wall, modes, passing)
    return wall, loading.natural_flux(wall, reading.values) - flux


def _on_base(addition: Addition, solution: Solution) -> Piece:
    """d = -(g₀ + flux of the extension) on γ₀,p."""
    loading, wall = solution.loading, addition.wall
    extension = extend_from_rim(System(addition.mesh, loading.physics), solution)
    lid, g0 = lid_flux(addition, solution)
    places, samples = addition.mesh.boundary
    on_base = samples.origins == RIM
    g = wall.forces(loading.natural_flux(wall, places[~on_base].values(extension.values)))
    modes = Modes.around(loading.physics, samples.points).free_of(wall.points, loading.fixed(wall.origins))
    passing = modes.resultant(wall.points, g) + body_resultant(addition, loading, modes)
    base = replace(lid, normals=-lid.normals)
    return base, -(g0 + _with_resultant(extension.read(places[on_base]).through(base), base, modes, -passing))


def _with_resultant(flux: Floats, samples: Samples, modes: Modes, resultant: Floats) -> Floats:
    """Equilibrium gives the flux's resultant exactly, where the mesh's gradients only come close."""
    stray = modes.resultant(samples.points, samples.forces(flux)) - resultant
    return np.asarray(flux - modes.spread(samples.points, samples.weights, stray))
