"""The adaptive loop: solve, estimate, mark, put back, and solve again."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, zip_longest

from ..model.errors import ComputationError
from .case import Case
from .meanwhile import meanwhile
from .sharp.ahead import Ahead
from .study import Study
from .verdict import Verdict


@dataclass(frozen=True)
class Round:
    """One simplified shape, with a verdict for each load case."""

    verdicts: list[Verdict]
    marked: frozenset[int]  # to put back next

    @property
    def worst(self) -> Verdict:
        return max(self.verdicts, key=lambda verdict: verdict.total)


def rounds(study: Study, most_steps: int | None) -> Iterator[Round]:
    """Goes on until the tolerance holds, or nothing is left to put back."""
    shape = _first_shape(study)
    for step in count():
        verdicts = shape.judge()
        marked = frozenset[int]()
        if step != most_steps:
            marked = marked.union(*(verdict.marked() for verdict in verdicts))
        yield Round(verdicts, marked)
        if not marked:
            return
        shape = _Shape(study, shape.present | marked)


class _Shape:
    """The part with some of its features, meshed."""

    def __init__(self, study: Study, present: frozenset[int]) -> None:
        self.present = present
        self._study = study
        self._ahead = Ahead(study, present)
        with study.clock.stage("mesh", "Meshing the simplified part"):
            self._system = study.simplified_system(present, self._ahead.cutting())

    def judge(self) -> list[Verdict]:
        study, system = self._study, self._system
        with meanwhile(self._ahead.meshing()):
            with study.clock.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
                pairs = zip_longest(study.loadings, study.adjoints)
                cases = [Case(study, system, self.present, *pair) for pair in pairs]
            with study.clock.stage("estimate", "Estimating each feature's error"):
                for case in cases:
                    case.estimates  # noqa: B018  timed here, and apart from the patches
        with study.clock.stage("patches", "Solving around features"):
            return [Verdict(study, case) for case in cases]


def _first_shape(study: Study) -> _Shape:
    """It is meshed while the features are measured, and again if one of them then has to stay."""
    likely = frozenset(study.kept) | study.reinserted
    try:
        shape = _Shape(study, likely)
    except ComputationError:
        if study.first_present() == likely:
            raise
        return _Shape(study, study.first_present())
    with study.clock.stage("geometry", "Measuring the features"):
        present = study.first_present()
    return shape if present == likely else _Shape(study, present)
