"""What the supports do to the part."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....model.answers import Reaction
from ....model.spelling import listed
from ...analyses.solution import Solution
from ...arrays import Floats
from ...conditions.terms import Bed, FaceTerm, Pad, RigidFaces
from ...fem.mesh import Mesh
from ...fem.null_space import NullSpace
from ...fem.robin import Robin
from ...meshing.frame import Frame

NOISE = 1e-4  # of the forces that act: a total below this is the solver's


class _Hold(NamedTuple):
    """The nodal forces of one condition that holds the part."""

    label: str
    centre: Floats
    forces: Floats


def reactions(solution: Solution, loaded: Solution, thickness: float) -> Iterator[Reaction]:
    """One for each support of a solid, and one for all the films that cool it.

    `solution` stands for the full part's. The other has its total load, which they balance.
    """
    mesh, loading, frame = solution.system.mesh, solution.loading, solution.loading.frame
    if loading.medium.law_type.incompressible:
        return
    is_scalar, applied = loading.medium.law_type.is_scalar, thickness * loaded.applied_load
    holds = _holds(solution)
    if not (is_scalar and loading.films):
        holds = _balanced(holds, mesh, loaded)
    holds = [hold._replace(forces=thickness * hold.forces) for hold in holds]
    noise = NOISE * max(np.abs(applied).sum(), sum(np.abs(hold.forces).sum() for hold in holds) / 100)
    for label, centre, forces in holds:
        found = Reaction(label, loading.name, frame.point(centre))
        yield (
            replace(found, heat=float(forces.sum()))
            if is_scalar
            else _with_forces(found, mesh.points - centre, forces, frame, noise)
        )
    if is_scalar and loading.films and (middle := _centre(mesh, loading.films)) is not None:
        heat = -float(sum(hold.forces.sum() for hold in holds) + applied.sum())
        yield Reaction(
            listed(film.label for film in loading.films), loading.name, frame.point(middle), heat=heat
        )


def _holds(solution: Solution) -> list[_Hold]:
    """In the order of their conditions."""
    mesh, loading = solution.system.mesh, solution.loading
    equations, values = solution.equations, solution.field.values
    terms: dict[tuple[int, str], list[tuple[FaceTerm | Pad, Floats]]] = defaultdict(list)
    left = equations.forces(values) - solution.load
    for support in reversed(loading.supports):  # where two supports meet, the later one has the node
        if not isinstance(support, RigidFaces) or support.is_support:
            nodes, own = mesh.nodes_on(support.covers(mesh.facet_origins)), np.zeros_like(left)
            own[nodes] = np.einsum("nij,nj->ni", support.projectors(mesh.points[nodes]), left[nodes])
            terms[support.condition, support.label].append((support, own))
            left = left - own
    for bed in (each for each in loading.films if isinstance(each, Bed)):
        film = replace(loading, loads=(bed,)).film(mesh.boundary[1])
        terms[bed.condition, bed.label].append((bed, -Robin(film).forces(mesh, values)))
    for anchor in equations.anchors:
        terms[anchor.pad.condition, anchor.pad.label].append((anchor.pad, anchor.forces(values)))
    centres = {key: _centre(mesh, [term for term, _ in own]) for key, own in terms.items()}
    return [
        _Hold(key[1], centre, np.sum([forces for _, forces in own], axis=0))
        for key, own in sorted(terms.items())
        if (centre := centres[key]) is not None
    ]


def _balanced(holds: Sequence[_Hold], mesh: Mesh, loaded: Solution) -> list[_Hold]:
    """The absent features' response is solved roughly, so its slight imbalance is taken out."""
    forces = np.array([hold.forces for hold in holds])
    modes = NullSpace.around(mesh.points, forces.shape[2])
    applied = modes.resultant(loaded.system.mesh.points, loaded.applied_load)
    excess = applied + modes.resultant(mesh.points, forces.sum(axis=0))
    shapes, sizes = modes.at(mesh.points), np.abs(forces)
    response = np.tensordot(shapes, sizes.sum(axis=0)[:, :, None] * shapes, ((0, 1), (0, 1)))
    shift = shapes @ np.linalg.lstsq(response, excess, rcond=1e-6)[0]
    return [hold._replace(forces=own) for hold, own in zip(holds, forces - sizes * shift, strict=True)]


def _centre(mesh: Mesh, terms: Sequence[FaceTerm | Pad]) -> Floats | None:
    """Of their faces, if the mesh has any; or else of their edges and vertices."""
    skin = mesh.boundary[1]
    covered = [term.covers(skin.origins) for term in terms if isinstance(term, FaceTerm)]
    if covered and len(on := skin[np.any(covered, axis=0)]):
        return on.weights @ on.points / on.area
    return next(
        (term.stations.shares @ term.stations.points for term in terms if isinstance(term, Pad)), None
    )


def _with_forces(reaction: Reaction, arms: Floats, forces: Floats, frame: Frame, noise: float) -> Reaction:
    arms, forces = arms @ frame.axes, forces @ frame.axes
    force, moment = forces.sum(axis=0), np.cross(arms, forces).sum(axis=0)
    force[np.abs(force) < noise] = 0
    moment[np.abs(moment) < noise * np.abs(arms).max()] = 0
    return replace(reaction, force=tuple(force.tolist()), moment=tuple(moment.tolist()))
