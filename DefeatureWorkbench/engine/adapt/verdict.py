"""One load case, judged by the job's criterion."""

from dataclasses import dataclass

from ..analyses.static import SolvedCase
from ..estimators.paper.figures import PaperFigures
from ..estimators.patches.figures import SharpFigures
from ..estimators.patches.growth import Effect
from ..runtime.lazy import lazy


@dataclass(frozen=True, eq=False)
class Verdict:
    """A solved load case with its estimators' figures. `sharp` is None under the paper's criterion."""

    case: SolvedCase
    paper: PaperFigures
    sharp: SharpFigures | None
    peak_stress: float | None  # of the simplified part

    @property
    def total_share(self) -> float:
        """What is held against the tolerance: the error's share of the energy norm, or of the goal."""
        return (self._figure(self.sharp.total) if self.sharp else self.paper.total) / self._scale

    @lazy
    def shares(self) -> dict[int, float]:
        """The same share for each absent feature."""
        if self.sharp is None:
            return {number: found.value / self._scale for number, found in self.paper.each.items()}
        return {number: self._figure(effect) / self._scale for number, effect in self.sharp.each.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of its estimators."""
        return self.paper.warnings + (self.sharp.warnings if self.sharp else ())

    @property
    def _scale(self) -> float:
        return self.case.goal_scale or self.case.solution.energy_norm

    def _figure(self, effect: Effect) -> float:
        return abs(effect.goal_change or 0) if self.case.adjoint else effect.error.value
