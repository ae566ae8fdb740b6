"""Defeature beside what a user would do instead: FreeCAD FEM on the full part, at the same mesh size."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from . import parts
from .processes import Failed, Run, defeature, fastest, peer, succeeded
from .tables import Row, cost, deviation, stages, times

PAPER = {"estimate, paper": ("estimate", "--criterion", "paper")}
COMMANDS = PAPER | {"estimate": ("estimate",), "adapt": ("adapt",)}
CORPUS_PARTS = (
    "Page_077_Exercise3D-18_byHannu.fcstd",
    "Page_098_Exercise3D-39_byHannu.fcstd",
    "ANC101.stp",
    "0083_nist_ctc_01_asme1_ap242_colored.stp",
    "0049_control_arm.step",
    "gehause_rohteil.stp",
)


def field(folder: Path, quick: bool) -> Iterator[Row]:
    """A default `adapt` of industry's parts, timed once. FEM has straight cells, which fail less often"""
    if not parts.FIELD.is_dir():
        raise Failed(f"there are no parts in {parts.FIELD}")
    entries, ratios = parts.field_entries(), []
    for entry in [min(entries, key=lambda entry: entry["faces"])] if quick else entries:
        document = parts.field_part(entry, folder)
        ours = defeature("adapt", document)
        row = {"Part": document.stem} | cost(ours) | _accuracy(ours) | {"Check": ours.answer["check"]}
        try:
            theirs = peer(document, ours.answer["mesh_size"], "--straight")
        except Failed as failure:
            yield row | {"FEM's time": str(failure)}
            continue
        ratios.append(theirs.seconds / ours.seconds)
        row |= {f"FEM's {title.lower()}": cell for title, cell in cost(theirs).items()}
        off = deviation(ours.answer["answers"]["displacement"]["value"], theirs.answer["peak"])
        yield row | {"Speed-up": times(ratios[-1]), "Displacement against FEM": off}
    if ratios:
        yield {"Part": f"Median of {len(ratios)}", "Speed-up": times(statistics.median(ratios))}


def bracket(folder: Path, quick: bool) -> Iterator[Row]:
    """The bracket at 12 mm"""
    yield from _compared(parts.BRACKET, 30 if quick else 12, PAPER if quick else COMMANDS)


def modes(folder: Path, quick: bool) -> Iterator[Row]:
    """Six modes of the bracket at 12 mm"""
    document, size = parts.vibrating(parts.BRACKET, 6, folder), 30 if quick else 12
    runs = _runs(document, size, {name: COMMANDS[name] for name in ("estimate", "adapt")})
    theirs = succeeded(runs.pop("FreeCAD FEM"))
    blank = dict.fromkeys(("Speed-up", "Removed", "Frequencies over FEM's"), "")
    yield {"Run": "FreeCAD FEM"} | cost(theirs) | blank | {"Stages (s)": stages(theirs)}
    for name, outcome in runs.items():
        run = succeeded(outcome)
        pairs = zip(run.answer["answers"].values(), theirs.answer["frequencies"], strict=True)
        ratios = [ours["value"] / other for ours, other in pairs]
        states = [feature["state"] for feature in run.answer["features"]]
        cells = (
            times(theirs.seconds / run.seconds),
            f"{states.count('removed')} of {len(states)}",
            f"{min(ratios):.3f} to {max(ratios):.3f}",
        )
        yield {"Run": name} | cost(run) | dict(zip(blank, cells, strict=True)) | {"Stages (s)": stages(run)}


def angle(folder: Path, quick: bool) -> Iterator[Row]:
    """The angle at its automatic mesh size"""
    yield from _compared(parts.ANGLE, 10 if quick else None, PAPER if quick else COMMANDS)


def corpus(folder: Path, quick: bool) -> Iterator[Row]:
    """Other people's parts, without their history, at their automatic mesh sizes"""
    if not parts.CORPUS.is_dir():
        raise Failed(f"there is no corpus in {parts.CORPUS}")
    for name in CORPUS_PARTS[: 1 if quick else None]:
        for row in _compared(parts.corpus_part(name, folder), None, PAPER if quick else COMMANDS):
            yield {"Part": Path(name).stem} | row


def holes(folder: Path, quick: bool) -> Iterator[Row]:
    """A plate that grows with its holes, at a mesh size of 10 mm. Growth is from the count before"""
    before: dict[str, Run] = {}
    for count in (8, 12) if quick else (10, 100, 1000):
        commands = {name: COMMANDS[name] for name in ("estimate, paper", "estimate")}
        runs = _runs(parts.plate(count, folder), 10, commands)
        for (name, run), row in zip(runs.items(), _rows(runs), strict=True):
            if isinstance(run, Run) and name in before:
                row["Growth in time"] = times(run.seconds / before[name].seconds)
                row["Growth in memory"] = times(run.memory / before[name].memory)
            yield {"Holes": f"{count:,}"} | row
        before = {name: run for name, run in runs.items() if isinstance(run, Run)}


def _compared(document: Path, size: float | None, commands: Mapping[str, Sequence[str]]) -> Iterator[Row]:
    return _rows(_runs(document, size, commands))


def _runs(
    document: Path, size: float | None, commands: Mapping[str, Sequence[str]]
) -> dict[str, Run | Failed]:
    """The peer's run comes first. Without a size, it takes the one that Defeature chose."""
    sizing = ("--mesh-size", size) if size else ()
    ours = {
        name: partial(defeature, each[0], document, *each[1:], *sizing) for name, each in commands.items()
    }
    size = size or next(iter(ours.values()))().answer["mesh_size"]
    flags: list[str] = []

    def fem() -> Run:
        try:
            return peer(document, size, *flags)
        except Failed as failure:
            if flags or "jacobian" not in str(failure):
                raise
        flags.append("--straight")  # the usual cure for curved cells that CalculiX rejects
        return fem()

    runs = fastest({"FreeCAD FEM": fem} | ours)
    theirs = runs.pop("FreeCAD FEM")
    return {
        "FreeCAD FEM, straight cells" if flags and isinstance(theirs, Run) else "FreeCAD FEM": theirs
    } | runs


def _rows(runs: Mapping[str, Run | Failed]) -> Iterator[Row]:
    first = next(iter(runs))
    theirs = runs[first] if first.startswith("FreeCAD") else None
    for name, run in runs.items():
        if isinstance(run, Failed):
            yield {"Run": name, "Time": str(run)}
            continue
        row = {"Run": name} | cost(run) | {"Speed-up": "", "Unknowns": f"{run.answer['unknowns']:,}"}
        row |= {"Removed": "", "Stated error": "", "Energy norm against FEM": ""}
        if run is not theirs:
            row |= _accuracy(run)
        if run is not theirs and isinstance(theirs, Run):
            row["Speed-up"] = times(theirs.seconds / run.seconds)
            row["Energy norm against FEM"] = deviation(
                run.answer["energy_norm"], theirs.answer["energy_norm"]
            )
        yield row | {"Stages (s)": stages(run)}


def _accuracy(run: Run) -> Row:
    result = run.answer
    states = [feature["state"] for feature in result["features"]]
    error = result["error"]["value"] if result["error"] else result["estimate"]
    return {
        "Removed": f"{states.count('removed')} of {len(states)}",
        "Stated error": f"{100 * error / result['energy_norm']:.1f} %",
    }
