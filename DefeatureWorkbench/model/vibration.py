"""Turns a problem into that of the part's natural frequencies."""

from dataclasses import replace

from .conditions.base import Condition
from .conditions.spin import Spin
from .errors import InputError
from .limits import MAX_MODES
from .physics import FREQUENCY, PHYSICS
from .problem import LoadCase, Problem
from .spelling import listed, quote

DEFAULT_MODES = 6


def checked_modes(modes: object) -> int:
    if isinstance(modes, bool) or not isinstance(modes, int) or not 1 <= modes <= MAX_MODES:
        raise InputError(f"The number of modes is {quote(modes)}. Give a whole number from 1 to {MAX_MODES}.")
    return modes


def vibrating(problem: Problem, modes: int, counts_rigid: bool = False) -> Problem:
    """With its supports alone, since no load changes a linear part's frequencies."""
    if PHYSICS[problem.physics].is_flow:
        raise InputError("A flow has no natural frequencies. Leave out the modes, or the flow's conditions.")
    for material in problem.materials:
        if not material.density:
            name = f" {quote(material.name)}" if material.name else ""
            raise InputError(
                f"Natural frequencies need a density, and the material{name} "
                "has none. Enter one in the material, or choose another."
            )
    first, *others = problem.cases
    for other in others:
        if _holds(other) != _holds(first):
            raise InputError(
                f"'{first.name}' and '{other.name}' differ in their supports, and so in their frequencies. "
                "Study one at a time."
            )
    return replace(
        problem,
        physics=FREQUENCY.name,
        cases=(LoadCase(first.name, tuple(filter(_is_support, first.conditions))),),
        modes=checked_modes(modes),
        counts_rigid=counts_rigid,
        warnings=(*problem.warnings, *_about_loads(problem)),
    )


def about_idle_loads(labels: list[str], spins: bool) -> list[str]:
    """The warning that these loads are left out of a frequency analysis, or none without labels."""
    if not labels:
        return []
    stiffening = " A spinning part is stiffer than one at rest." * spins
    verb = "is" if len(labels) == 1 else "are"
    said = f"{listed(labels)} {verb} left out: these are the frequencies with no load and no prestress."
    return [said[0].upper() + said[1:] + stiffening]


def _is_support(condition: Condition) -> bool:
    return condition.holds and FREQUENCY.name in condition.physics


def _holds(case: LoadCase) -> set[Condition]:
    return {replace(each, label="") for each in case.conditions if _is_support(each)}


def _about_loads(problem: Problem) -> list[str]:
    loads = [
        each for case in problem.cases for each in case.conditions if each.drives or not _is_support(each)
    ]
    labels = [*dict.fromkeys("the load on " * _is_support(each) + f"'{each.label}'" for each in loads)]
    has_source = any(any(case.source) or any(case.gravity or ()) for case in problem.cases)
    spins = any(isinstance(each, Spin) for each in loads)
    return about_idle_loads(labels + ["the load on the volume"] * has_source, spins)
