"""The figures of all absent features together."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from ....model.result import Bounds, Check
from ..patches.growth import Effect, with_gain
from ..stress import WallStress


@dataclass(frozen=True)
class Joint:
    """What putting all absent features back does to one load case."""

    check: Check
    error: Bounds
    change: Bounds | None = None  # relative, as in Result
    goal_change: Bounds | None = None
    work: Mapping[int, float] = field(default_factory=dict)  # each feature's term in ‖e‖² = Σ ℓ(e)
    goal_terms: Mapping[int, float] = field(default_factory=dict)  # and in the goal's change
    stresses: Mapping[int, WallStress] = field(default_factory=dict)  # the full part's, in whatever state
    peak_stress: float | None = None  # the full part's highest, if it was solved
    doubted: frozenset[int] = frozenset()  # the features whose effect on one another is not known
    obstacle: str = ""  # why the full part could not settle that
    warnings: tuple[str, ...] = ()

    def with_gains(self, each: Mapping[int, Effect]) -> Self:
        """With what the patches have found their meshes to miss in the corners of fillets."""
        work = {number: self.work.get(number, effect.error.value**2) for number, effect in each.items()}
        missed = {number: (effect.gain - 1) * max(work[number], 0) for number, effect in each.items()}
        return replace(
            self,
            error=with_gain(self.error, sum(missed.values())),
            work={number: term + missed[number] for number, term in self.work.items()},
        )
