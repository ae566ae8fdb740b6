"""What the simplified solution gets wrong at a removed feature.

Let u_d be that solution, extended into positive material. The error e = u - u_d solves
a(e, v) = ℓ(v) on the full shape, and the residual ℓ lives on the features alone.
"""

from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Mask
from .fem.element import FINE
from .fem.samples import Samples
from .geometry.domain import RIM
from .outline import Addition, Cutout, Material
from .physics.modes import Modes
from .solution import TOLERANCE, Solution, body_resultant, film_energy
from .system import Field, Reading, System

Piece = tuple[Samples, Floats]  # a boundary piece γ, and the defect d of the flux on it


@dataclass(frozen=True, eq=False)
class Defect:
    """ℓ(v) = Σ forces · v - Σ stresses : ∇v, on points that depend on the geometry alone."""

    pieces: tuple[Piece, ...]
    points: Floats
    forces: Floats
    values: Floats  # of u_d
    lost_loads: Floats  # the full part's loads less the simplified part's
    energy_change: float  # u_d's energy on the full shape less that on the simplified
    inside: Floats | None = None  # points in positive material
    stresses: Floats | None = None
    gradients: Floats | None = None  # of u_d

    def load(self, system: System) -> Floats:
        """ℓ on the nodes of a mesh that contains the feature."""
        loaded = self.forces.any(axis=1)
        load = system.locate(self.points[loaded]).load(self.forces[loaded])
        if self.inside is not None and self.stresses is not None:
            load -= system.locate(self.inside).gradient_load(self.stresses)
        return load

    def work_on(self, other: "Defect") -> float:
        """ℓ of the other's u_d."""
        work = np.vdot(self.forces, other.values)
        if self.stresses is not None and other.gradients is not None:
            work -= np.vdot(self.stresses, other.gradients)
        return float(work)


def defect_of(material: Material, solution: Solution) -> Defect:
    if isinstance(material, Cutout):
        return _of_cutout(material, solution)
    return _of_addition(material, solution)


def extend(system: System, solution: Solution) -> Field:
    """The solution on positive material, which follows the simplified one on its base."""
    loading, mesh = solution.loading, system.mesh
    fixed, values = system.supports(loading)
    base = mesh.nodes_on(mesh.facet_origins == RIM)
    places = solution.field.system.locate(mesh.points[base])
    fixed[base], values[base] = True, places.values(solution.field.values)
    # A small feature mostly moves rigidly with the part, which would use up the solver's digits.
    rigid = _rigid_part(system, mesh.points[base], values[base], mesh.points)
    load = system.load(loading) - system.apply(loading, rigid)
    field = system.solve(loading, fixed, values - rigid, load, TOLERANCE)
    pressure = field.pressure
    if pressure is not None and solution.field.pressure is not None and system.is_closed(fixed):
        pressure = pressure + (places.values(solution.field.pressure) - pressure[base]).mean()
    return Field(system, field.values + rigid, pressure)


def lid_flux(material: Material, solution: Solution) -> tuple[Samples, Reading, Floats]:
    """g₀: the data where the lid has a natural condition, and the solution's own flux elsewhere."""
    cover = solution.covers[material]
    lid, loading = cover.samples, solution.loading
    reading = solution.field.at(lid.points)
    natural = loading.natural_flux(lid, reading.values) + cover.extra
    return lid, reading, np.where(loading.fixed(lid.origins), reading.through(lid), natural)


def _of_cutout(cutout: Cutout, solution: Solution) -> Defect:
    """d = g - flux on γ_n."""
    loading, system, wall = solution.loading, solution.field.system, cutout.wall
    lid, on_lid, g0 = lid_flux(cutout, solution)
    on_wall = solution.field.at(wall.points)
    points = np.concatenate([wall.points, lid.points])
    values = np.concatenate([on_wall.values, on_lid.values])

    every = Modes.around(system.physics, points)
    modes = every.free_of(lid.points, loading.fixed(lid.origins))
    passing = modes.resultant(lid.points, lid.forces(g0)) + body_resultant(cutout, loading, modes)
    flux = _with_resultant(on_wall.through(wall), wall, modes, passing)
    defect = loading.natural_flux(wall, on_wall.values) - flux

    weight = every.spread(wall.points, wall.weights, body_resultant(cutout, loading, every))
    lost = [wall.forces(loading.traction(wall, ambient=False) - weight), -_lid_loads(cutout, solution)]
    outflow = np.concatenate([-wall.forces(on_wall.through(wall)), lid.forces(on_lid.through(lid))])
    energy = np.vdot(outflow, values - _rigid_part(system, points, values, points))
    films = film_energy(loading, wall, on_wall.values) - film_energy(loading, lid, on_lid.values)
    forces = np.concatenate([wall.forces(defect), np.zeros_like(g0)])
    return Defect(((wall, defect),), points, forces, values, np.concatenate(lost), float(films - energy))


def _of_addition(addition: Addition, solution: Solution) -> Defect:
    """d = -(g₀ + flux of the extension) on γ₀,p."""
    loading, physics, wall = solution.loading, solution.field.system.physics, addition.wall
    extension = extend(System(addition.mesh, physics), solution)
    lid, on_lid, g0 = lid_flux(addition, solution)
    places, samples = addition.mesh.boundary
    on_base: Mask = samples.origins == RIM
    on_wall = extension.read(places[~on_base])
    g = wall.forces(loading.natural_flux(wall, on_wall.values))

    modes = Modes.around(physics, samples.points).free_of(wall.points, loading.fixed(wall.origins))
    passing = modes.resultant(wall.points, g) + body_resultant(addition, loading, modes)
    base = replace(lid, normals=-lid.normals)
    flux = _with_resultant(extension.read(places[on_base]).through(base), base, modes, -passing)

    inner, weights = addition.mesh.interior(FINE)
    within = extension.read(inner)
    weight = weights[:, None] * loading.body_force(inner.points)
    lost = [wall.forces(loading.traction(wall, ambient=False)), -_lid_loads(addition, solution), weight]
    films = film_energy(loading, wall, on_wall.values) - film_energy(loading, lid, on_lid.values)
    return Defect(
        pieces=((base, -(g0 + flux)),),
        points=np.concatenate([wall.points, lid.points, inner.points]),
        forces=np.concatenate([g, -lid.forces(g0), weight]),
        values=np.concatenate([on_wall.values, on_lid.values, within.values]),
        lost_loads=np.concatenate(lost),
        energy_change=films + physics.energy(within.gradients, weights),
        inside=inner.points,
        stresses=weights[:, None, None] * within.stresses,
        gradients=within.gradients,
    )


def _with_resultant(flux: Floats, samples: Samples, modes: Modes, resultant: Floats) -> Floats:
    """Equilibrium gives the flux's resultant exactly, where the mesh's gradients only come close.

    The difference matters: a stray force does far more to a slender part than a small hole does.
    """
    stray = modes.resultant(samples.points, samples.forces(flux)) - resultant
    return np.asarray(flux - modes.spread(samples.points, samples.weights, stray))


def _lid_loads(material: Material, solution: Solution) -> Floats:
    cover = solution.covers[material]
    return np.asarray(
        cover.samples.forces(solution.loading.traction(cover.samples, ambient=False)) + cover.forces
    )


def _rigid_part(system: System, points: Floats, values: Floats, at: Floats) -> Floats:
    """The mode that fits the values best."""
    modes = Modes.around(system.physics, points)
    fit = np.linalg.lstsq(modes.at(points).reshape(values.size, -1), values.ravel(), rcond=1e-8)[0]
    return np.asarray(modes.at(at) @ fit)
