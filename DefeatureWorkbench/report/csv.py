"""The features of a result as CSV, in ranked order, with unrounded numbers."""

import csv
import io
from collections.abc import Iterable

from ..model.result import Feature, Result
from .figures import ranked, share

_HEADER = (
    *("id", "label", "group", "kind", "sign", "state", "reason", "share"),
    *("estimate", "error", "error_lower", "error_upper", "screened", "true_error"),
    *("change", "goal_change", "peak_stress", "singular"),
    *("negative_volume", "positive_volume", "x", "y", "z", "faces"),
    *("joint_share", "acts_with", "safety_factor", "averaged_over", "parent"),
)
_OF_A_SHIFT = {"shift": "value", "stiffness": "stiffness", "mass": "mass", "true_shift": "true"}


def csv_text(result: Result) -> str:
    """A stand-in is named in a first column, since a line above the header would trip other programs."""
    stand_in = [" ".join(result.as_linear)] * bool(result.as_linear)
    rows = ([*stand_in, *_row(result, feature)] for feature in ranked(result))
    shifts = [f"{name}_{mode + 1}" for mode in range(len(result.modes)) for name in _OF_A_SHIFT]
    return csv_rows([[*["as_linear"] * len(stand_in), *_HEADER, *shifts], *rows])


def csv_rows(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which no text can be taken for a formula by a spreadsheet."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(cell) for cell in row] for row in rows)
    return stream.getvalue()


def _row(result: Result, feature: Feature) -> list[object]:
    error = feature.error
    cells = vars(feature) | dict(zip("xyz", feature.centre, strict=True))
    cells |= {
        "share": share(result, feature),
        "error": error and error.value,
        "error_lower": error and error.lower,
        "error_upper": error and error.upper,
        "faces": " ".join(feature.faces),
        "acts_with": " ".join(map(str, feature.acts_with)),
    }
    shifts = [getattr(each, name) for each in feature.shifts for name in _OF_A_SHIFT.values()]
    return [*(cells[name] for name in _HEADER), *(shifts or [None] * len(result.modes) * len(_OF_A_SHIFT))]


def _inert(cell: object) -> object:
    risky = isinstance(cell, str) and (
        cell.lstrip().startswith(tuple("=+-@")) or cell.startswith(("\t", "\r"))
    )
    return f"'{cell}" if risky else cell
