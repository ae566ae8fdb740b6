"""A study's hand-offs: making and updating them, knowing when they are out of date, and checking one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

import FreeCAD

from ...launch.calculix import CalculixJob, CalculixWorker
from ...model.errors import InputError
from ...model.job import Job
from ...model.result import CalculixCheck, Result, reinserted_ids
from ...report.answers import error_in
from ...report.figures import percent, total
from ..fem import calculix, earlier, handoff
from ..fem.handoff import HandOff
from ..fem.record import Record, record_of, store_record
from ..study_object import load_result, store_result
from .changes import current_result
from .editing import editing, removed_on_failure, staying_settled
from .inputs import read_request, read_study_problem
from .pins import FeatureName, feature_ids


def shape_job(
    obj: Any, reinserted: Iterable[FeatureName] | None, purpose: Literal["shape", "analysis"] = "analysis"
) -> Job | None:
    """The job for the shape that leaves the study, with these features back. None if the result has it.

    Other features than the result's have another error, so they are estimated.
    """
    result = current_result(obj)
    ids = reinserted_ids(result) if reinserted is None else feature_ids(obj, reinserted)
    is_other, is_solved = ids != reinserted_ids(result), result.physics is not None
    if not (is_other or is_solved):
        return None
    job = read_request(obj, "estimate" if is_other and is_solved else "features", {"reinserted": ids}).job
    return replace(job, hands_over=purpose if is_solved else None)


def with_shape(obj: Any, answer: Result | None) -> Result:
    """The figures and the shape of what leaves the study, from the engine's answer to `shape_job`."""
    result = current_result(obj)  # the part may have changed while the engine worked
    if answer is not None and answer.handover and answer.physics is None:
        return replace(result, handover=answer.handover)
    return answer or result


def hand_off(obj: Any, answer: Result | None, copy: bool = False) -> HandOff:
    """Updates the last hand-off, or makes one. `answer` is the engine's to `shape_job`."""
    result, own = with_shape(obj, answer), current_result(obj)
    analyses = [] if obj.SetupFile else obj.Analyses
    problem = None if result.physics is None else read_study_problem(obj)
    solid = None if copy else last_solid(obj)
    before = _record(solid)
    with editing(obj, "Hand off"), removed_on_failure(obj.Document):
        made = handoff.hand_off(obj.Part, analyses, result, problem, solid)
        store_record(made.solid, replace(_record(made.solid), present_in_study=reinserted_ids(own)))
        obj.HandedOff = [*(each for each in obj.HandedOff if each != made.solid), made.solid]
        mark_hand_offs(obj)
        if own.calculix:  # which was of the hand-off before
            store_result(obj, replace(own, calculix=()))
        made.solid.purgeTouched()
    if _record(made.solid).digest != before.digest:
        for user in made.solid.InList:
            if user.isDerivedFrom("Part::Feature") and user != obj:
                user.touch()  # the user has built on the solid, and is to recompute that
    if result.physics is None or reinserted_ids(result) == reinserted_ids(own):
        return made
    figures = f"about {percent(total(result))}, not {percent(total(own))}"
    error = f"With these features the error {error_in(result)} is {figures}"
    if result.converged:
        return made.noted(f"{error}.")
    return made.warned(f"{error}, and not within the tolerance.")


def last_solid(obj: Any) -> Any:
    """The solid of the last hand-off, or None."""
    return obj.HandedOff[-1] if obj.HandedOff else None


def is_current(obj: Any, solid: Any) -> bool:
    """Whether a hand-off is that of the study's result, or was made from it with other features."""
    record, result = record_of(solid), load_result(obj)
    if record is None or result is None or record.is_superseded:
        return False
    lacks_loads = record.physics is None and result.physics is not None
    return not lacks_loads and reinserted_ids(result) in (record.present, record.present_in_study)


def supersede_hand_offs(obj: Any) -> None:
    """Marks all hand-offs as made from inputs that have since changed."""
    for solid in obj.HandedOff:
        if record := record_of(solid):
            store_record(solid, replace(record, is_superseded=True))


def mark_hand_offs(obj: Any, inputs_have_changed: bool = False) -> list[Any]:
    """Says in the tree which solids are out of date, and returns them. Those of 0.1.0 cannot tell."""
    solids = [solid for solid in obj.HandedOff if record_of(solid)]
    old = [solid for solid in solids if inputs_have_changed or not is_current(obj, solid)]
    with staying_settled(obj.Document):
        for solid in solids:
            for each in (solid, *solid.DefeatureAnalyses):
                earlier.mark(each, solid in old)
    return old


def needs_hand_off(obj: Any, reinserted: Iterable[FeatureName] | None) -> bool:
    """Whether a check must hand off first. It refuses a study that CalculiX cannot check."""
    result, solid = current_result(obj), last_solid(obj)
    calculix.require_calculix(result.physics)
    calculix.programs()
    if not (is_current(obj, solid) and solid.DefeatureAnalyses):
        return True
    return reinserted is not None and feature_ids(obj, reinserted) != _record(solid).present


@dataclass(frozen=True)
class CheckRequest:
    """A check of the last hand-off that is ready to start. Whoever runs it closes the worker."""

    worker: CalculixWorker
    job: CalculixJob
    result: Result | None  # the study's, if that has the same features


def check_request(obj: Any, made: HandOff | None) -> CheckRequest:
    """`made` is the hand-off, if it had to be made first."""
    solid, result = last_solid(obj), current_result(obj)
    if made is not None and not made.analyses:
        raise InputError(f"CalculiX has nothing to solve. {' '.join(made.warnings)}")
    paths, worker = calculix.programs(), CalculixWorker()
    path = str(worker.folder / "hand-off.FCStd")
    try:
        obj.Document.saveCopy(path)
    except BaseException:
        worker.close()
        raise
    job = CalculixJob(path, solid.Name, paths, FreeCAD.getLibraryDir())
    return CheckRequest(worker, job, result if _record(solid).present == reinserted_ids(result) else None)


def accept_checks(obj: Any, request: CheckRequest, checks: tuple[CalculixCheck, ...]) -> None:
    """Stores them with the result that they are of, unless the study has had another since."""
    if request.result is not None and load_result(obj) is request.result:
        with editing(obj, "Check with CalculiX"):
            store_result(obj, replace(request.result, calculix=checks))


def _record(solid: Any) -> Record:
    return record_of(solid) or Record()
