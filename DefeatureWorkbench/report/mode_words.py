"""A frequency analysis in plain words."""

from collections.abc import Iterator

from ..model.result import Result
from ..model.spelling import listed
from .amounts import amount, spread_text
from .figures import counted, number, percent
from .modes import reordered

_MOST_LISTED = 6


def frequencies(result: Result) -> str:
    """The sentence to read first."""
    answers = list(result.answers.values())
    *first, last = (number(each.value, 4) for each in answers[:_MOST_LISTED])
    values = f"frequencies {', '.join(first)} and {last}" if first else f"frequency {last}"
    widest = max(answers[:_MOST_LISTED], key=lambda each: each.spread)
    sentence = f"Natural {values} Hz" + f" {spread_text(widest)}" * (result.check != "failed")
    if more := len(answers[_MOST_LISTED:]):
        sentence += f", and {more} more up to {amount(answers[-1].value, 'Hz', 4)}"
    return f"{sentence}."


def about_modes(result: Result) -> Iterator[str]:
    """What a reader must know beside the frequencies, a sentence each."""
    if result.rigid_modes:
        yield f"The part is free to move. That leaves out {counted(result.rigid_modes, 'mode')} of 0 Hz."
    if new := [str(mode) for mode, place in reordered(result) if not place]:
        yield f"The simplified part has nothing like mode{'s' * (len(new) > 1)} {listed(new)}."
    if moved := [f"mode {mode} is its mode {place}" for mode, place in reordered(result) if place]:
        yield f"The simplified part has another order: {listed(moved)}."
    if truths := [each.true_frequency for each in result.modes if each.true_frequency]:
        miss = max(
            abs(each.value / true - 1) for each, true in zip(result.answers.values(), truths, strict=True)
        )
        shift = max(abs(each.true_shift or 0) for each in result.modes)
        yield (
            f"By a solve of the full part, the removed features move a frequency by at most "
            f"{percent(shift)}, and the answers are off by at most {percent(miss)}."
        )
