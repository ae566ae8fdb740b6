"""The adaptive loop: solve, estimate, mark, put back, and solve again."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, zip_longest

from .case import Case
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
    with study.clock.stage("geometry", "Measuring the features"):
        present = study.first_present()
    for step in count():
        verdicts = _judge(study, present)
        marked = frozenset[int]()
        if step != most_steps:
            marked = marked.union(*(verdict.marked() for verdict in verdicts))
        yield Round(verdicts, marked)
        if not marked:
            return
        present |= marked


def _judge(study: Study, present: frozenset[int]) -> list[Verdict]:
    with study.clock.stage("mesh", "Meshing the simplified part"):
        system = study.simplified_system(present)
    with study.clock.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
        cases = [Case(study, system, present, *pair) for pair in zip_longest(study.loadings, study.adjoints)]
    with study.clock.stage("estimate", "Estimating each feature's error"):
        for case in cases:
            case.estimates  # noqa: B018  timed here, and apart from the patches
    with study.clock.stage("patches", "Solving around features"):
        return [Verdict(study, case) for case in cases]
