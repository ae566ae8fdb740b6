"""Many parts in parallel, on any `concurrent.futures` executor."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import get_args

from ..model.cores import cores
from ..model.errors import InputError
from ..model.formats import FORMATS
from ..model.job import Task
from ..model.limits import MEGABYTE
from ..model.paths import PathLike
from ..model.tables import choice, place
from .batch_folder import BatchFolder, fingerprint
from .child import TICK
from .order import Order, Outcome, run_order

DEFAULT_TIME_LIMIT = 3600.0  # seconds
DEFAULT_MEMORY_LIMIT = 8192 * MEGABYTE

_WRITERS = dict.fromkeys(("fcstd", "step", "brep"), "--output") | {
    "html": "--report",
    "csv": "--csv",
    "vtu": "--fields",
}


def batch(
    parts: PathLike | Iterable[PathLike],
    folder: PathLike,
    *,
    task: Task | None = None,
    setup: PathLike | None = None,
    flags: Sequence[str] = (),
    write: Sequence[str] = (),
    executor: Executor | None = None,
    jobs: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    retry: bool = False,
    progress: Callable[[Outcome, int], None] | None = None,
) -> list[Outcome]:
    """Studies each file, and each part in each folder. Returns one row a part, and writes the summary.

    `flags` are those of `defeature estimate`. `progress` gets each row as it ends, and the number of parts.
    A part that `folder` already has a record of is not done again. `jobs` parts share this machine's cores
    at a time; by default as many as it has, or as the executor likes.
    """
    store = BatchFolder(Path(folder).absolute())
    with place("task"):
        command = "auto" if task is None else choice(task, get_args(Task))
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: {jobs} is not a number of parts. Give 1 or more.")
    writers = _writers(write)
    rows: dict[str, Outcome] = {}
    keys: dict[Order, str] = {}
    for path in _find_parts([parts] if isinstance(parts, str | os.PathLike) else parts, store):
        own_setup = _setup_beside(path) or (None if setup is None else Path(setup).absolute())
        outputs = {flag: str(store.file_for(str(path), extension)) for flag, extension in writers.items()}
        files = outputs | ({"--setup": str(own_setup)} if own_setup else {})
        arguments = (command, str(path), *flags, *(f"{flag}={file}" for flag, file in files.items()))
        order = Order(str(path), arguments, tuple(outputs.values()), time_limit, memory_limit)
        keys[order] = fingerprint(order)
    store.create()

    def finish(order: Order, row: Outcome) -> None:
        if not row.resumed:
            store.record(order, keys[order], row)
        rows[order.path] = row
        if progress is not None:
            progress(row, len(keys))

    for order, key in keys.items():
        if earlier := store.recall(order, key, retry):
            finish(order, earlier)
    pending = [order for order in keys if order.path not in rows]
    share = max(cores() // min(jobs or cores(), len(pending) or 1), 1)
    if executor is None:
        # Each part has processes of its own, so a thread only waits for it.
        with ThreadPoolExecutor(jobs or cores()) as threads:
            _run(pending, share, threads, finish)
    else:
        _run(pending, share if jobs else None, executor, finish)
    summary = [rows[order.path] for order in keys]
    store.summarise(summary)
    return summary


def _run(
    orders: list[Order], share: int | None, executor: Executor, finish: Callable[[Order, Outcome], None]
) -> None:
    """Each gets this share of the cores, or else all that its machine has."""
    stop = threading.Event()
    extra = (stop,) if isinstance(executor, ThreadPoolExecutor) else ()  # it cannot leave this process
    running = {}
    try:
        for order in orders:
            running[executor.submit(run_order, replace(order, cores=share), *extra)] = order
        while running:
            for future in wait(running, TICK, FIRST_COMPLETED).done:
                order = running.pop(future)
                try:
                    row = future.result()
                except Exception as error:  # such as a node of a cluster that was lost
                    row = Outcome("failed", f"The executor could not run it: {error!r}.", path=order.path)
                finish(order, row)
    finally:
        for future in running:
            future.cancel()
        stop.set()


def _writers(extensions: Sequence[str]) -> dict[str, str]:
    """The flag that writes each kind of file."""
    with place("write"):
        kinds = {choice(extension.lstrip("."), _WRITERS) for extension in extensions}
        writers = {_WRITERS[kind]: kind.replace("fcstd", "FCStd") for kind in sorted(kinds)}
        if len(writers) < len(kinds):
            raise InputError("The simplified part has one format. Choose FCStd, step or brep.")
    return writers


def _find_parts(names: Iterable[PathLike], store: BatchFolder) -> list[Path]:
    """A file that is named gets a row, whatever it is. From a folder, only parts do."""
    found: dict[Path, Path] = {}
    for path in (Path(name).absolute() for name in names):
        for file in _parts_in(path, store.parts.resolve()) if path.is_dir() else [path]:
            found.setdefault(Path(os.path.realpath(file)), Path(os.path.normpath(file)))
    if not found:
        raise InputError(
            "There are no parts. Give FCStd, STEP, IGES or BREP files, or folders that hold them."
        )
    return list(found.values())


def _parts_in(folder: Path, own_outputs: Path) -> Iterator[Path]:
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = sorted(
            name for name in subfolders if name[0] != "." and Path(parent, name).resolve() != own_outputs
        )
        files = (Path(parent, name) for name in sorted(names) if name[0] != ".")
        yield from (file for file in files if file.suffix.lower() in FORMATS)


def _setup_beside(part: Path) -> Path | None:
    return next(filter(Path.is_file, (part.with_suffix(".toml"), part.with_suffix(".TOML"))), None)
