"""Pieces of the page."""

import sys
from contextlib import contextmanager
from pathlib import Path

from matplotlib.figure import Figure

from ..tables import markdown

DOCS = Path(__file__).resolve().parents[2] / "docs"


def figure(value):
    return "" if value is None else f"{value:.4g}"


def ratios(error, truth):
    return f"{error.value / truth:.2f} ({error.lower / truth:.2f} to {error.upper / truth:.2f})"


def span(values, digits=2):
    """From the lowest to the highest, or nothing if there are none."""
    ordered = [f"{value:.{digits}f}" for value in sorted(values)]
    return " to ".join(dict.fromkeys(ordered[:1] + ordered[-1:]))


def log(rows):
    """Prints the rows that the page only sums up."""
    print(markdown(rows), file=sys.stderr, flush=True)


@contextmanager
def plot(name, x_label, y_label):
    """Gives axes to draw on, and saves them as images/NAME.png."""
    axes = Figure((6.4, 3.8), layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.3)
    yield axes
    axes.legend(frameon=False, fontsize="small")
    axes.figure.savefig(DOCS / "images" / f"{name}.png", dpi=110, metadata={"Software": None})
