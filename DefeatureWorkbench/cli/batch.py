"""`defeature batch`: its flags, its progress bar and its closing table."""

import collections
import contextlib
import re
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from pathlib import Path

from tqdm import tqdm

from ..launch.batch import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, batch
from ..launch.batch_folder import summary_json
from ..launch.order import Outcome
from ..model.errors import InputError
from ..model.limits import MEGABYTE
from ..model.spelling import quote
from ..model.tables import read_toml
from ..report.answers import verdict
from . import flags
from .arguments import shared_flags
from .console import DONE, FAILED, Console

_CONNECT_TIMEOUT = 10  # seconds


def run(args: Namespace, console: Console) -> int:
    flags.check(args)  # a slip is refused once, and not for each part
    if args.setup:
        read_toml(Path(args.setup))
    time_limit = flags.seconds(args.time_limit, "--time-limit", DEFAULT_TIME_LIMIT)
    memory_limit = _bytes(args.memory_limit)
    with _executor(args) as executor, _progress(console) as progress:
        rows = batch(
            args.parts,
            args.output,
            task=args.task,
            setup=args.setup,
            flags=shared_flags(args),
            write=[extension for text in args.write for extension in text.split(",")],
            executor=executor,
            jobs=flags.whole_number(args.jobs, "--jobs"),
            time_limit=time_limit,
            memory_limit=memory_limit,
            retry=args.retry,
            progress=progress,
        )
    if args.json:
        console.show_json(summary_json(rows))
    else:
        console.show(_closing_words(rows, Path(args.output)))
    return DONE if all(row.status == "done" for row in rows) else FAILED


def _bytes(text: str | None) -> float:
    if text is None:
        return DEFAULT_MEMORY_LIMIT
    match = re.fullmatch(r"(\d+(?:[.,]\d{1,2})?) ?([mg])(?:i?b)?", text.strip().lower())
    size = float(match[1].replace(",", ".")) * (1024 if match[2] == "g" else 1) if match else 0
    if not size:
        raise InputError(f"--memory-limit: {quote(text)} is not a size. Write it like 500MB or 4GB.")
    return size * MEGABYTE


@contextlib.contextmanager
def _executor(args: Namespace) -> Iterator[Executor | None]:
    if args.scheduler is None:
        yield None
        return
    try:
        from distributed import Client

        client = Client(args.scheduler, timeout=_CONNECT_TIMEOUT, set_as_default=False)
    except ImportError:
        raise InputError("--scheduler needs Dask. Install it with `pip install distributed`.") from None
    except (OSError, ValueError) as error:
        raise InputError(
            f"There is no Dask scheduler at {args.scheduler}: {error}. Check the address."
        ) from None
    with client:
        yield client.get_executor(pure=False)


@contextlib.contextmanager
def _progress(console: Console) -> Iterator[Callable[[Outcome, int], None]]:
    """A bar on a terminal, and a line for each part in a log."""
    has_bar = console.err.isatty() and not console.quiet
    seen = 0
    with tqdm(file=console.err, unit="part", leave=False, disable=not has_bar, mininterval=0) as bar:

        def progress(row: Outcome, count: int) -> None:
            nonlocal seen
            seen += 1
            bar.total = count
            bar.update()
            if not has_bar:
                earlier = ", from an earlier run" if row.resumed else ""
                console.note(f"[{seen}/{count}] {Path(row.path).name}: {row.status}{earlier}")

        yield progress


def _closing_words(rows: list[Outcome], folder: Path) -> str:
    names = [Path(row.path).name for row in rows]
    name_width, status_width = max(map(len, names)), max(len(row.status) for row in rows)
    lines = [
        f"{name:{name_width}}  {row.status:{status_width}}  {row.message.splitlines()[0]}"
        for name, row in zip(names, rows, strict=True)
    ]
    counts = collections.Counter(row.status for row in rows)
    lines += ["", "; ".join(f"{status}: {count}" for status, count in counts.most_common()) + "."]
    verdicts = [row.result and verdict(row.result) for row in rows]
    for found, words in (("yields", "Parts that yield"), ("marginal", "Parts that may yield")):
        if found in verdicts:
            lines.append(f"{words}: {verdicts.count(found)}.")
    if resumed := [row for row in rows if row.resumed]:
        lines.append(f"Taken over from an earlier run: {len(resumed)}.")
        if any(row.result is None for row in resumed):
            lines.append("Add --retry to do those again that had no result.")
    return "\n".join([*lines, f"Wrote the summary to {folder / 'summary.csv'} and summary.json"])
