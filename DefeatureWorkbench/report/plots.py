"""How the error falls as features come back."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..model.result import Result
from .answers import error_in
from .colours import KEPT, SCALE
from .figures import predicted, ranked, step_error, total

_MOST_POINTS = 60


def plots(result: Result) -> dict[str, Figure]:
    """Each plot under its caption."""
    found = {}
    if len(result.iterations) > 1:
        unknowns = [step.unknowns for step in result.iterations]
        errors = [step_error(step) for step in result.iterations]
        tolerance = (
            None if result.goal_scale and not result.modes else result.tolerance
        )  # not a goal's errors
        measure = error_in(result) if result.modes else "in the energy norm"
        found[f"The error {measure} at each solve."] = _plot("Unknowns", unknowns, errors, tolerance)
    removed = [feature.id for feature in ranked(result) if feature.state == "removed"]
    if removed and total(result) is not None:
        counts = [*range(0, len(removed), 1 + len(removed) // _MOST_POINTS), len(removed)]
        errors = [predicted(result, set(removed[count:])) or 0.0 for count in counts]
        caption = "The predicted error as the removed features come back, in the table's order."
        found[caption] = _plot("Features put back", counts, errors, result.tolerance)
    return found


def _plot(quantity: str, counts: Sequence[int], errors: Sequence[float], tolerance: float | None) -> Figure:
    figure = Figure(figsize=(5.6, 3.2), dpi=180, layout="constrained")
    axes = figure.add_subplot(xlabel=quantity, ylabel="Error (%)")
    axes.plot(counts, [100 * error for error in errors], "o-", color=SCALE[3][1], markersize=4, clip_on=False)
    if tolerance:
        axes.axhline(100 * tolerance, color=KEPT, linestyle="--", linewidth=1, label="Tolerance")
        axes.legend(frameon=False)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    return figure
