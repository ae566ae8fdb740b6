"""The physics that some supports and loads point to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from .conditions.base import COUPLED
from .conditions.stress_free import StressFree
from .errors import InputError
from .physics import HEAT, PHYSICS, THERMAL_STRESS, Physics
from .problem import Problem
from .spelling import either

_CRYOGENIC, _AMBIENT = 100.0, 250.0  # K


def common_physics(uses: Mapping[str, Sequence[str]]) -> Physics:
    """The first physics that suits all. `uses` has, for each flag or key, the names of those that suit it."""
    for name, physics in PHYSICS.items():
        if all(name in names for names in uses.values()):
            return physics
    clauses = (f"{use} is for {_subjects(names)}" for use, names in uses.items())
    raise InputError(f"These do not go together: {'; '.join(clauses)}. {_cure(uses)}")


def including(name: str) -> tuple[str, ...]:
    """A physics, and those that couple it to another."""
    return (name, *(coupled for coupled, parts in COUPLED.items() if name in parts))


def with_stress_free_checked(problem: Problem, cure: str) -> Problem:
    """No temperature can be assumed, since the stress is in step with the difference from it."""
    lacking = any(not any(isinstance(each, StressFree) for each in case.conditions) for case in problem.cases)
    if problem.physics == THERMAL_STRESS.name and lacking:
        raise InputError(
            "Thermal and mechanical conditions together mean thermal stress, which needs the temperature "
            f"at which the part is free of stress. {cure}"
        )
    return replace(problem, warnings=(*problem.warnings, *_if_meant_as_celsius(problem)))


def _if_meant_as_celsius(problem: Problem) -> Iterator[str]:
    conditions = dict.fromkeys(each for case in problem.cases for each in case.conditions)
    held = [level for each in conditions if HEAT.name in each.physics for level in each.held_at or ()]
    if any(isinstance(level, float) and level > _AMBIENT for level in held):
        for each in conditions:
            if isinstance(each, StressFree) and float(each.temperature) < _CRYOGENIC:
                yield (
                    f"The part is free of stress at {each.temperature:g} K: a bare number is in kelvin. "
                    f"If you meant Celsius, write {each.temperature:g}C."
                )


def _subjects(names: Sequence[str]) -> str:
    return either(PHYSICS[name].subject for name in [each for each in names if each not in COUPLED] or names)


def _cure(uses: Mapping[str, Sequence[str]]) -> str:
    coupled = {THERMAL_STRESS.name, *COUPLED[THERMAL_STRESS.name]}
    if all(coupled.intersection(names) for names in uses.values()):
        return "Give either a uniform change of temperature, or temperatures and a stress-free one."
    return "Use one kind."
