"""One load case, judged by the job's criterion."""

import math
from dataclasses import dataclass

import numpy as np

from ..analyses.static import SolvedCase
from ..estimators.paper.figures import PaperFigures
from ..estimators.patches.figures import SharpFigures
from ..estimators.together.joint import Joint
from ..runtime.lazy import lazy

SLIGHT, VANISHING = 1e-2, 1e-4  # a goal, over the solution's largest value


@dataclass(frozen=True, eq=False)
class Verdict:
    """A solved load case with its estimators' figures. The paper's criterion has only the paper's."""

    case: SolvedCase
    paper: PaperFigures
    peak_stress: float | None  # of the simplified part
    sharp: SharpFigures | None = None
    joint: Joint | None = None
    doubted: frozenset[int] = frozenset()  # the features that may do more together than the total says

    @property
    def total_share(self) -> float:
        """What is held against the tolerance: the error's share of the energy norm, or of the goal."""
        if self.joint is None:
            return self.paper.total / self.scale
        return abs((self.joint.goal_change or self.joint.error).value) / self.scale

    @lazy
    def shares(self) -> dict[int, float]:
        """The same share for each absent feature alone."""
        if self.sharp is None:
            return {number: found.value / self.scale for number, found in self.paper.each.items()}
        figures = {
            number: effect.goal_change or effect.whole_error for number, effect in self.sharp.each.items()
        }
        return {number: abs(figure.value) / self.scale for number, figure in figures.items()}

    @lazy
    def joint_shares(self) -> dict[int, float]:
        """And for each as a part of the total. Where that is not known, it is the share alone."""
        if (joint := self.joint) is None:
            return self.shares
        parts = {number: math.sqrt(max(term, 0)) for number, term in joint.work.items()}
        parts |= {number: abs(term) for number, term in joint.goal_terms.items()}
        return self.shares | {number: part / self.scale for number, part in parts.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of its estimators."""
        return tuple(text for each in (self.paper, self.sharp, self.joint) if each for text in each.warnings)

    @lazy
    def scale(self) -> float:
        """What the shares are of: the energy norm, or the goal.

        A temperature counts from the one that the part is held at, so that its unit does not matter.
        A goal that the simplified part hardly has counts as it is on the full part.
        """
        solution = self.case.solution
        if self.case.goal is None:
            return solution.energy_norm
        goal, largest = self.case.goal - solution.level, self._largest
        if abs(goal) >= SLIGHT * largest:
            return abs(goal)
        change = self.joint.goal_change.value if self.joint and self.joint.goal_change else 0
        return max(abs(goal), abs(goal + change), VANISHING * largest)

    @property
    def goal_vanishes(self) -> bool:
        """Whether it is as good as zero both with and without the features."""
        return self.case.goal is not None and self.scale <= VANISHING * self._largest

    @property
    def _largest(self) -> float:
        return float(np.abs(self.case.solution.field.values - self.case.solution.level).max())
