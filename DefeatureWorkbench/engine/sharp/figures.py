"""Each absent feature's sharp error, and the total, for one load case."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import accumulate

from ...model.errors import ComputationError
from ...model.result import Bounds, Progress
from ..case import Case
from ..outline import Outline
from ..study import Study
from .bracket import bracket
from .effects import goal_change, potential_change
from .neighbours import groups
from .patch import Patch, rim_of
from .peak import Peak, peak_at
from .residual import Residual

FIRST_MARGIN = 2.07  # widths; no round number, since the part's own faces lie at those
CLOSE_ENOUGH = 1.3  # upper over lower
NEIGHBOURHOOD = 1.5  # widths
NEGLIGIBLE, ALL_NEGLIGIBLE = 0.015, 0.1  # the paper's estimate of one, and of all screened, over the error
SIGNIFICANT = 0.15  # of the largest error: smaller ones hardly disturb their neighbours
CONCENTRATION = 3  # a feature may raise the stress this much, as a hole in a plate does
DEBUG = os.environ.get("PD")
TOLERANCE, GOAL_TOLERANCE = 3e-3, 1e-5  # of the solves; an energy converges with the square
THREADS = min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class Sharp:
    """The figures of one feature, or of several together."""

    error: Bounds
    potential: float  # see effects.potential_change
    goal_change: float | None = None
    peak: Peak | None = None
    screened: bool = False
    reach: float = 0  # how far its error was seen to carry


def total(parts: Iterable[Sharp]) -> Sharp:
    parts = list(parts)
    errors = [part.error for part in parts]
    bounds = Bounds(
        *(math.hypot(*(getattr(error, end) for error in errors)) for end in ("value", "lower", "upper"))
    )
    return Sharp(bounds, sum(part.potential for part in parts), sum(part.goal_change or 0 for part in parts))


class SharpFigures:
    def __init__(self, study: Study, case: Case) -> None:
        self._study = study
        self._case = case
        self.each: dict[int, Sharp] = {}
        waiting = sorted(case.absent, key=lambda outline: -self._paper(outline))
        self._measure_each(waiting[:THREADS])
        # The largest are known now, and tell which of the others are too small to matter.
        needed = self._unscreened(waiting[THREADS:])
        self._measure_each(needed)
        self.each |= {
            outline.id: self._from_paper(outline) for outline in waiting if outline.id not in self.each
        }
        self.total = self._total()

    def _paper(self, outline: Outline) -> float:
        estimate = self._case.estimates.get(outline.id)
        return estimate.value if estimate else math.inf

    def _from_paper(self, outline: Outline) -> Sharp:
        return Sharp(Bounds(self._paper(outline), 0, self._paper(outline)), 0, screened=True)

    def _unscreened(self, waiting: list[Outline]) -> list[Outline]:
        if self._case.adjoint:
            return waiting
        known = total(self.each.values()).error.lower
        tails = list(accumulate(map(self._paper, reversed(waiting)), math.hypot))[::-1]
        return [
            outline
            for outline, tail in zip(waiting, tails, strict=True)
            if self._paper(outline) > NEGLIGIBLE * known
            or tail > ALL_NEGLIGIBLE * known
            or CONCENTRATION * self._case.stress_at(outline) > self._case.stress_limit
        ]

    def _measure_each(self, outlines: Sequence[Outline]) -> None:
        found = self._in_parallel(self._alone, [[outline] for outline in outlines], "Solving around features")
        self.each |= {outline.id: sharp for outline, sharp in zip(outlines, found, strict=True)}

    def _alone(self, outlines: Sequence[Outline]) -> Sharp:
        (outline,) = outlines
        try:
            return self._measure(outlines)
        except ComputationError as error:
            label = outline.body.feature.label
            if self._paper(outline) == math.inf or self._case.adjoint:
                raise ComputationError(
                    f"No patch around {label} can be solved. {error} Or pin it as kept."
                ) from error
            self._study.warnings.append(
                f"No patch around {label} can be solved, so its error is the paper's higher estimate. {error}"
            )
            return self._from_paper(outline)

    def _together(self, outlines: Sequence[Outline]) -> Sharp:
        try:
            return self._measure(outlines)
        except ComputationError:
            # The triangle inequality holds whatever they do to one another.
            parts = [self.each[outline.id] for outline in outlines]
            summed = total(parts)
            return replace(summed, error=replace(summed.error, upper=sum(part.error.upper for part in parts)))

    def _total(self) -> Sharp:
        largest = max((sharp.error.value for sharp in self.each.values()), default=0)
        significant = [
            outline
            for outline in self._case.absent
            if not self.each[outline.id].screened
            and self.each[outline.id].error.value > SIGNIFICANT * largest
        ]
        shared = groups(significant, [self.each[outline.id].reach for outline in significant])
        if len(self._case.vents) > 1:
            shared = [list(dict.fromkeys([*self._case.vents, *significant]))]
        grouped = {outline.id for group in shared for outline in group}
        together = self._in_parallel(self._together, shared, "Solving around close neighbours")
        return total([*together, *(sharp for number, sharp in self.each.items() if number not in grouped)])

    def _measure(self, outlines: Sequence[Outline]) -> Sharp:
        """A patch that holds the whole part has no rim and so no gap, which ends the growth."""
        case, width = self._case, max(outline.width for outline in outlines)
        tolerance = GOAL_TOLERANCE if case.adjoint else TOLERANCE
        margin, reach, failures = FIRST_MARGIN * width, NEIGHBOURHOOD * width, 0
        while True:
            try:
                patch = Patch.cut(self._study, outlines, case.present, margin)
                residual = Residual.of(patch, case.solution, tolerance)
                found = bracket(patch, residual, tolerance)
            except ComputationError:
                failures += 1
                if failures == 3:
                    raise
                margin *= 1.37
                continue
            lower, upper = (found.bounds.lower, found.bounds.upper) if found else (0, math.inf)
            if DEBUG:
                print(
                    [o.id for o in outlines],
                    round(margin, 1),
                    patch.meshes.with_all.system.unknowns,
                    patch.meshes.without.system.unknowns,
                    lower,
                    upper,
                    [
                        s.iterations
                        for side in (patch.meshes.without, patch.meshes.with_all)
                        for s in side.system._solvers.values()
                    ],
                    flush=True,
                )
            if found and upper <= max(CLOSE_ENOUGH * lower, 1e-9 * case.solution.energy_norm):
                break
            if not len(rim_of(patch.meshes.with_all)):
                raise ComputationError("With it in place, the part is not held.")
            margin *= 2.2 if upper < 2 * lower else 4
            reach = margin
        goal, level = None, case.solution.level
        if case.adjoint:
            goal = goal_change(residual, Residual.of(patch, case.adjoint.solution, tolerance), found, level)
        peak = peak_at(patch, residual, found) if case.has_stress and len(outlines) == 1 else None
        return Sharp(found.bounds, potential_change(residual, found, level), goal, peak, reach=reach)

    def _in_parallel(
        self, measure: Callable[[Sequence[Outline]], Sharp], tasks: Sequence[Sequence[Outline]], message: str
    ) -> list[Sharp]:
        """gmsh and the sparse products release the interpreter, so one patch meshes while another solves."""
        found = []
        pool = ThreadPoolExecutor(THREADS)
        try:
            for sharp in pool.map(measure, tasks):
                found.append(sharp)
                self._study.clock.report(Progress(message, len(found) / len(tasks)))
        finally:
            pool.shutdown(cancel_futures=True)
        return found
