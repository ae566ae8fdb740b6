"""The rate of a flow through its openings, and the drop in pressure that it takes.

The drop is the power of the forces on the openings, over the rate. That is the difference of their mean
pressures, each weighted by the flow, and it converges as fast as the energy.
"""

from dataclasses import replace

import numpy as np

from ....model.answers import AnswerName
from ...analyses.solution import Solution
from ...arrays import Floats
from ...conditions.nodal import load_on
from ..mesh import cell_errors
from .probe import Probe

TRICKLE = 1e-4  # a face's mean speed across it, over the flow's highest, below which it is no opening
SAME = 1e-3


def flow_probe(solution: Solution) -> Probe | None:
    """None if nothing flows through, as in a closed cavity."""
    faces, on_mesh, prescribed = _outflows(solution)
    if not ((on_mesh < 0).any() and (on_mesh > 0).any()):
        return None
    powers = _powers(solution, faces, prescribed)
    rate = float(-on_mesh[on_mesh < 0].sum())
    drop, errors = float(powers.sum()) / rate, cell_errors(solution.field) / solution.energy_norm**2
    values: dict[AnswerName, float] = {"pressure_drop": drop, "flow_rate": rate}
    # The error has no known sign: the mesh is too stiff, but also lets the fluid compress a little.
    probe = Probe(values, frozenset(), 0.0, errors)
    for side in (on_mesh < 0, on_mesh > 0):
        if not np.isnan(nominal := abs(float(prescribed[side].sum()))):
            # The mesh rounds an inflow's profile off, and the drop grows with what it leaves out.
            factor = nominal / rate
            values = {"pressure_drop": factor * drop, "flow_rate": nominal}
            doubts = errors * (1 + abs(factor - 1) / 2 / (errors.sum() or 1))
            return Probe(values, frozenset(["flow_rate"]), 0.0, doubts)
    if np.isnan(prescribed).all() and abs(np.ptp(powers / on_mesh) - drop) <= SAME * abs(drop):
        return replace(probe, given=frozenset(["pressure_drop"]))
    return probe


def _outflows(solution: Solution) -> tuple[list[int], Floats, Floats]:
    """The openings' faces, what the mesh lets out through each, and what is prescribed there, or NaN."""
    loading, (places, samples) = solution.loading, solution.system.mesh.boundary
    asked = np.zeros_like(samples.points)
    for support in loading.supports:
        if (on := support.covers(samples.origins)).any():
            given = support.datum.at(samples.points[on], samples.normals[on])
            asked[on] = np.where(support.held, given, asked[on])
    is_open = (np.abs(samples.normals) * ~loading.fixed(samples.origins)).max(axis=1) > SAME
    asked[is_open] = np.nan
    faces, of_face = np.unique(samples.origins, return_inverse=True)
    on_mesh, prescribed = (
        np.bincount(of_face, (samples.forces(velocities) * samples.normals).sum(axis=1))
        for velocities in (places.values(solution.field.values), asked)
    )
    # A moving wall drags a little through its neighbours' end cells, so the prescribed flow decides.
    least = TRICKLE * solution.field.largest * np.bincount(of_face, samples.weights)
    flows = np.abs(np.where(np.isnan(prescribed), on_mesh, prescribed)) > least
    return faces[flows].tolist(), on_mesh[flows], prescribed[flows]


def _powers(solution: Solution, faces: list[int], prescribed: Floats) -> Floats:
    """What the forces on each of these openings put into the flow."""
    field, loading, mesh = solution.field, solution.loading, solution.system.mesh
    places, samples = mesh.boundary
    by_load = (samples.forces(loading.traction(samples)) * places.values(field.values)).sum(axis=1)
    forces = solution.equations.forces(field.values, field.pressure) - load_on(
        mesh, replace(loading, loads=())
    )
    by_reaction = (forces * field.values).sum(axis=1)
    by_reaction[mesh.nodes_on(~np.isin(mesh.facet_origins, faces))] = 0  # a moving wall's work is not theirs
    return np.array(
        [
            by_load[samples.origins == face].sum()
            if np.isnan(given)
            else by_reaction[mesh.nodes_on(mesh.facet_origins == face)].sum()
            for face, given in zip(faces, prescribed, strict=True)
        ]
    )
