"""A property that is worked out once."""

import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Computed = TypeVar("Computed")


class lazy(Generic[Computed]):
    """Threads wait for one another's value. `cached_property` has one lock for all instances, or none."""

    def __init__(self, method: Callable[[Any], Computed]) -> None:
        self._method = method
        self.__doc__ = method.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Computed:
        if instance is None:
            return self  # type: ignore[return-value]
        name, known = self._method.__name__, instance.__dict__
        with known.setdefault(f"{name} lock", threading.RLock()):
            if name not in known:
                known[name] = self._method(instance)
            value: Computed = known[name]
        return value
