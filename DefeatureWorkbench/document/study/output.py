"""What leaves a study: the solid for FEM, and files."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.part import Part
from ...model.paths import PathLike, write_atomically
from ...model.problem import Problem
from ...model.result import Result
from ...report.csv import csv_text
from ..fem import handoff
from ..parts.files import write_shape
from ..study_object import load_result
from .changes import changed_inputs
from .editing import editing, removed_on_failure
from .inputs import StudyRequest, read_request, read_study_part, read_study_problem
from .pins import FeatureName, feature_ids

SOLIDS = (".step", ".stp", ".brep", ".brp")
REPORTS = (".html", ".htm", ".csv")
_FIELDS = ".vtu"


class HandOff(NamedTuple):
    """What a hand-off has added to the document: the simplified solid, and the analyses' copies on it."""

    solid: Any
    analyses: list[Any]
    notes: list[str]  # what FEM could not take over exactly


def current_result(obj: Any) -> Result:
    result = load_result(obj)
    if result is None:
        raise InputError(f"'{obj.Label}' has no result yet. Estimate first.")
    if changed := changed_inputs(obj):
        raise InputError(
            f"'{obj.Label}' is out of date: its {' and '.join(changed)} changed. Estimate again."
        )
    return result


def reinserted_ids(result: Result) -> tuple[int, ...]:
    return tuple(sorted(feature.id for feature in result.features if feature.state == "reinserted"))


def subset_request(obj: Any, reinserted: Iterable[FeatureName] | None) -> StudyRequest | None:
    """The job that builds the solid with these features back, unless the result has that solid."""
    result = current_result(obj)
    ids = reinserted_ids(result) if reinserted is None else feature_ids(obj, reinserted)
    return None if ids == reinserted_ids(result) else read_request(obj, "features", {"reinserted": ids})


def export_request(obj: Any, path: PathLike, reinserted: Iterable[FeatureName] | None) -> StudyRequest | None:
    """The job that must run before the file can be written, if any."""
    ending = Path(path).suffix.lower()
    if ending in SOLIDS:
        return subset_request(obj, reinserted)
    if ending not in (*REPORTS, _FIELDS):
        raise InputError(f"{path} has no ending that is known. Use .step, .brep, .html, .csv or .vtu.")
    if reinserted is not None:
        raise InputError(
            "A report and the fields describe the last result. Estimate with these features first."
        )
    result = current_result(obj)
    if ending != _FIELDS:
        return None
    request = read_request(obj, "estimate", {"reinserted": reinserted_ids(result)})
    return replace(request, job=replace(request.job, fields_path=str(Path(path).absolute())))


def export(obj: Any, path: PathLike, answer: Result | None) -> None:
    """`answer` is the engine's to `export_request`. The fields are written by the engine itself."""
    ending = Path(path).suffix.lower()
    if ending in SOLIDS:
        simplified = (answer or current_result(obj)).simplified
        assert simplified is not None
        write_shape(path, simplified.shape)
    elif ending in REPORTS:
        write_atomically(path, report_writer(obj, path)())


def report_writer(obj: Any, path: PathLike) -> Callable[[], str]:
    """Reads the document now. The slow work, which gives the file's text, may then run in any thread."""
    result = current_result(obj)
    if Path(path).suffix.lower() == ".csv":
        return partial(csv_text, result)
    return partial(_html_page, result, read_study_part(obj), _solved_problem(obj, result))


def _html_page(result: Result, part: Part, problem: Problem | None) -> str:
    from ...report.html import html_page  # matplotlib is slow to load

    return html_page(result, part, problem)


def _solved_problem(obj: Any, result: Result) -> Problem | None:
    return None if result.physics is None else read_study_problem(obj)


def hand_off(obj: Any, result: Result) -> HandOff:
    solved = current_result(obj)  # the part may have changed while the solid was built
    result = replace(result, physics=solved.physics, mesh_size=solved.mesh_size)
    analyses = [] if obj.SetupFile else obj.Analyses
    problem = _solved_problem(obj, solved)
    with editing(obj, "Hand off"), removed_on_failure(obj.Document):
        solid, copies, notes = handoff.hand_off(obj.Document, obj.Part, analyses, result, problem)
        obj.HandedOff = [*obj.HandedOff, solid]
    return HandOff(solid, list(copies), list(notes))
