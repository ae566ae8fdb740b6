"""Says which stage a job is in, and adds up each stage's time."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...model.result import Progress
from .sketching import Sketcher

_log = logging.getLogger(__name__)


class Reporter:
    """Reports one job's progress, and times its stages from the moment that it is made."""

    def __init__(
        self, report: Callable[[Progress], None] = lambda progress: None, sketches: bool = False
    ) -> None:
        self.report = report
        self.sketcher = Sketcher(report if sketches else None)
        self._started = time.perf_counter()
        self._stages: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str, message: str) -> Iterator[None]:
        """Reports the message, and adds the block's time to the stage of this name."""
        self.report(Progress(message))
        start = time.perf_counter()
        yield
        seconds = time.perf_counter() - start
        self._stages[name] = self._stages.get(name, 0) + seconds
        _log.debug("%s took %.2f s", message, seconds)

    @property
    def timings(self) -> dict[str, float]:
        return self._stages | {"total": time.perf_counter() - self._started}
