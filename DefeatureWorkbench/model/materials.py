"""The materials of a part's solids as the user gives them, and as a problem has them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from .errors import InputError
from .problem import Assignment, LoadCase, Material, Problem
from .solids import SolidNames
from .spelling import listed


@dataclass(frozen=True)
class MaterialChoice:
    """A general material, and that of each solid which has its own."""

    general: Material | None = None
    own: Mapping[int, Material] = field(default_factory=dict)

    @classmethod
    def of(cls, general: Material, assignments: Iterable[Assignment]) -> Self:
        return cls(general, {solid: each.material for each in assignments for solid in each.solids})

    def overruled_by(self, later: "MaterialChoice") -> "MaterialChoice":
        """A general material replaces all others, and that of a solid only that solid's."""
        return later if later.general else MaterialChoice(self.general, {**self.own, **later.own})

    def lacking(self, solids: SolidNames) -> list[int]:
        """The solids that have no material."""
        return [] if self.general else [each for each in solids.every if each not in self.own]

    def assigned(self, solids: SolidNames, cure: str) -> tuple[Material, tuple[Assignment, ...]]:
        """A problem's `material` and `assignments`. No material is among them that no solid has."""
        if bare := self.lacking(solids):
            raise InputError(f"There is no material for {listed(map(solids.described, bare))}. {cure}")
        is_unused = solids.count and set(solids.every) <= self.own.keys()
        general = self.own[min(self.own)] if is_unused or not self.general else self.general
        others: dict[Material, tuple[int, ...]] = {}
        for solid, material in sorted(self.own.items()):
            if material != general:
                others[material] = (*others.get(material, ()), solid)
        return general, tuple(Assignment(numbers, material) for material, numbers in others.items())


def weighed(problem: Problem) -> Problem:
    """With the weight in each case's source, if there is just one material."""
    if not any(case.gravity for case in problem.cases):
        return problem
    for material in problem.materials:
        if material.density is None:
            name = f" {material.name!r}" if material.name else ""
            raise InputError(f"Gravity needs a density. Give the material{name} one.")
    if problem.assignments:
        return problem
    density = problem.material.density or 0.0
    return replace(problem, cases=tuple(_with_weight(case, density) for case in problem.cases))


def _with_weight(case: LoadCase, density: float) -> LoadCase:
    if case.gravity is None:
        return case
    source = tuple(
        f"({own}) + {density * pull!r}" if isinstance(own, str) else own + density * pull
        for own, pull in zip((*case.source, 0.0, 0.0, 0.0), case.gravity, strict=False)
    )
    return replace(case, source=source, gravity=None)
