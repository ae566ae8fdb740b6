"""Keeps what is slow to make, within a budget, for the next step or the next job."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

Kept = TypeVar("Kept")

BUDGET = 400_000  # unknowns, at about 1 kB each


class Cache:
    def __init__(self, budget: int = BUDGET) -> None:
        self._budget = budget
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()
        self._making = WeakValueDictionary[Hashable, Any]()  # a lock for each key in use

    def get(self, key: Hashable, make: Callable[[], Kept], weigh: Callable[[Kept], int]) -> Kept:
        """A thread waits for what another is making."""
        with self._lock:
            turn = self._making.setdefault(key, threading.Lock())
        with turn:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    found: Kept = self._entries[key][0]
                    return found
            made = make()
            self._keep(key, made, weigh(made))
        return made

    def _keep(self, key: Hashable, made: object, weight: int) -> None:
        if weight > self._budget:
            return
        with self._lock:
            self._entries[key] = made, weight
            self._weight += weight
            while self._weight > self._budget:
                self._weight -= self._entries.popitem(last=False)[1][1]
