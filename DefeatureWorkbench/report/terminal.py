"""A result as a terminal shows it."""

from collections.abc import Collection, Sequence

from ..model.result import Result
from ..model.spelling import printable
from . import workings
from .summary import answer_rows, reaction_rows
from .table import columns
from .words import advice, details

_MOST_REACTIONS = 6


def paragraphs(result: Result, required: float | None = None) -> list[list[str]]:
    """The lines of what follows the headline. A paragraph may be empty."""
    closing = [*details(result), *advice(result)]
    if not result.answers:  # which would say what the features and the mesh do
        closing += [*workings.change(result), *workings.mesh(result)]
    return [
        [f"Stand-in: {printable(sentence)}" for sentence in result.as_linear],
        [f"Warning: {warning}" for warning in result.warnings],
        _aligned(list(answer_rows(result, required or 1.0))),
        _reactions(result),
        text_table(result),
        closing,
    ]


def text_table(result: Result) -> list[str]:
    """The features, without the columns that only a report has room for."""
    table = [column for column in columns(result) if not column.is_detail]
    rows = list(zip(*([column.title, *column.cells] for column in table), strict=True))
    return _aligned(rows, [index for index, column in enumerate(table) if column.numeric])


def _reactions(result: Result) -> list[str]:
    rows = [(f"Reaction at {row.support}", *row[1:]) for row in reaction_rows(result)]
    if len(rows) <= _MOST_REACTIONS:
        return _aligned(rows)
    more = len(rows) + 1 - _MOST_REACTIONS
    return [*_aligned(rows[: _MOST_REACTIONS - 1]), f"The report and the JSON have {more} more reactions."]


def _aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    padded = []
    for index, column in enumerate(zip(*rows, strict=True)):
        cells = list(map(printable, column))
        if width := max(map(len, cells)):
            padded.append([cell.rjust(width) if index in right else cell.ljust(width) for cell in cells])
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
