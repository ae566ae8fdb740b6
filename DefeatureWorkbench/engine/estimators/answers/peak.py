"""The largest displacement or temperature. Its adjoint tells which cells and features it depends on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....model.answers import AnswerName
from ...analyses.solution import Solution
from ...arrays import Floats, Mask
from ...conditions.pads import useful_cuts
from ...fem.field import Field, magnitudes
from ..mesh import weighted_errors
from .probe import Probe

ADJOINT_TOLERANCE = 1e-2
TIED = 1e-6  # of the range: rounding must not choose among nodes that are equally high


class Summit(NamedTuple):
    """The largest displacement or temperature of some points."""

    height: float
    at: Floats
    face: int  # of the full part, or 0 inside it


def summit_of(field: Field, among: Mask | None = None) -> Summit:
    """The highest of all nodes, or of some."""
    found = magnitudes(field.values)
    least = TIED * np.ptp(found)
    found = found if among is None else np.where(among, found, -np.inf)
    return _summit_at(field, int((found >= found.max() - least).argmax()))


def peak_load(field: Field, point: Floats) -> Floats:
    """The nodal load whose work is the field's height at the node nearest to a point."""
    node, load = _nearest_node(field, point), np.zeros_like(field.values)
    load[node] = 1 if load.shape[1] == 1 else field.values[node] / (np.linalg.norm(field.values[node]) or 1)
    return load


def plain_peak(solution: Solution, near: Floats | None = None) -> Probe:
    """Of the highest node, or of the one nearest to a point, as if the mesh had no error."""
    field = solution.field
    name: AnswerName = "temperature" if solution.system.medium.law_type.is_scalar else "displacement"
    value, point, face = summit_of(field) if near is None else _summit_at(field, _nearest_node(field, near))
    all_heights, level = magnitudes(field.values), solution.level
    if field.values.shape[1] == 1 and value - level < np.ptp(all_heights) / 4:
        level = float(all_heights.min())  # a part that is cooled has no rise
    probe = Probe({name: value}, frozenset(), 0, np.zeros(len(field.system.mesh.cells)), point, level, face)
    # A part that is not strained is all at one temperature.
    return probe if solution.is_strained else replace(probe, given=frozenset([name]), level=value)


def peak_probe(solution: Solution, near: Floats | None = None) -> Probe:
    """The same, with the mesh's error."""
    field, probe = solution.field, plain_peak(solution, near)
    if probe.given or probe.at is None:
        return probe
    adjoint = solution.equations.solve(peak_load(field, probe.at), ADJOINT_TOLERANCE)
    counts = useful_cuts(field.system.mesh, solution.loading.pads) > 0
    errors, doubts = (each * counts for each in weighted_errors(field, adjoint))
    (value,) = probe.values.values()
    size, given = (value - probe.level) or np.inf, frozenset(() if adjoint.values.any() else probe.values)
    return replace(probe, given=given, error=float(errors.sum()) / size, doubts=doubts / size)


def _summit_at(field: Field, node: int) -> Summit:
    mesh = field.system.mesh
    faces = mesh.facet_origins[(mesh.facet_nodes == node).any(axis=1)]
    return Summit(float(magnitudes(field.values[[node]])[0]), mesh.points[node], int(faces.max(initial=0)))


def _nearest_node(field: Field, point: Floats) -> int:
    return int(((field.system.mesh.points - point) ** 2).sum(axis=1).argmin())
