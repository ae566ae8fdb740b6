"""Keeps what is slow to make, within a budget, for the next step or the next job."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Kept = TypeVar("Kept")

BUDGET = 400_000  # unknowns, at about 1 kB each


class Cache:
    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Kept], weigh: Callable[[Kept], int]) -> Kept:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                found: Kept = self._entries[key][0]
                return found
        made = make()
        with self._lock:
            self._entries[key] = made, weigh(made)
            self._weight += weigh(made)
            while self._weight > BUDGET and self._entries:
                self._weight -= self._entries.popitem(last=False)[1][1]
        return made
