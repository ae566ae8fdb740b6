"""Turns what the engine has placed on the simplified shape into conditions that FEM can hold."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from ...model import quantity as q
from ...model.conditions.base import Condition
from ...model.handover import Carriage, Share
from ...model.physics import PHYSICS, Physics
from ...model.problem import Problem
from .body import HandedBody

NOTICEABLE = 1e-3  # a share of a load; quadrature makes smaller differences by itself
TOTALS = (q.FORCE, q.MOMENT, q.POWER)  # a value of these is that of all its faces together

C = TypeVar("C", bound=Condition)


class BeyondFem(Exception):
    """A problem has something that no FEM analysis can state. The message says what."""


@dataclass(frozen=True)
class Carrier:
    """Takes the conditions of one problem to the body that is handed off.

    `notes` gathers what the user may want to know of them.
    """

    problem: Problem
    body: HandedBody
    part: Any  # the user's shape
    notes: list[str] = field(default_factory=list)

    @property
    def physics(self) -> Physics:
        return PHYSICS[self.problem.physics]

    def in_place(self, condition: C, carriage: Carriage) -> C:
        """The same condition on its new faces."""
        fields = {name: in_space(value) for name, value in condition.given.items()}
        return replace(condition, on=self.body.names(carriage.faces), **fields)

    def scaled(self, load: C, carriage: Carriage) -> C:
        """A load per area on its new faces, with as much more as it takes over for small features."""
        scale = self.scale(load.label, carriage)
        fields = {name: _times(scale, value) for name, value in load.given.items()}
        return self.in_place(replace(load, **fields), carriage)

    def total(self, condition: C, carriage: Carriage) -> C:
        """A total on its new faces, with as much per area as it has on the full part."""
        share = self.body.area(carriage.faces) / (carriage.full_area * self.problem.thickness)
        return self.in_place(with_totals(condition, share * carriage.scale), carriage)

    def scale(self, label: str, carriage: Carriage) -> float:
        if abs(carriage.scale - 1) > NOTICEABLE:
            self.notes.append(
                f"'{label}' is multiplied by {carriage.scale:.4g}, to keep its total without the features."
            )
        return carriage.scale

    def even_shares(self, shares: Iterable[Share]) -> Iterator[list[Share]]:
        """The shares in groups that have one load per area, so that one constraint serves each group."""
        groups: list[tuple[Any, list[Share]]] = []
        for share in shares:
            density = np.divide(share.total, self.body.area(share.faces))
            slack = 2 * NOTICEABLE * np.linalg.norm(density)
            alike = (group for first, group in groups if np.linalg.norm(first - density) <= slack)
            if group := next(alike, None):
                group.append(share)
            elif slack:
                groups.append((density, [share]))
        return (group for _, group in groups)


def with_totals(condition: C, factor: float) -> C:
    """With those of its values multiplied that are totals."""
    names = (name for name, entry in condition.entries().items() if entry.dimension in TOTALS)
    return replace(condition, **{name: _times(factor, condition.given[name]) for name in names})


def in_space(value: Any) -> Any:
    """Gives the vector of a planar part its z component."""
    return (*value, 0.0) if isinstance(value, tuple) and len(value) == 2 else value


def _times(factor: float, value: float | Sequence[float]) -> Any:
    return tuple(factor * (each or 0) for each in value) if isinstance(value, Sequence) else factor * value
