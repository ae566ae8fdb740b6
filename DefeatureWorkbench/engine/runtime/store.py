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
SMALL, ALL_SMALL = 2.5e-4, 0.5  # of the budget: one small value, and all that large ones cannot crowd out


@dataclass(frozen=True)
class Key(Generic[Stored]):
    """Names a stored value by its type, and by all that it depends on."""

    kind: type[Stored]
    inputs: Hashable


def digest(array: np.ndarray[Any, Any]) -> bytes:
    """Stands for an array among a key's inputs."""
    return hashlib.blake2b(array.tobytes(), digest_size=16).digest()


class Store:
    """Values by their keys. Past the budget, those that were used longest ago go first.

    Small ones outlast the large, or each pass over a thousand patches would forget all that is known of them.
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
    def __init__(self, store: Store, key: Hashable, value: Any, weigh: Callable[[Any], int]) -> None:
        self.value, self.weigh = value, weigh
        self.ticket = weakref.ref(self, store._ledger.freed.append)
        self._store, self._key = weakref.ref(store), key

    def evict(self) -> None:
        if store := self._store():
            store._entries.pop(self._key, None)


class _Queue:
    """The bytes of some entries, in their order of use."""

    def __init__(self) -> None:
        self.charges: OrderedDict[weakref.ref[_Entry], int] = OrderedDict()
        self.total = 0

    def add(self, ticket: weakref.ref[_Entry], nbytes: int) -> None:
        self.charges[ticket] = nbytes
        self.total += nbytes

    def drop(self, ticket: weakref.ref[_Entry]) -> None:
        self.total -= self.charges.pop(ticket, 0)

    def evict_oldest(self) -> None:
        self.drop(ticket := next(iter(self.charges)))
        if entry := ticket():
            entry.evict()


class _Ledger:
    """The bytes of all entries of a store and its branches. It keeps none alive."""

    def __init__(self, budget: int) -> None:
        self.lock = threading.Lock()
        self.freed: deque[weakref.ref[_Entry]] = deque()  # filled by the collector, which can take no lock
        self._budget = budget
        self._small, self._large = _Queue(), _Queue()

    def total(self) -> int:
        with self.lock:
            return self._refund()

    def charge(self, entry: _Entry, nbytes: int) -> None:
        small, large = self._small, self._large
        with self.lock:
            self._drop(entry.ticket)
            if nbytes > self._budget:
                entry.evict()
                return
            (small if nbytes <= SMALL * self._budget else large).add(entry.ticket, nbytes)
            while self._refund() > self._budget:
                is_crowded = small.total > ALL_SMALL * self._budget or len(large.charges) < 2
                (small if is_crowded else large).evict_oldest()

    def _refund(self) -> int:
        """The total, less the entries that have gone with their branches."""
        while self.freed:
            self._drop(self.freed.pop())
        return self._small.total + self._large.total

    def _drop(self, ticket: weakref.ref[_Entry]) -> None:
        self._small.drop(ticket)
        self._large.drop(ticket)
