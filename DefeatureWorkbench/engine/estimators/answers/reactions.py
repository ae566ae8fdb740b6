"""What the supports do to the part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....model.answers import Reaction
from ....model.spelling import listed
from ...analyses.solution import Solution
from ...arrays import Floats
from ...conditions.terms import FaceTerm
from ...fem.mesh import Mesh
from ...fem.null_space import NullSpace
from ...meshing.frame import Frame

NOISE = 1e-4  # of the forces that act: a total below this is the solver's


def reactions(solution: Solution, loaded: Solution, thickness: float) -> Iterator[Reaction]:
    """One for each support of a solid, and one for all its films.

    `solution` stands for the full part's. The other has its total load, which they balance.
    """
    mesh, loading, frame = solution.system.mesh, solution.loading, solution.loading.frame
    if loading.medium.law_type.incompressible:
        return
    forces, applied = thickness * _held_forces(solution, loaded), thickness * loaded.applied_load
    owners = np.full(forces.shape, -1)  # where two supports meet, the later one has the node
    for number, support in enumerate(loading.supports):
        nodes = mesh.nodes_on(support.covers(mesh.facet_origins))
        owners[nodes] = np.where(support.held, number, owners[nodes])
    noise = NOISE * max(np.abs(applied).sum(), np.abs(forces).sum() / 100)
    for number, support in enumerate(loading.supports):
        if (centre := _centre(mesh, [support])) is not None:
            own, found = (
                forces * (owners == number),
                Reaction(support.label, loading.name, frame.point(centre)),
            )
            if loading.medium.law_type.is_scalar:
                yield replace(found, heat=float(own.sum()))
            else:
                yield _with_forces(found, mesh.points - centre, own, frame, noise)
    if loading.films and (centre := _centre(mesh, loading.films)) is not None:
        label, heat = listed(film.label for film in loading.films), -float(forces.sum() + applied.sum())
        yield Reaction(label, loading.name, frame.point(centre), heat=heat)


def _held_forces(solution: Solution, loaded: Solution) -> Floats:
    """At the nodes. The absent features' response is solved roughly, so its slight imbalance is taken out."""
    equations, points = solution.equations, solution.system.mesh.points
    forces = equations.constraints.held(equations.forces(solution.field.values) - solution.load)
    if solution.loading.films:
        return forces
    modes = NullSpace.around(points, forces.shape[1])
    excess = modes.resultant(points, forces) + modes.resultant(loaded.system.mesh.points, loaded.load)
    shapes = modes.at(points)
    shares = np.abs(forces)[:, :, None] * shapes
    return (
        forces
        - shares @ np.linalg.lstsq(np.tensordot(shapes, shares, ((0, 1), (0, 1))), excess, rcond=1e-6)[0]
    )


def _centre(mesh: Mesh, terms: Sequence[FaceTerm]) -> Floats | None:
    """Of their faces, if the mesh has any."""
    skin = mesh.boundary[1]
    on = skin[np.any([term.covers(skin.origins) for term in terms], axis=0)]
    return on.weights @ on.points / on.area if len(on) else None


def _with_forces(reaction: Reaction, arms: Floats, forces: Floats, frame: Frame, noise: float) -> Reaction:
    arms, forces = arms @ frame.axes, forces @ frame.axes
    force, moment = forces.sum(axis=0), np.cross(arms, forces).sum(axis=0)
    force[np.abs(force) < noise] = 0
    moment[np.abs(moment) < noise * np.abs(arms).max()] = 0
    return replace(reaction, force=tuple(force.tolist()), moment=tuple(moment.tolist()))
