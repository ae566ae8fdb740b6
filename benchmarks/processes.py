"""Time a command as a whole, and watch the memory of all its processes."""

import contextlib
import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import attrgetter
from pathlib import Path
from typing import Any

import psutil

TIME_LIMIT = 600.0  # seconds
MEMORY_LIMIT = 0.8  # of what is free at the start
ROUNDS, LONG = 3, 50.0  # a run of more seconds is not repeated
_TICK = 0.1  # seconds between two looks at the memory


class Failed(Exception):
    """A command gave no answer. The message fits in a table."""


@dataclass(frozen=True)
class Run:
    seconds: float
    memory: int  # the largest sum of the processes' resident bytes
    output: str
    cores: float  # that were busy, on average, in the whole machine

    @cached_property
    def answer(self) -> Any:
        """The JSON that the command printed, among FreeCAD's own messages."""
        lines = f"\n{self.output}"
        return json.JSONDecoder().raw_decode(lines, lines.index("\n{") + 1)[0]


def defeature(*arguments: object) -> Run:
    command = [sys.executable, "-m", "DefeatureWorkbench", *map(str, arguments), "--json"]
    return measure(command)


def peer(document: Path, mesh_size: float, *flags: str) -> Run:
    return measure([sys.executable, "-m", "benchmarks.calculix", str(document), str(mesh_size), *flags])


def fastest(
    commands: Mapping[str, Callable[[], Run]], seconds: Callable[[Run], float] = attrgetter("seconds")
) -> dict[str, Run | Failed]:
    """Each one's best run. They take turns, since a machine's noise comes in spells and only adds time."""
    best: dict[str, Run | Failed] = {}
    for _, (name, command) in product(range(ROUNDS), commands.items()):
        before = best.get(name)
        if before is None or (isinstance(before, Run) and before.seconds < LONG):
            try:
                best[name] = min(filter(None, (before, command())), key=seconds)
            except Failed as failure:
                best[name] = failure
    return best


def succeeded(outcome: Run | Failed) -> Run:
    if isinstance(outcome, Failed):
        raise outcome
    return outcome


def measure(command: Sequence[str], folder: Path | None = None, env: Mapping[str, str] | None = None) -> Run:
    room = MEMORY_LIMIT * psutil.virtual_memory().available
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start, busy, peak = time.perf_counter(), _busy_seconds(), 0
        process = psutil.Popen(command, stdout=output, stderr=errors, cwd=folder, env=env)
        try:
            while not _ends_soon(process):
                peak = max(peak, _memory(process))
                if peak > room:
                    raise Failed(f"over {room / 1e9:.0f} GB")
                if time.perf_counter() - start > TIME_LIMIT:
                    raise Failed(f"over {TIME_LIMIT:.0f} s")
        except BaseException:
            _kill(process)
            raise
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise Failed(f"failed: {(errors.read().strip() or 'no message').splitlines()[-1][:160]}")
        return Run(seconds, peak, output.read(), (_busy_seconds() - busy) / seconds)


def _busy_seconds() -> float:
    spent = psutil.cpu_times()
    return spent.user + spent.system


def _ends_soon(process: psutil.Popen) -> bool:
    try:
        process.wait(_TICK)
    except (psutil.TimeoutExpired, subprocess.TimeoutExpired):
        return False
    return True


def _family(process: psutil.Process) -> list[psutil.Process]:
    with contextlib.suppress(psutil.NoSuchProcess):
        return [process, *process.children(recursive=True)]
    return []


def _memory(process: psutil.Process) -> int:
    family, status = _family(process), Path(f"/proc/{process.pid}/status")
    with contextlib.suppress(OSError):  # Linux knows a single process's peak, however short it was
        if len(family) == 1 and (peak := re.search(r"VmHWM:\s*(\d+) kB", status.read_text())):
            return 1024 * int(peak[1])
    total = 0
    for member in family:
        with contextlib.suppress(psutil.NoSuchProcess):
            total += member.memory_info().rss
    return total


def _kill(process: psutil.Process) -> None:
    for member in _family(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            member.kill()
    process.wait()
