"""What the supports do to the part."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....model.answers import Reaction
from ...analyses.solution import Solution
from ...arrays import Floats
from ...meshing.frame import Frame

NOISE = 1e-4  # of the forces that act: a total below this is the solver's


def reactions(solution: Solution, thickness: float) -> Iterator[Reaction]:
    """One for each support of a solid. Where two meet, the later one has the node, as its value does."""
    mesh, loading, frame = solution.system.mesh, solution.loading, solution.loading.frame
    if loading.medium.law_type.incompressible:
        return
    forces = thickness * (solution.equations.forces(solution.field.values) - solution.load)
    owners = np.full(forces.shape, -1)
    for number, support in enumerate(loading.supports):
        nodes = mesh.nodes_on(support.covers(mesh.facet_origins))
        owners[nodes] = np.where(support.held, number, owners[nodes])
    skin, noise = mesh.boundary[1], NOISE * thickness * np.abs(solution.load).sum()
    for number, support in enumerate(loading.supports):
        if not len(on := skin[support.covers(skin.origins)]):
            continue
        own, centre = forces * (owners == number), on.weights @ on.points / on.area
        found = Reaction(support.label, loading.name, frame.point(centre))
        if loading.medium.law_type.is_scalar:
            yield replace(found, heat=float(own.sum()))
        else:
            yield _with_forces(found, mesh.points - centre, own, frame, noise)


def _with_forces(reaction: Reaction, arms: Floats, forces: Floats, frame: Frame, noise: float) -> Reaction:
    arms, forces = arms @ frame.axes, forces @ frame.axes
    force, moment = forces.sum(axis=0), np.cross(arms, forces).sum(axis=0)
    force[np.abs(force) < noise] = 0
    moment[np.abs(moment) < noise * np.abs(arms).max()] = 0
    return replace(reaction, force=tuple(force.tolist()), moment=tuple(moment.tolist()))
