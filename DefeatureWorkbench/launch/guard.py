"""A small process that outlives a child of ours just long enough to clear up after it.

The child cannot do that itself: it may be stuck inside OCCT, holding Python's lock. Nor can its parent,
which may have been killed. The guard's input is a pipe from that parent, which gives the
child's id and closes either way.
"""

import contextlib
import itertools
import os
import shutil
import sys
import threading
import time

from ..model.paths import remove_drafts

OUT_OF_MEMORY = 3  # the guard's exit code

_INTERVAL = 0.2  # seconds between looks at the child
_GRACE = 5.0  # seconds for killed processes to release their files


def main() -> None:
    folder, memory_limit, *outputs = sys.argv[1:]
    pid = os.read(0, 32)
    if not pid:  # the child was never started
        shutil.rmtree(folder, ignore_errors=True)
        return
    released = threading.Event()

    def wait_for_parent() -> None:
        os.read(0, 1)
        released.set()

    threading.Thread(target=wait_for_parent, daemon=True).start()
    try:
        within_limit, ended = _watch(int(pid), float(memory_limit), released)
    except ImportError:  # without psutil, the parent still ends the child itself
        within_limit, ended = released.wait(), set()
    shutil.rmtree(folder, ignore_errors=True)
    for output, writer in itertools.product(outputs, {int(pid), *ended}):
        remove_drafts(output, writer)
    os._exit(0 if within_limit else OUT_OF_MEMORY)


def _watch(pid: int, memory_limit: float, released: threading.Event) -> tuple[bool, set[int]]:
    """Ends the process and all its descendants once it is released, has ended, or is over the limit.

    Returns whether it stayed within the limit, and the ids of the processes.
    """
    import psutil

    def alive(process: psutil.Process) -> bool:
        with contextlib.suppress(psutil.Error):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        return False

    def memory(process: psutil.Process) -> int:
        with contextlib.suppress(psutil.Error):
            return process.memory_info().rss
        return 0

    # Descendants are noted as they come, since nothing links an orphan to its dead parent.
    family: set[psutil.Process] = set()
    within_limit = True
    with contextlib.suppress(psutil.Error):
        child = psutil.Process(pid)
        family.add(child)
        while within_limit and alive(child) and not released.wait(_INTERVAL):
            family = {*filter(alive, family), *child.children(recursive=True)}
            within_limit = sum(map(memory, family)) <= memory_limit
        child.suspend()  # so that it starts no more
        family.update(child.children(recursive=True))
    for process in family:
        with contextlib.suppress(psutil.Error):
            process.kill()
    deadline = time.monotonic() + _GRACE
    while any(map(alive, family)) and time.monotonic() < deadline:
        time.sleep(0.002)
    return within_limit, {process.pid for process in family}
