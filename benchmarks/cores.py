"""What a second core brings, and what more of them would."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import psutil

from . import parts
from .processes import Failed, Run, defeature, fastest, succeeded
from .tables import Row, seconds, times


def cores(folder: Path, quick: bool) -> Iterator[Row]:
    """An estimate on one core and on two. The last columns are predictions by Amdahl's law"""
    if len(psutil.Process().cpu_affinity()) < 2:
        raise Failed("there is only one core")
    documents = {"Bracket": (parts.BRACKET, "--mesh-size", 30 if quick else 12)}
    if not quick:
        documents["100 holes"] = parts.plate(100, folder), "--mesh-size", 10
    for name, arguments in documents.items():
        runs = fastest({str(count): partial(_on, count, "estimate", *arguments) for count in (1, 2)})
        one, two = map(succeeded, runs.values())
        patches = (run.answer["timings"]["patches"] for run in (one, two))
        yield {"Part": name, "Of": "the patches"} | _scaling(*patches)
        yield {"Part": name, "Of": "the whole run"} | _scaling(one.seconds, two.seconds)


def _on(count: int, *arguments: object) -> Run:
    own = psutil.Process()
    allowed = own.cpu_affinity()
    own.cpu_affinity(allowed[:count])
    try:
        return defeature(*arguments)
    finally:
        own.cpu_affinity(allowed)


def _scaling(one: float, two: float) -> Row:
    row, serial = (
        {"One core": seconds(one), "Two": seconds(two), "Speed-up": times(one / two)},
        2 * two / one - 1,
    )
    if serial <= 0:  # some of the work has moved to another stage
        return row
    predicted = {f"{count} cores": times(1 / (serial + (1 - serial) / count)) for count in (8, 16)}
    return row | {"Serial share": f"{100 * serial:.0f} %"} | predicted
