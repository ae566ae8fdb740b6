"""One load case, judged by the job's criterion."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...model.answers import Answer, AnswerName, Reaction
from ...model.result import Bounds
from ..analyses.static import SolvedCase
from ..estimators.answers.probe import Probe
from ..estimators.paper.figures import PaperFigures
from ..estimators.patches.figures import SharpFigures
from ..estimators.together.joint import Joint
from ..runtime.lazy import lazy

SLIGHT, VANISHING = 1e-2, 1e-4  # a goal, over the solution's largest value


@dataclass(frozen=True)
class Judged:
    """What the absent features do to the answer that the tolerance refers to."""

    scale: float  # the answer, or a temperature's rise
    change: Bounds
    terms: Mapping[int, float]  # each absent feature's
    critical: frozenset[int] = frozenset()  # those at which the part would break, whatever their terms


@dataclass(frozen=True, eq=False)
class Verdict:
    """A solved load case with its estimators' figures. The paper's criterion has only the paper's."""

    case: SolvedCase
    paper: PaperFigures
    peak_stress: float | None  # of the simplified part
    probe: Probe | None = None  # of it too
    sharp: SharpFigures | None = None
    joint: Joint | None = None
    doubted: frozenset[int] = frozenset()  # the features that may do more together than the total says
    answers: Mapping[AnswerName, Answer] = field(default_factory=dict)
    mesh_shares: Mapping[AnswerName, float] = field(default_factory=dict)  # of their intervals
    reactions: tuple[Reaction, ...] = ()
    judged: Judged | None = None  # if the tolerance refers to one of the answers

    @property
    def is_signed(self) -> bool:
        """Whether the shares are of changes that add up, and not of errors that add in squares."""
        return bool(self.case.adjoint or self.judged)

    @property
    def is_open(self) -> bool:
        """Whether the check has left something unsettled, so that a feature may lack its stress."""
        return bool(self.doubted or (self.joint and self.joint.obstacle))

    @property
    def signed_change(self) -> Bounds | None:
        """Of the goal or the answer that is judged."""
        if self.judged:
            return self.judged.change
        return self.joint.goal_change if self.joint else None

    @property
    def total_share(self) -> float:
        """What is held against the tolerance: the error's share of the energy norm, a goal or an answer."""
        if self.joint is None:
            return self.paper.total / self.scale
        return abs((self.signed_change or self.joint.error).value) / self.scale

    @lazy
    def shares(self) -> dict[int, float]:
        """The same share for each absent feature alone."""
        if self.judged:
            return {number: abs(term) / self.scale for number, term in self.judged.terms.items()}
        if self.sharp is None:
            return {number: found.value / self.scale for number, found in self.paper.each.items()}
        figures = {
            number: effect.goal_change or effect.whole_error for number, effect in self.sharp.each.items()
        }
        return {number: abs(figure.value) / self.scale for number, figure in figures.items()}

    @lazy
    def joint_shares(self) -> dict[int, float]:
        """And for each as a part of the total. Where that is not known, it is the share alone."""
        if (joint := self.joint) is None or self.judged:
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
        """What the shares are of: the energy norm, the goal, or an answer.

        A temperature counts from the one that the part is held at, so that its unit does not matter.
        A goal that the simplified part hardly has counts as it is on the full part.
        """
        solution = self.case.solution
        if self.judged:
            return self.judged.scale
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
