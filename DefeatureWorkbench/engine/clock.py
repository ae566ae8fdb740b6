"""Says which stage a job is in, and adds up each stage's time."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..model.result import Progress


class Clock:
    def __init__(self, report: Callable[[Progress], None]) -> None:
        self.report = report
        self._started = time.perf_counter()
        self._stages: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str, message: str) -> Iterator[None]:
        self.report(Progress(message))
        start = time.perf_counter()
        yield
        self._stages[name] = self._stages.get(name, 0) + time.perf_counter() - start

    @property
    def timings(self) -> dict[str, float]:
        return self._stages | {"total": time.perf_counter() - self._started}
