"""Figures as Markdown."""

from collections.abc import Mapping, Sequence
from typing import Any

from .processes import Run

Row = dict[str, str]


def markdown(rows: Sequence[Mapping[str, object]]) -> str:
    titles = list(dict.fromkeys(title for row in rows for title in row))
    lines = [titles, ["---"] * len(titles), *([row.get(title, "") for title in titles] for row in rows)]
    return "\n".join(f"| {' | '.join(str(cell).replace('|', '/') for cell in line)} |" for line in lines)


def cost(run: Run) -> Row:
    return {"Time": seconds(run.seconds), "Memory": f"{run.memory / 1e9:.2f} GB", "Cores": f"{run.cores:.1f}"}


def stages(run: Run) -> str:
    """`other` is the start of the processes, reading the file and writing the answer."""
    named = {name: time for name, time in run.answer["timings"].items() if name != "total"}
    named["other"] = run.seconds - sum(named.values())
    return ", ".join(f"{name} {time:.1f}" for name, time in named.items() if time >= 0.05)


def volume_balance(result: Any) -> str:
    """By how much the simplified shape differs from the part plus and minus its removed features."""
    removed = (each for each in result["features"] if each["state"] == "removed")
    expected = result["volume"] + sum(each["negative_volume"] - each["positive_volume"] for each in removed)
    return f"{100 * abs(result['simplified_volume'] / expected - 1):.3f} %"


def seconds(time: float) -> str:
    return f"{time:.{2 if time < 1 else 1}f} s"


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 1 else 1}f}×"


def deviation(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.2f} %"
