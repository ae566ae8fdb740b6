"""The folder of a batch: a record of each finished part, to resume from, and the summary."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, get_args

from .. import __version__
from ..model.answers import STEADY_ANSWERS, frequency_name
from ..model.codec import decode, encode, result_json
from ..model.errors import InputError
from ..model.formats import FORMATS
from ..model.paths import write_atomically
from ..model.result import FeatureState
from ..report.answers import place, verdict
from ..report.csv import csv_rows
from ..report.figures import relative, total
from .order import Order, Outcome

SCHEMA = 1
_INPUT_FLAGS = ("--setup", "--simplified")

_FIGURES = ("task", "physics", "volume", "simplified_volume", "unknowns", "energy_norm", "relative_estimate")
_STATES = get_args(FeatureState)
_ANSWER_ENDS = ("", "_lower", "_upper", "_at")
_COLUMNS = (
    *("path", "status", "message", "seconds", "relative_error", "relative_true_error"),
    *("features", *_STATES, *_FIGURES, "warnings"),
    *("verdict", "mass", *(name + end for name in STEADY_ANSWERS for end in _ANSWER_ENDS)),
    "as_linear",
)


class BatchFolder:
    """The folder that a batch writes: each part's outputs and record, and the summary of all."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.parts = path / "parts"

    def create(self) -> None:
        if self.path.suffix.lower() in (*FORMATS, ".csv", ".json") and not self.path.is_dir():
            raise InputError(f"{self.path} is named like a file, but a batch writes a folder. Name a folder.")
        try:
            self.parts.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{self.parts} cannot be made: {error.strerror}. Choose another folder."
            ) from None

    def file_for(self, part: str, extension: str) -> Path:
        """Parts in different folders may share a name, so the name gets a digest of the path."""
        digest = hashlib.sha256(json.dumps(part).encode()).hexdigest()[:8]
        return self.parts / f"{Path(part).stem[:50]}-{digest}.{extension}"

    def recall(self, order: Order, key: str, retry: bool) -> Outcome | None:
        """The row of an earlier run, if it still holds."""
        try:
            record = json.loads(self.file_for(order.path, "json").read_bytes())
            row = decode(Outcome, record["row"])
            if (record["schema"], record["key"]) != (SCHEMA, key):
                return None
            if row.result is None:
                holds = not retry and record["limits"] == [order.time_limit, order.memory_limit]
            else:
                is_retried = retry and row.status == "failed"  # its check with CalculiX
                holds = not is_retried and all(Path(output).exists() for output in record["outputs"])
        except (OSError, ValueError, KeyError, TypeError, InputError):
            return None
        return replace(row, resumed=True) if holds else None

    def record(self, order: Order, key: str, row: Outcome) -> None:
        record = {
            "schema": SCHEMA,
            "key": key,
            "limits": [order.time_limit, order.memory_limit],
            "outputs": [output for output in order.outputs if Path(output).exists()],
            "row": encode(row),
        }
        write_atomically(self.file_for(order.path, "json"), json.dumps(record))

    def summarise(self, rows: Sequence[Outcome]) -> None:
        modes = range(1, 1 + max((len(row.result.modes) for row in rows if row.result), default=0))
        columns = (*_COLUMNS, *(frequency_name(mode) + end for mode in modes for end in _ANSWER_ENDS[:3]))
        table = [list(map(_cells(row).get, columns)) for row in rows]
        write_atomically(self.path / "summary.csv", csv_rows([columns, *table]))
        write_atomically(self.path / "summary.json", json.dumps(summary_json(rows), indent=2) + "\n")


def fingerprint(order: Order) -> str:
    """It changes when an input file, the flags or Defeature's version do."""
    words = [word for argument in order.arguments for word in _split(argument)]
    inputs = [order.path, *(name for flag, name in pairwise(words) if flag in _INPUT_FLAGS)]
    contents = []
    for path in inputs:
        try:
            with Path(path).open("rb") as file:
                contents.append(hashlib.file_digest(file, "sha256").hexdigest())
        except OSError:
            contents.append("unreadable")
    return hashlib.sha256(json.dumps([__version__, order.arguments, contents]).encode()).hexdigest()


def _split(argument: str) -> list[str]:
    return argument.split("=", 1) if argument.startswith("--") else [argument]


def summary_json(rows: Sequence[Outcome]) -> dict[str, Any]:
    parts = [
        {column: _cells(row).get(column) for column in _COLUMNS[:6]}
        | {"resumed": row.resumed, "result": row.result and result_json(row.result)}
        for row in rows
    ]
    return {"schema": SCHEMA, "parts": parts}


def _cells(row: Outcome) -> dict[str, Any]:
    result = row.result
    if result is None:
        return vars(row)
    states = [feature.state for feature in result.features]
    return {
        **vars(row),
        **{name: getattr(result, name) for name in _FIGURES},
        **{state: states.count(state) for state in _STATES},
        "relative_error": total(result),
        "relative_true_error": relative(result, result.true_error),
        "features": len(states),
        "warnings": " ".join(result.warnings),
        "as_linear": " ".join(result.as_linear),
        "verdict": verdict(result),
        "mass": result.mass,
        **{
            name + end: cell
            for name, each in result.answers.items()
            for end, cell in zip(
                _ANSWER_ENDS, (each.value, each.lower, each.upper, place(result, each)), strict=True
            )
        },
    }
