"""Sorts the part's solids into regions. Those of one region are alike in material and in body loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.problem import Material, Problem
from ...model.selector import Numbered, parse_selector
from ...model.spelling import quote
from ..geometry.domain import Member


@dataclass(frozen=True)
class Regions:
    """The region of each solid, and the material of each region."""

    of_solid: Mapping[int, int]
    materials: tuple[Material, ...]

    @classmethod
    def of(cls, problem: Problem | None, members: Sequence[Member]) -> Self:
        numbers = [member.number for member in members]
        if problem is None:
            return cls(dict.fromkeys(numbers, 0), (Material(),))
        for each in problem.assignments:
            _check(f"The material {quote(each.material.name)}", each.solids, numbers)
        conditions = (each for case in problem.cases for each in case.conditions if each.acts_on == "solids")
        loaded = [_solids(each, numbers) for each in conditions]
        traits = {n: (problem.material_of(n), tuple(n in solids for solids in loaded)) for n in numbers}
        distinct = list(dict.fromkeys(traits.values()))
        of_solid = {number: distinct.index(own) for number, own in traits.items()}
        return cls(of_solid, tuple(own[0] for own in distinct))

    def under(self, condition: Condition) -> frozenset[int]:
        """Those that a condition on solids acts in."""
        return frozenset(self.of_solid[number] for number in _solids(condition, list(self.of_solid)))


def _solids(condition: Condition, numbers: Sequence[int]) -> Sequence[int]:
    named = []
    for text in condition.on:
        selector = parse_selector(text)
        if not isinstance(selector, Numbered) or selector.kind != "Solid":
            raise InputError(
                f"{condition.label} is on {text}, but it acts in solids. "
                "Name solids such as Solid1, or none for the whole part."
            )
        named.append(selector.number)
    _check(condition.label, named, numbers)
    return named or numbers


def _check(label: str, named: Iterable[int], numbers: Sequence[int]) -> None:
    if unknown := set(named).difference(numbers):
        raise InputError(
            f"{label} is on Solid{min(unknown)}, but the part ends at Solid{max(numbers)}. Pick it again."
        )
