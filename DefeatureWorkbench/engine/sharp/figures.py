"""Each absent feature's sharp error, and the total, for one load case."""

import heapq
import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import accumulate

from ...model.errors import ComputationError
from ...model.result import Bounds, Progress
from ..case import Case
from ..outline import Outline
from ..study import Study
from .far_field import far_field
from .measure import Sharp, measure, total
from .neighbours import groups
from .patch import Patch
from .peak import peak_among_others

FIRST = 2  # features that are measured before any is screened
NEGLIGIBLE, ALL_NEGLIGIBLE = 0.015, 0.1  # the paper's estimate of one, and of all screened, over the error
MINOR, MINOR_IN_SOLUTION = 0.1, 0.02  # an error over the total, and over the energy norm
SIGNIFICANT = 0.15  # of the largest error: smaller ones hardly disturb their neighbours
CONCENTRATION = 3  # a feature may raise the stress this much, as a hole in a plate does
CORRECTED = 16  # peak stresses
THREADS = min(os.cpu_count() or 1, 4)


class SharpFigures:
    def __init__(self, study: Study, case: Case) -> None:
        self._study = study
        self._case = case
        self.each: dict[int, Sharp] = {}
        self._known = 0.0  # the least that the total can be
        waiting = sorted(case.absent, key=lambda outline: -self._paper(outline))
        self._measure_each(waiting[:FIRST])
        # The largest are known now, and tell which of the others are too small to matter.
        needed = self._unscreened(waiting[FIRST:])
        self._measure_each(needed)
        self.each |= {
            outline.id: self._from_paper(outline) for outline in waiting if outline.id not in self.each
        }
        self._correct_peaks()
        self.total = self._total()

    def _paper(self, outline: Outline) -> float:
        estimate = self._case.estimates.get(outline.id)
        return estimate.value if estimate else math.inf

    def _from_paper(self, outline: Outline) -> Sharp:
        return Sharp(Bounds(self._paper(outline), 0, self._paper(outline)), screened=True)

    def _unscreened(self, waiting: list[Outline]) -> list[Outline]:
        if self._case.adjoint:
            return waiting
        tails = list(accumulate(map(self._paper, reversed(waiting)), math.hypot))[::-1]
        return [
            outline
            for outline, tail in zip(waiting, tails, strict=True)
            if self._paper(outline) > NEGLIGIBLE * self._known
            or tail > ALL_NEGLIGIBLE * self._known
            or CONCENTRATION * self._case.stress_at(outline) > self._case.stress_limit
        ]

    def _measure_each(self, outlines: Sequence[Outline]) -> None:
        found = self._in_parallel(self._alone, [[outline] for outline in outlines], "Solving around features")
        self.each |= {outline.id: sharp for outline, sharp in zip(outlines, found, strict=True)}
        self._known = total(self.each.values()).error.lower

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
            return replace(self._from_paper(outline), potential=None)

    def _together(self, outlines: Sequence[Outline]) -> Sharp:
        try:
            return self._measure(outlines)
        except ComputationError:
            # The triangle inequality holds whatever they do to one another.
            parts = [self.each[outline.id] for outline in outlines]
            summed = total(parts)
            return replace(summed, error=replace(summed.error, upper=sum(part.error.upper for part in parts)))

    def _correct_peaks(self) -> None:
        """The highest peaks are solved again, with what the other features do to their surroundings."""
        case, each = self._case, self.each
        peaks = {
            n: sharp.peak.stress or 0 for n, sharp in each.items() if sharp.peak and not sharp.peak.singular
        }
        highest = [[self._study.outlines[n]] for n in heapq.nlargest(CORRECTED, peaks, peaks.__getitem__)]
        if not highest:
            return
        far = far_field(case.solution, [sharp.rim for sharp in each.values() if sharp.rim])

        def corrected(outlines: Sequence[Outline]) -> Sharp:
            sharp = each[outlines[0].id]
            try:
                patch = Patch.cut(self._study, outlines, case.present, sharp.margin)
                return replace(sharp, peak=peak_among_others(patch, case.solution, far))
            except ComputationError:
                return sharp  # it keeps its own peak, as the lower ones do

        found = self._in_parallel(corrected, highest, "Finding peak stresses")
        each |= {outline.id: sharp for (outline,), sharp in zip(highest, found, strict=True)}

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
        minor = max(MINOR * self._known, MINOR_IN_SOLUTION * self._case.solution.energy_norm)
        # A patch that was too small for each feature alone is not tried again for all together.
        margins = [self.each[outline.id].margin for outline in outlines if outline.id in self.each]
        return measure(self._study, self._case, outlines, minor, min(margins, default=0))

    def _in_parallel(
        self, work: Callable[[Sequence[Outline]], Sharp], tasks: Sequence[Sequence[Outline]], message: str
    ) -> list[Sharp]:
        """gmsh and the sparse products release the interpreter, so one patch meshes while another solves."""
        found = []
        pool = ThreadPoolExecutor(THREADS)
        try:
            for sharp in pool.map(work, tasks):
                found.append(sharp)
                self._study.clock.report(Progress(message, len(found) / len(tasks)))
        finally:
            pool.shutdown(cancel_futures=True)
        return found
