"""One part, from its file to its outputs, in a process of its own.

A damaged file can crash or hang FreeCAD itself. Whatever happens to that process ends here as an outcome.
"""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

from ..model.errors import DefeatureError, InputError
from ..model.limits import MEGABYTE
from ..model.result import Progress, Result
from .child import TICK, Child, Ended
from .interpreter import own_python

Status = Literal[
    "done", "tolerance not met", "safety factor not met", "bad input", "failed", "time limit", "memory limit"
]


@dataclass(frozen=True)
class Order:
    """What to do with one part. It holds plain values only, so any executor can carry it."""

    path: str
    arguments: tuple[str, ...]  # of `defeature`; the command may also be "auto"
    outputs: tuple[str, ...]  # the files that the arguments write
    time_limit: float = math.inf  # seconds
    memory_limit: float = math.inf  # bytes
    cores: int | None = None  # that it may keep busy, if not all


@dataclass(frozen=True)
class Outcome:
    """How the work on one part ended."""

    status: Status
    message: str
    result: Result | None = field(default=None, repr=False)  # without its shapes
    notes: tuple[str, ...] = ()  # on the files that were written
    path: str = ""
    seconds: float = 0.0
    resumed: bool = False  # taken over from an earlier run of a batch


@dataclass(frozen=True)
class TimedWork:
    """A child's notice of the work that it is about to give FreeCAD. It holds until its next event."""

    name: str  # such as "opening plate.step"
    seconds: float  # after which FreeCAD counts as hung
    status: Status  # if it crashes or hangs
    cure: str


def run_order(
    order: Order, stop: threading.Event | None = None, report: Callable[[Progress], None] | None = None
) -> Outcome:
    started = time.monotonic()
    try:
        child = Child((Progress, TimedWork, Outcome))
        child.start(
            own_python(), ["cli.part", *order.arguments], order.outputs, order.memory_limit, order.cores
        )
        try:
            outcome = _follow(child, order, stop or threading.Event(), report)
        finally:
            child.end()
        if child.out_of_memory and outcome.result is None:
            outcome = _over_limit("memory limit", f"needed more than {order.memory_limit / MEGABYTE:.0f} MB")
    except DefeatureError as error:
        outcome = Outcome("bad input" if isinstance(error, InputError) else "failed", str(error))
    return replace(outcome, path=order.path, seconds=round(time.monotonic() - started, 2))


def _follow(
    child: Child, order: Order, stop: threading.Event, report: Callable[[Progress], None] | None
) -> Outcome:
    deadline = time.monotonic() + order.time_limit
    work = None
    while time.monotonic() < deadline and not stop.is_set():
        match event := child.receive(TICK):
            case Outcome():
                return event
            case DefeatureError():
                raise event
            case TimedWork():
                work = event
            case Progress():
                work = None
                if report is not None:
                    report(event)
            case Ended() if work is not None:
                return Outcome(work.status, f"FreeCAD crashed in {work.name} ({event.how}). {work.cure}")
            case Ended():
                return Outcome(
                    "failed", f"The work ended unexpectedly ({event.how}). Run `defeature doctor`."
                )
            case None if work is not None and time.monotonic() - child.last_heard > work.seconds:
                return Outcome(
                    work.status,
                    f"FreeCAD was stopped after {work.seconds:.0f} s of {work.name}. {work.cure} "
                    "If it only needs longer, give that time with --patience.",
                )
    return _over_limit("time limit", f"took more than {order.time_limit:g} s")


def _over_limit(status: Status, excess: str) -> Outcome:
    return Outcome(status, f"It {excess}. Raise the limit or the mesh size.")
