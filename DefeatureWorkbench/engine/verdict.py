"""One load case, judged by the job's criterion."""

from . import marking
from .case import Case
from .sharp.figures import SharpFigures
from .study import Study

HEADROOM = 0.9  # of the tolerance: aiming a little below it saves a further solve


class Verdict:
    """`total` and `each` are relative: to the energy norm, or to the goal if there is one."""

    def __init__(self, study: Study, case: Case) -> None:
        self._study = study
        self.case = case
        self.sharp = SharpFigures(study, case) if study.settings.criterion == "sharp" else None
        scale = case.goal_scale or case.solution.energy_norm
        if self.sharp is None:
            total, each = case.estimate, {number: found.value for number, found in case.estimates.items()}
        elif case.adjoint:
            total = abs(self.sharp.total.goal_change or 0)
            each = {number: abs(found.goal_change or 0) for number, found in self.sharp.each.items()}
        else:
            total = self.sharp.total.error.value
            each = {number: found.error.value for number, found in self.sharp.each.items()}
        self.total = total / scale
        self.each = {number: figure / scale for number, figure in each.items()}

    @property
    def is_met(self) -> bool:
        return self.total <= self._study.tolerance

    def marked(self) -> set[int]:
        study = self._study
        free = {number: figure for number, figure in self.each.items() if study.pins.get(number) != "remove"}
        if self.is_met or not free:
            return set()
        if self.sharp is None:
            rule = marking.maximum if study.settings.marking == "maximum" else marking.doerfler
            return rule(free, study.settings.theta)
        # Changes of a goal may cancel, but that is luck, so the plan does not count on it.
        add = sum if self.case.adjoint else marking.in_squares
        allowed = HEADROOM * study.tolerance * min(add(self.each.values()) / self.total, 1)
        pinned = add(figure for number, figure in self.each.items() if number not in free)
        return marking.fewest(free, _less(allowed, pinned, linear=add is sum), add)


def _less(allowed: float, used: float, linear: bool) -> float:
    """What pinned features leave of the tolerance. If they use it up, the others get all of it again."""
    if used >= allowed:
        return allowed
    return allowed - used if linear else float((allowed**2 - used**2) ** 0.5)
