"""Refines a mesh where the answers depend on it, until its share of their intervals is small enough."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ....model.errors import ComputationError
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase, StaticAnalysis
from ...arrays import Floats, Indices
from ...conditions.pads import useful_cuts
from ...fem.field import magnitudes
from ...fem.system import System
from ..mesh import cell_errors
from .flow import flow_probe
from .peak import peak_probe, plain_peak
from .probe import MISSED_FACTOR, Probe
from .rivals import lesser_summits

BISECTION_PASSES = {2: 12, 3: 6}
MOST_UNKNOWNS = 450_000  # of a mesh that nobody has asked for, as predicted
MOST_GROWTH = 1.3  # of one that is that large already, where a few cells may hold most of the error
LEFT_BY_CUT = {2: 0.45, 3: 0.6}  # of a cell's error, when it is cut in two
AIM = 0.85  # of what is allowed: aiming a little below it saves a further solve
LEAST_LEFT = 0.25  # of the error, after one pass: the indicators of a coarse mesh do not reach farther
# Where prescribed values jump, no mesh lowers the error in energy. So many passes may leave so much of it.
MOST_STALLS, STALLED = 2, 0.9
MOST_RIVALS = 2
SURPRISE = 8  # how many times its interval a place may rise, if the mesh has hardly seen what drives it


def graded(
    cases: list[SolvedCase], analysis: StaticAnalysis, allowed: float
) -> tuple[list[SolvedCase], list[Probe | None]]:
    """The load cases of one mesh, solved again on finer ones as far as need be; and their probes."""
    probes, before, stalls = [_probes(case.solution) for case in cases], math.inf, 0
    most = max(MOST_UNKNOWNS, MOST_GROWTH * cases[0].solution.system.unknowns)
    pads = [pad for loading in analysis.all_loadings for pad in loading.pads]
    for _ in range(BISECTION_PASSES[cases[0].solution.system.mesh.dimension]):
        system, open_ones = cases[0].solution.system, [each for own in probes for each in own.to_settle]
        in_energy = max((each.mesh_share for each in open_ones if each.at is None), default=0)
        stalls, before = stalls + (in_energy > max(STALLED * before, allowed)), in_energy
        open_ones = [each for each in open_ones if each.at is not None or stalls < MOST_STALLS]
        if all(each.mesh_share <= allowed for each in open_ones):
            break
        if (cuts := affordable_cuts(system, open_ones, allowed, most)) is None:
            break
        cuts = np.minimum(cuts, useful_cuts(system.mesh, pads)).astype(int)
        try:
            finer = analysis.solve(system.bisected(cuts), cases[0].absent)
            cases, probes = finer, [_probes(case.solution) for case in finer]
        except ComputationError:
            break  # the last mesh stands, and its share widens the intervals
    return cases, [each.answer for each in probes]


def plain_probe(solution: Solution) -> Probe | None:
    """The answer as this mesh gives it. A peak's error would take a solve, and is left out."""
    return flow_probe(solution) if solution.system.medium.law_type.incompressible else plain_peak(solution)


class _Probes(NamedTuple):
    answer: Probe | None
    to_settle: list[Probe]


def _probes(solution: Solution) -> _Probes:
    if solution.system.medium.law_type.incompressible:
        found = flow_probe(solution)
        return _Probes(found, [found] if found else [])
    first, mesh = peak_probe(solution), solution.system.mesh
    others = islice(lesser_summits(mesh, magnitudes(solution.field.values)), MOST_RIVALS)
    (name,), rivals = first.values, [peak_probe(solution, summit) for summit in others]
    rivals = [
        each
        for each in rivals
        if each.values[name] + SURPRISE * each.mesh_share * each.size > first.values[name]
    ]
    best = max([first, *rivals], key=lambda each: each.converged(name).value)
    ahead = max(each.converged(name).upper for each in (first, *rivals)) - best.converged(name).upper
    # The reactions go with the energy, and so does a hinge or a source that the mesh has missed so far.
    errors = cell_errors(solution.field) * (useful_cuts(mesh, solution.loading.pads) > 0)
    energy = Probe({}, frozenset(), 0, errors / max(solution.energy, solution.energy_norm**2))
    of_heat = _probes(solution.heat).to_settle if solution.heat and solution.heat.is_strained else []
    return _Probes(replace(best, rivalry=ahead / (best.size or math.inf)), [first, *rivals, energy, *of_heat])


def affordable_cuts(system: System, probes: Sequence[Probe], allowed: float, most: float) -> Indices | None:
    """How often to cut each cell, for all load cases. It aims lower if the mesh would get too large."""
    for least_left in (LEAST_LEFT, 0.5, 0.75):
        aims = (max(AIM * allowed, least_left * each.mesh_share) / MISSED_FACTOR for each in probes)
        own = (_cuts(each.doubts, aim, system.mesh.dimension) for each, aim in zip(probes, aims, strict=True))
        cuts = np.max(list(own), axis=0)
        # Neighbours that are cut to fit add about twice as many cells again.
        if system.unknowns * (1 + 3 * (2.0**cuts - 1).mean()) <= most:
            return cuts
    return None


def _cuts(errors: Floats, aim: float, dimension: int) -> Indices:
    """The fewest cuts that are expected to leave so much. They make the cells' errors about equal."""
    left = LEFT_BY_CUT[dimension]
    levels = np.log(np.maximum(errors / errors.max(), 1e-30)) / math.log(2 / left) if errors.any() else errors
    cuts = np.zeros(len(errors), dtype=int)
    for depth in np.arange(0.1, 12, 0.1):
        if errors @ left**cuts <= aim:
            break
        cuts = np.ceil(levels + depth).clip(0, 2 * dimension).astype(int)
    return cuts
