"""A feature's own error in thermal stress. A patch takes the temperature as given, but it changes."""

import math
from dataclasses import replace

from ....model.result import Bounds
from ...analyses.static import SolvedCase
from ..patches.figures import SharpFigures
from ..reference import ReferenceSolve
from .joint import Joint

NOTABLE = 0.1  # of a feature's squared error on its patch: what its temperature must add to count
FAINT = 0.002  # of the energy norm: and the least error that this must come to
MOST_SOLVED = 6  # features that are put back alone
SOLVED, SHARED = 1.1, 1.5  # the factor by which the error of those may be off, and that of the others


def with_heat(alone: SharpFigures, joint: Joint, case: SolvedCase, reference: ReferenceSolve) -> SharpFigures:
    """The features' own errors, with what each does through the temperature. The largest are solved for."""
    least, absent = (FAINT * case.solution.energy_norm) ** 2, frozenset(alone.each)
    heated = {
        n: abs(term)
        for n, term in joint.by_heat.items()
        if abs(term) > max(NOTABLE * alone.each[n].error.value ** 2, least)
    }
    each = dict(alone.each)
    for rank, number in enumerate(sorted(heated, key=lambda number: -heated[number])):
        if rank < MOST_SOLVED and len(absent) > 1:
            value, factor = reference.alone(number, absent).energy, SOLVED
        else:
            value, factor = math.sqrt(max(joint.work[number], heated[number])), SHARED
        each[number] = replace(each[number], error=Bounds(value, value / factor, value * factor), gain=1)
    if joint.goal_terms:
        terms = {number: Bounds.around(term, 0) for number, term in joint.goal_terms.items()}
        each = {number: replace(effect, goal_change=terms[number]) for number, effect in each.items()}
    return replace(alone, each=each)
