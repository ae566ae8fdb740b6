"""The physics that some supports and loads point to."""

from collections.abc import Mapping, Sequence

from .conditions.base import COUPLED
from .conditions.stress_free import StressFree
from .errors import InputError
from .physics import PHYSICS, THERMAL_STRESS, Physics
from .problem import Problem
from .spelling import either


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


def check_stress_free(problem: Problem, cure: str) -> None:
    """No temperature can be assumed: the stress is in step with the difference from it."""
    lacking = any(not any(isinstance(each, StressFree) for each in case.conditions) for case in problem.cases)
    if problem.physics == THERMAL_STRESS.name and lacking:
        raise InputError(
            "Thermal and mechanical conditions together mean thermal stress, which needs the temperature "
            f"at which the part is free of stress. {cure}"
        )


def _subjects(names: Sequence[str]) -> str:
    return either(PHYSICS[name].subject for name in [each for each in names if each not in COUPLED] or names)


def _cure(uses: Mapping[str, Sequence[str]]) -> str:
    coupled = {THERMAL_STRESS.name, *COUPLED[THERMAL_STRESS.name]}
    if all(coupled.intersection(names) for names in uses.values()):
        return "Give either a uniform change of temperature, or temperatures and a stress-free one."
    return "Use one kind."
