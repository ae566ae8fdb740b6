"""One part of a batch. It runs in a process of its own, so whatever happens to it ends as a row."""

import json
import subprocess
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..model.codec import decode
from ..model.errors import DefeatureError
from ..model.limits import MEGABYTE
from ..model.paths import remove_drafts
from ..model.result import Result
from .child import Child
from .interpreter import own_python

Status = Literal["done", "tolerance not met", "bad input", "failed", "time limit", "memory limit"]

_TICK = 0.1  # seconds


@dataclass(frozen=True)
class Order:
    """What to do with one part. It holds plain values only, so any executor can carry it."""

    path: str
    task: str  # a command of `defeature`, or "auto"
    flags: tuple[str, ...]
    outputs: tuple[str, ...]  # the files that the flags write
    time_limit: float  # seconds
    memory_limit: float  # bytes


@dataclass(frozen=True)
class BatchRow:
    """How one part of a batch ended."""

    path: str
    status: Status
    message: str
    seconds: float
    result: Result | None = field(default=None, repr=False)  # without its shapes
    resumed: bool = False  # taken over from an earlier run


def run_order(order: Order, stop: threading.Event | None = None) -> BatchRow:
    started = time.monotonic()
    try:
        status, message, result = _attempt(order, started + order.time_limit, stop or threading.Event())
    except DefeatureError as error:
        status, message, result = "failed", str(error), None
    return BatchRow(order.path, status, message, round(time.monotonic() - started, 2), result)


def _attempt(order: Order, deadline: float, stop: threading.Event) -> tuple[Status, str, Result | None]:
    child = Child(
        own_python(), "cli.batch_part", order.task, order.path, *order.flags, memory_limit=order.memory_limit
    )
    answers: list[bytes] = []
    reader = threading.Thread(target=_read, args=(child.process, answers), daemon=True)
    try:
        reader.start()
        while reader.is_alive() and time.monotonic() < deadline and not stop.is_set():
            reader.join(_TICK)
        finished = not reader.is_alive()
        fate = child.fate() if finished else ""
    finally:
        child.end()
        for output in order.outputs:
            remove_drafts(Path(output), child.process.pid)
    if child.out_of_memory:
        limit = f"{order.memory_limit / MEGABYTE:.0f} MB"
        return "memory limit", f"It needed more than {limit}. Raise the limit or the mesh size.", None
    if not finished:
        return (
            "time limit",
            f"It took more than {order.time_limit:g} s. Raise the limit or the mesh size.",
            None,
        )
    try:
        answer = json.loads(answers[0])
    except ValueError:
        return "failed", f"The process ended unexpectedly ({fate}). Check that FreeCAD opens the file.", None
    return answer["status"], answer["message"], answer["result"] and decode(Result, answer["result"])


def _read(process: subprocess.Popen[bytes], answers: list[bytes]) -> None:
    assert process.stdin is not None and process.stdout is not None
    process.stdin.close()
    with process.stdout as pipe:
        answers.append(pipe.read())
