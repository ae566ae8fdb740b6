"""Keeps what is slow to make for the next step or the next job, within one budget in bytes."""

import contextlib
import hashlib
import threading
import weakref
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

Stored = TypeVar("Stored")

BUDGET = 1_000_000_000


@dataclass(frozen=True)
class Key(Generic[Stored]):
    """Names a stored value by its type, and by all that it depends on."""

    kind: type[Stored]
    inputs: Hashable
    is_cheap: bool = False  # to make again from other stored values


def digest(*arrays: np.ndarray[Any, Any]) -> bytes:
    """Stands for arrays among a key's inputs."""
    return hashlib.blake2b(b"".join(each.tobytes() for each in arrays), digest_size=16).digest()


class Store:
    """Values by their keys. Past the budget, the cheap ones go first, and then those used longest ago.

    An error is never kept, since its cause may pass: the next caller tries again.
    """

    def __init__(self, budget: int = BUDGET) -> None:
        self._ledger = _Ledger(budget)
        self._entries: dict[Hashable, _Entry] = {}
        self._turns = weakref.WeakValueDictionary[Hashable, Any]()  # a lock for each key in use
        # What the budget has no room for may still be in use, and is then not made a second time.
        self._alive = weakref.WeakValueDictionary[Hashable, Any]()

    @property
    def nbytes(self) -> int:
        """What it holds together with all its branches."""
        return self._ledger.total()

    def branch(self) -> "Store":
        """An empty store under the same budget, for one object to own. Its values go when it does.

        A stored value keeps a branch and never the store itself, or neither would be freed when dropped.
        """
        branch = Store()
        branch._ledger = self._ledger
        return branch

    def get(self, key: Key[Stored], make: Callable[[], Stored], weigh: Callable[[Stored], int]) -> Stored:
        """The value, made if need be. `weigh` gives its bytes. A thread waits for what another is making."""
        with self._ledger.lock:
            turn = self._turns.setdefault(key, threading.Lock())
        with turn:
            entry = self._entries.get(key)
            value: Stored | None = entry.value if entry else self._alive.get(key)
            if value is None:
                value = make()
                with contextlib.suppress(TypeError):  # a number or a tuple has no weak reference
                    self._alive[key] = value
            nbytes = weigh(value)  # first, so that nothing stays uncharged if it fails
            entry = self._entries[key] = entry or _Entry(self, key, value, weigh)
            self._ledger.charge(entry, nbytes)
        return value

    def reweigh(self, key: Key[Stored]) -> None:
        """Charges for a value anew, since it may have grown."""
        if entry := self._entries.get(key):
            self._ledger.charge(entry, entry.weigh(entry.value))


class Weighed(Protocol):
    """A value that knows about how much memory it holds."""

    @property
    def nbytes(self) -> int: ...


def nbytes_of(value: Weighed) -> int:
    return value.nbytes


class _Entry:
    def __init__(self, store: Store, key: Key[Any], value: Any, weigh: Callable[[Any], int]) -> None:
        self.value, self.weigh, self.is_cheap = value, weigh, key.is_cheap
        self.ticket = weakref.ref(self, store._ledger.freed.append)
        self._store, self._key = weakref.ref(store), key

    def evict(self) -> None:
        if store := self._store():
            store._entries.pop(self._key, None)


class _Ledger:
    """The bytes of all entries of a store and its branches, in their order of use. It keeps none alive."""

    def __init__(self, budget: int) -> None:
        self.lock = threading.Lock()
        self.freed: deque[weakref.ref[_Entry]] = deque()  # filled by the collector, which can take no lock
        self._budget = budget
        self._cheap: OrderedDict[weakref.ref[_Entry], int] = OrderedDict()
        self._dear: OrderedDict[weakref.ref[_Entry], int] = OrderedDict()
        self._total = 0

    def total(self) -> int:
        with self.lock:
            return self._refund()

    def charge(self, entry: _Entry, nbytes: int) -> None:
        with self.lock:
            self._drop(entry.ticket)
            if nbytes > self._budget:
                entry.evict()
                return
            (self._cheap if entry.is_cheap else self._dear)[entry.ticket] = nbytes
            self._total += nbytes
            while self._refund() > self._budget:
                self._drop(oldest := next(iter(self._cheap or self._dear)))
                _evict(oldest())

    def _refund(self) -> int:
        """The total, less the entries that have gone with their branches."""
        while self.freed:
            self._drop(self.freed.pop())
        return self._total

    def _drop(self, ticket: weakref.ref[_Entry]) -> None:
        self._total -= self._cheap.pop(ticket, 0) + self._dear.pop(ticket, 0)


def _evict(entry: _Entry | None) -> None:
    if entry:
        entry.evict()
