"""Refines a mesh where the answers depend on it, until its share of their intervals is small enough."""

import math
from collections.abc import Sequence

import numpy as np

from ....model.errors import ComputationError
from ...analyses.solution import Solution
from ...analyses.static import SolvedCase, StaticAnalysis
from ...arrays import Floats, Indices
from ...fem.system import System
from .flow import flow_probe
from .peak import peak_probe
from .probe import UNDERRATED, Probe

PASSES = {2: 12, 3: 6}
MOST_UNKNOWNS = 450_000  # of a mesh that nobody has asked for, as predicted
LEFT_BY_CUT = {2: 0.45, 3: 0.6}  # of a cell's error, when it is cut in two
AIM = 0.85  # of what is allowed: aiming a little below it saves a further solve
LEAST_LEFT = 0.25  # of the error, after one pass: the indicators of a coarse mesh do not reach farther
STALLED = 0.9  # a pass that leaves this much is the last, as where prescribed values jump


def probe_of(solution: Solution) -> Probe | None:
    return flow_probe(solution) if solution.system.medium.law_type.incompressible else peak_probe(solution)


def graded(
    cases: list[SolvedCase], analysis: StaticAnalysis, allowed: float
) -> tuple[list[SolvedCase], list[Probe | None]]:
    """The load cases of one mesh, solved again on finer ones as far as need be; and their probes."""
    probes, before = [probe_of(case.solution) for case in cases], math.inf
    for _ in range(PASSES[cases[0].solution.system.mesh.dimension]):
        system, open_ones = cases[0].solution.system, [each for each in probes if each]
        worst = max((probe.mesh_share for probe in open_ones), default=0)
        if (
            not allowed < worst < STALLED * before
            or (cuts := _affordable(system, open_ones, allowed)) is None
        ):
            break
        try:
            finer = analysis.solve(system.bisected(cuts), cases[0].absent)
            cases, probes, before = finer, [probe_of(case.solution) for case in finer], worst
        except ComputationError:
            break  # the last mesh stands, and its share widens the intervals
    return cases, probes


def _affordable(system: System, probes: Sequence[Probe], allowed: float) -> Indices | None:
    """How often to cut each cell, for all load cases. It aims lower if the mesh would get too large."""
    for least_left in (LEAST_LEFT, 0.5, 0.75):
        aims = (max(AIM * allowed, least_left * each.mesh_share) / UNDERRATED for each in probes)
        own = (_cuts(each.doubts, aim, system.mesh.dimension) for each, aim in zip(probes, aims, strict=True))
        cuts = np.max(list(own), axis=0)
        # Neighbours that are cut to fit add about twice as many cells again.
        if system.unknowns * (1 + 3 * (2.0**cuts - 1).mean()) <= MOST_UNKNOWNS:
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
