"""Finds the full part's frequencies: from the patches, and by solving it if those leave doubt."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...model.errors import ComputationError
from ...model.result import Check, Progress
from ..analyses.modal import Modes, hertz
from ..arrays import Floats
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.modes.grading import Graded, graded
from ..estimators.modes.patches import LocalModes
from ..estimators.modes.reference import ReferenceModes
from ..estimators.modes.together import Together, on_patches
from ..estimators.patches.cutter import Cutter
from ..estimators.together.neighbours import gaps
from ..runtime.executor import Executor
from ..runtime.progress import Reporter
from .checking import MOST_SOLVED_AGAIN

MOST_UNKNOWNS = 900_000  # of a full part that is solved unasked, as predicted
VAGUE = 0.03  # of a frequency: the most doubt that the patches may leave
ON_ONE_MESH = 0.05  # of a shift: what the full part's mesh misses at the features

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class ModalCheck:
    """What is known of the full part. Each array has an entry for each mode that is asked for."""

    route: Check | None  # None if no feature is absent
    shifts: Floats  # from the simplified part
    shift_doubts: Floats
    mixes: Floats  # as in Prediction
    frequencies: Floats
    spreads: Floats  # half their intervals, as shares
    source: Graded  # what they come from: the simplified part's modes, or the full part's
    doubted: frozenset[int] = frozenset()  # the features that may do more than this says
    obstacle: str = ""  # why the full part could not be solved, if it should have been


class ModalChecker:
    """Checks the rounds of one plan. The full part is the same in all, so it is solved at most once."""

    def __init__(self, discretiser: Discretiser, executor: Executor, reporter: Reporter) -> None:
        self.plan, self.discretiser = discretiser.plan, discretiser
        self._executor, self._reporter = executor, reporter
        self._reference: ReferenceModes | None = None
        self._full: Graded | None = None

    def with_back(self, features: Collection[int]) -> "ModalChecker":
        """For the next round. If these have nested features, the plan changes."""
        if self._full and self._full.modes.system.unknowns > MOST_SOLVED_AGAIN:
            return self
        with self._reporter.stage("geometry", "Putting features back"):
            discretiser = self.discretiser.with_back(features)
        if discretiser is self.discretiser:
            return self
        return ModalChecker(discretiser, self._executor, self._reporter)

    def checked(
        self, state: State, simplified: Graded, local: Mapping[int, LocalModes], cutter: Cutter
    ) -> ModalCheck:
        """The full part's frequencies, by either route. `local` lacks the features whose patches failed."""
        features = self.plan.absent(state.present)
        absent = frozenset(each.id for each in features)
        together = on_patches(local, gaps(features), simplified.modes, cutter, self._executor)
        found = _predicted(together, simplified, together.doubted | absent.difference(local))
        if not absent:
            return replace(found, route=None)
        if found.doubted or together.doubts.max() > VAGUE:
            _log.debug(
                "The full part is solved, for %s and doubts of %s", set(found.doubted), together.doubts
            )
            try:
                return self._on_full_part(state, simplified.modes, local, absent)
            except ComputationError as error:
                return replace(found, obstacle=str(error))
        return _read_from(self._full, found) if self._full else found

    def reference(self, state: State, modes: Modes, local: Mapping[int, LocalModes]) -> ReferenceModes:
        """On a mesh that is as fine as the patches have needed to be."""
        if self._reference is None:
            finer = state.refined(each for own in local.values() for each in own.extent.refinements)
            absent = frozenset(each.id for each in self.plan.absent(state.present))
            self._reference = ReferenceModes(self.discretiser.conforming(finer), absent, modes)
        return self._reference

    def full_part(self, reference: ReferenceModes) -> Graded:
        """On that mesh, refined for the frequencies."""
        self._full = self._full or graded(
            reference.full, self.plan.frequency_tolerance, self._reporter.report
        )
        return self._full

    def _on_full_part(
        self, state: State, modes: Modes, local: Mapping[int, LocalModes], absent: frozenset[int]
    ) -> ModalCheck:
        if not self._reference and (size := self.discretiser.conforming_unknowns(state)) > MOST_UNKNOWNS:
            raise ComputationError(f"The full part would have about {size:.1e} unknowns.")
        self._reporter.report(Progress("Finding the modes of the full part"))
        reference = self.reference(state, modes, local)
        full = self.full_part(reference)
        shifts, mixes = reference.shifts(absent, full.modes), reference.mixes(absent, full.modes)
        doubts = ON_ONE_MESH * np.abs(shifts) + full.mesh_shares / 2
        return ModalCheck("full part", shifts, doubts, mixes, full.converged, full.spreads, full)


def _predicted(together: Together, simplified: Graded, doubted: frozenset[int]) -> ModalCheck:
    prediction, modes = together.prediction, simplified.modes
    frequencies = simplified.converged * (1 + prediction.shifts)
    spreads = together.doubts / (1 + prediction.shifts) + simplified.spreads
    # A mode that is not followed may sink as far as any that is.
    unseen = hertz(modes.eigenvalues[modes.followed]) * min((frequencies / modes.frequencies).min(), 1)
    spreads = np.maximum(spreads, 1 - unseen / frequencies)
    spreads += np.abs(prediction.shifts).max() * bool(doubted)
    route: Check = "failed" if doubted else "patches"
    return ModalCheck(
        route, prediction.shifts, together.doubts, prediction.mixes, frequencies, spreads, simplified, doubted
    )


def _read_from(full: Graded, check: ModalCheck) -> ModalCheck:
    return replace(check, frequencies=full.converged, spreads=full.spreads, source=full)
