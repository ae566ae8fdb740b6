"""How time and memory go with the size of the mesh, and what a second estimate saves."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import FreeCAD

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.study.engine import shared_engine

from . import parts
from .processes import Run, defeature, fastest, succeeded
from .tables import Row, cost, seconds, stages, times


def million(folder: Path, quick: bool) -> Iterator[Row]:
    """The simplified bracket with about 100,000 and about a million unknowns"""
    yield from _refined(parts.BRACKET, (30, 15) if quick else (7.2, 3.06))


def flow(folder: Path, quick: bool) -> Iterator[Row]:
    """The example duct with about 60,000 and about 300,000 unknowns"""
    yield from _refined(parts.DUCT, (3, 2) if quick else (0.85, 0.41))


def new_load(folder: Path, quick: bool) -> Iterator[Row]:
    """The bracket estimated in one session, and again after each change of its force"""
    for criterion in ("paper",) if quick else ("paper", "sharp"):
        doc = FreeCAD.openDocument(str(parts.BRACKET))
        study = dw.Study.create(doc.Body, criterion=criterion, mesh_size=30 if quick else 12)
        shared_engine().close()  # so that nothing is left of an earlier run
        first = _timed(study)
        row = {"Criterion": criterion, "First": seconds(first)}
        for how in parts.CHANGES:
            parts.change_force(doc, how)
            again = _timed(study)
            row[f"Force {how}"] = f"{seconds(again)}, {100 * again / first:.0f} %"
        FreeCAD.closeDocument(doc.Name)
        yield row


def solving_time(run: Run) -> float:
    """Assembly and solve."""
    return float(run.answer["timings"]["solve"])


def _refined(document: Path, sizes: Sequence[float]) -> Iterator[Row]:
    command = partial(defeature, "estimate", document, "--criterion", "paper", "--mesh-size")
    runs = list(
        map(succeeded, fastest({f"{size}": partial(command, size) for size in sizes}, solving_time).values())
    )
    coarse = runs[0]
    for size, run in zip(sizes, runs, strict=True):
        row = {"Mesh size": f"{size:g} mm", "Unknowns": f"{run.answer['unknowns']:,}"} | cost(run)
        row |= {"Assembly and solve": seconds(solving_time(run)), "Stages (s)": stages(run)}
        if run is not coarse:
            row["Growth in unknowns"] = times(run.answer["unknowns"] / coarse.answer["unknowns"])
            row["Growth in time"] = times(run.seconds / coarse.seconds)
            row["Growth in assembly and solve"] = times(solving_time(run) / solving_time(coarse))
        yield row


def _timed(study: "dw.Study") -> float:
    start = time.perf_counter()
    study.estimate()
    return time.perf_counter() - start
