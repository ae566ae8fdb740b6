"""A limit on work that comes in many short steps."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Step = TypeVar("Step")


class Deadline:
    """It counts this thread's CPU time, so that other work on the machine does not use it up."""

    def __init__(self, seconds: float) -> None:
        self._end = time.thread_time() + seconds

    def watch(self, steps: Iterable[Step]) -> Iterator[Step]:
        """Raises a TimeoutError in place of the first step that is too late."""
        for step in steps:
            if time.thread_time() > self._end:
                raise TimeoutError
            yield step
