"""Features' own figures from their terms in the full part's error, which spare them a patch."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ....model.result import Bounds
from ..patches.figures import SharpFigures
from ..patches.growth import Effect

Terms = Mapping[int, float]  # as in Joint.work

ALIKE = 1.15  # the factor within which two errors count as the same


def with_terms(alone: SharpFigures, terms: Terms) -> SharpFigures:
    """A screened feature's value becomes its term, which is far nearer the truth than the paper's estimate.

    A term that is higher even than that comes of its acting with others, and is not its own.
    """
    each = dict(alone.each)
    for number, effect in alone.each.items():
        if effect.screened and number not in alone.unsolved:
            value = min(math.sqrt(abs(terms[number])), effect.error.upper)
            each[number] = replace(effect, error=replace(effect.error, value=value))
    return replace(alone, each=each)


def still_valid(alone: SharpFigures, before: Terms, now: Terms) -> dict[int, Effect]:
    """The effects that still hold now that other features are back. Both terms are of one mesh.

    Those are of the features that did alone what they did among the others, and whose terms have stayed.
    """
    found = {}
    for number, term in now.items():
        effect = alone.each.get(number)
        if effect is None or effect.screened or min(term, before[number], effect.error.value) <= 0:
            continue
        growth = math.sqrt(term / before[number])
        factors = (growth, math.sqrt(before[number]) / effect.error.value)
        if (doubt := max(max(each, 1 / each) for each in factors)) <= ALIKE:
            found[number] = _scaled(effect, growth, doubt)
    return found


def _scaled(effect: Effect, growth: float, doubt: float) -> Effect:
    error, potential = effect.error.scaled(growth), effect.potential
    return replace(
        effect,
        error=Bounds(
            error.value, min(error.lower, error.value / doubt), max(error.upper, error.value * doubt)
        ),
        potential=potential and potential.scaled(growth**2),
    )
