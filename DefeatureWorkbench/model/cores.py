"""How many cores a job may keep busy."""

import contextlib
import math
import os
from pathlib import Path

from .errors import InputError

CORES_VARIABLE = "DEFEATURE_CORES"
_QUOTA = Path("/sys/fs/cgroup/cpu.max")  # a container's processor time in each period, and that period


def cores() -> int:
    """Those that this process may use, unless the user or a batch allows fewer."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, _QUOTA.read_text().split())
        count = min(count, math.ceil(quota / period))
    allowed = os.environ.get(CORES_VARIABLE) or str(count)
    if not allowed.isdecimal() or not int(allowed):
        raise InputError(
            f"{CORES_VARIABLE} is {allowed!r}. Set it to a number of cores, such as 4, or unset it."
        )
    return min(count, int(allowed))
