"""The adaptive loop: solve, estimate, mark, put back, and solve again."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count, zip_longest

from ..model.errors import ComputationError
from .case import Case
from .meanwhile import meanwhile
from .sharp.cut import Cut
from .sharp.measure import FIRST_MARGIN
from .study import Study
from .system import System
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
    present, system = _first_shape(study)
    for step in count():
        verdicts = _judge(study, present, system)
        marked = frozenset[int]()
        if step != most_steps:
            marked = marked.union(*(verdict.marked() for verdict in verdicts))
        yield Round(verdicts, marked)
        if not marked:
            return
        present |= marked
        system = _meshed(study, present)


def _first_shape(study: Study) -> tuple[frozenset[int], System]:
    """It is meshed while the features are measured, and again if one of them then has to stay."""
    likely = frozenset(study.kept) | study.reinserted
    system = None
    try:
        system = _meshed(study, likely)
    except ComputationError:
        if study.first_present() == likely:
            raise
    with study.clock.stage("geometry", "Measuring the features"):
        present = study.first_present()
    return present, system if system and present == likely else _meshed(study, present)


def _meshed(study: Study, present: frozenset[int]) -> System:
    with study.clock.stage("mesh", "Meshing the simplified part"):
        return study.simplified_system(present, _preparations(study, present, Cut.prepare))


def _preparations(study: Study, present: frozenset[int], work: Callable[[Cut], object]) -> Iterator[None]:
    """Steps for `meanwhile`, which may stop at each `yield`. Large features are likeliest to need a patch."""
    absent = study.absent(present)  # measures them all
    if study.settings.criterion == "sharp":
        for outline in sorted(absent, key=lambda outline: -outline.volume):
            yield
            work(Cut(study, [outline], present, FIRST_MARGIN * outline.width))


def _judge(study: Study, present: frozenset[int], system: System) -> list[Verdict]:
    with ExitStack() as ahead:
        ahead.enter_context(meanwhile(_preparations(study, present, Cut.meshes)))
        with study.clock.stage("solve", f"Solving for {system.unknowns:,} unknowns"):
            pairs = zip_longest(study.loadings, study.adjoints)
            cases = [Case(study, system, present, *pair) for pair in pairs]
        with study.clock.stage("estimate", "Estimating each feature's error"):
            for case in cases:
                case.estimates  # noqa: B018  timed here, and apart from the patches
        with study.clock.stage("patches", "Solving around features"):
            ahead.close()
            return [Verdict(study, case) for case in cases]
