"""The figures of all absent features together."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, Self

from ....model.result import Bounds, Check
from ...analyses.solution import Solution
from ...arrays import Floats
from ...fem.field import Field
from ..answers.probe import Probe
from ..patches.growth import Effect, with_gain
from ..stress.hot_spots import Spot
from ..stress.submodels import Submodels
from ..stress.walls import WallStress


@dataclass(frozen=True)
class Joint:
    """What putting all absent features back does to one load case."""

    check: Check
    error: Bounds
    change: Bounds | None = None  # relative, as in Result
    goal_change: Bounds | None = None
    work: Mapping[int, float] = field(default_factory=dict)  # each feature's term in ‖e‖² = Σ ℓ(e)
    by_heat: Mapping[int, float] = field(default_factory=dict)  # what its temperature makes of that term
    goal_terms: Mapping[int, float] = field(default_factory=dict)  # each one's term in the goal's change
    stresses: Mapping[int, WallStress] = field(default_factory=dict)  # the full part's, by feature or PLAIN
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


class Measured(NamedTuple):
    """A probe of the full part. The other two are shares of its figure."""

    probe: Probe
    change: float = 0  # that the absent features make
    doubt: float = 0  # that they leave


class FullPart(Protocol):
    """What a check knows of one load case on the full part."""

    @property
    def joint(self) -> Joint: ...

    @property
    def solution(self) -> Solution:
        """Its own, or the simplified part's under forces that stand for the absent features."""

    @property
    def loaded(self) -> Solution:
        """One whose load has the full part's total, and whose temperature is the best known."""

    def of_heat(self) -> "FullPart | None":
        """The same of the thermal case, in thermal stress. None if the check does not know it."""

    def measured(self, simplified: Probe) -> Measured | None:
        """The full part's counterpart of the simplified part's probe."""

    def terms(self, load_of: Callable[[Field], Floats]) -> dict[int, float]:
        """What each absent feature adds to the work of a nodal load, which is made for a field."""

    def spots(self, wanted: Collection[int], submodels: Submodels) -> list[Spot]:
        """The stress at those of these features that it knows, and on the plain skin if that is wanted."""
