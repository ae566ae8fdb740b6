"""Work for the second core, while gmsh or a solver has the first and leaves the interpreter free."""

import contextlib
import threading
from collections.abc import Iterable, Iterator


@contextlib.contextmanager
def meanwhile(steps: Iterable[None]) -> Iterator[None]:
    """Begins steps until the block ends. They may only fill caches, since nothing waits for them."""
    ended = threading.Event()

    def work() -> None:
        with contextlib.suppress(Exception):  # it comes again when the step's outcome is needed
            for _ in steps:
                if ended.is_set():
                    return

    if steps:
        threading.Thread(target=work).start()
    try:
        yield
    finally:
        ended.set()
