"""Hand the simplified part to the FEM workbench, with analyses that are ready to mesh and solve."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.handover import Handover
from ...model.problem import LoadCase, Problem
from ...model.result import Result, reinserted_ids
from ...model.spelling import listed
from ...report.handover import handover_warnings, mesh_notes, stress_notes
from ..parts.files import shape_of
from ..parts.references import global_shape
from . import constraints, earlier
from .body import HandedBody, solid_body
from .carrying import BeyondFem, Carrier
from .filling import Filling
from .inheriting import simplified
from .joints import is_cyclic
from .members import members
from .meshes import add_regions, settings_for, updated_mesh
from .parting import contacts_of, parted
from .record import HandedCase, Record, record_of, store_record
from .restating import body_for, restated

_WARNING = "Warning: "


class HandOff(NamedTuple):
    """What a hand-off has put into the document: the simplified solid, and the analyses' copies on it."""

    solid: Any
    analyses: list[Any]
    notes: list[str]  # the warnings first, each marked as one, and then what else differs from the originals

    @property
    def warnings(self) -> list[str]:
        """Where FEM's problem is not the one that the study's error is stated for."""
        return [note.removeprefix(_WARNING) for note in self.notes if note.startswith(_WARNING)]

    @property
    def remarks(self) -> list[str]:
        return [note for note in self.notes if not note.startswith(_WARNING)]

    def noted(self, *notes: str) -> "HandOff":
        return self._replace(notes=list(dict.fromkeys([*self.notes, *notes])))

    def warned(self, *warnings: str) -> "HandOff":
        return self._replace(notes=[*(_WARNING + each for each in warnings), *self.notes])


def hand_off(
    part_obj: Any, analyses: Sequence[Any], result: Result, problem: Problem | None, solid: Any = None
) -> HandOff:
    """A solid and an analysis for each load case: new ones, or else this earlier solid and its analyses.

    `problem` is the one that was solved, and the result then has its `Handover`.
    """
    if result.simplified is None:
        raise InputError("This result has no simplified part. Estimate first.")
    handover = result.handover
    if problem is None or handover is None or handover.mesh is None:
        # Without loads, the engine may have merged faces that carry different ones.
        made = _solid_alone(part_obj, result.simplified.shape, result, solid)
        return made.noted(*(f"'{each.Label}' is copied only after an estimate." for each in analyses))
    if result.dimension == 3:
        problem = replace(problem, thickness=1.0)  # a setup file may give one, which a solid has no use for
    analyses = analyses[: len(problem.cases)]  # several with the same supports have one set of frequencies
    advice, labels = handover.mesh, {feature.id: feature.label for feature in result.features}
    body = _parted(body_for(handover, advice.largest, problem), handover, analyses, part_obj)
    carrier = Carrier(problem, body, global_shape(part_obj))
    try:
        cases = [restated(carrier, *both, labels) for both in zip(problem.cases, handover.cases, strict=True)]
    except BeyondFem as obstacle:
        made = _solid_alone(part_obj, handover.shape, result, solid)
        return made.warned(f"The simplified part comes without an analysis: {obstacle}.")

    digest = _digest(handover.shape, advice, body.flats, body.depth, *[body.numbers] * bool(body.bonded))
    record = Record(result.physics, reinserted_ids(result), digest=digest, mesh_settings=settings_for(advice))
    origins = [each.Name for each in analyses] or [f"{n}: {case.name}" for n, case in enumerate(cases)]
    solid, before, notes = _solid(part_obj, body.shape, record, origins, solid)
    copies = [_copy_for(solid, before, origin, case) for origin, case in zip(origins, cases, strict=True)]
    own, handed, warnings = list(solid.DefeatureMembers), [], list(handover_warnings(result, problem))
    for number, (copy, original) in enumerate(zip_longest(copies, analyses)):
        known, filling = set(copy.Group), Filling(copy, solid, carrier, original)
        last = next((each.solver_settings for each in before.cases if each.analysis == copy.Name), {})
        settings = filling.inherit_solvers(last)
        filling.fill(cases[number], part_obj)
        peak = handover.cases[number].peak
        if peak.frequencies:
            filling.ask_for_modes(peak)
        filling.add_contacts(part_obj, advice.largest)
        mesh = updated_mesh(copy, solid, before, record)
        own += [each for each in copy.Group if each not in known]
        own += add_regions(mesh, body, advice, labels) if mesh else []
        warnings += filling.warnings
        handed.append(HandedCase(origins[number], copy.Name, peak, settings, tuple(filling.lacking)))
    solid.DefeatureAnalyses, solid.DefeatureMembers, solid.DefeatureBonded = copies, own, body.bonded
    solid.purgeTouched()
    solid.Document.recompute([*own, *copies])  # not the user's own objects
    signatures = {each.Name: earlier.signature(each) for each in own}
    store_record(solid, replace(record, cases=tuple(handed), signatures=signatures))
    solid.purgeTouched()
    notes += [*stress_notes(result), *_about_originals(problem, analyses), *carrier.notes]
    made = HandOff(solid, copies, []).noted(*notes, *_about_body(carrier), *mesh_notes(advice))
    return made.warned(*dict.fromkeys(warnings))


def _parted(body: HandedBody, handover: Handover, analyses: Sequence[Any], part_obj: Any) -> HandedBody:
    if not (contacts := [contact for each in analyses for contact in contacts_of(each, part_obj)]):
        return body
    carriages = [each for case in handover.cases for each in (*case.conditions, case.source)]
    shares = [share for each in carriages for share in (*each.shares, *each.pieces)]
    return parted(body, contacts, {face for share in shares for face in share.faces})


def _digest(*values: Any) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()


def _solid_alone(part_obj: Any, brep: str, result: Result, solid: Any) -> HandOff:
    record = Record(result.physics, reinserted_ids(result), digest=_digest(brep))
    solid, _, notes = _solid(part_obj, solid_body(shape_of(brep)).shape, record, (), solid)
    return HandOff(solid, [], [*notes, *stress_notes(result)])


def _solid(
    part_obj: Any, shape: Any, record: Record, origins: Sequence[str], solid: Any
) -> tuple[Any, Record, list[str]]:
    """The earlier solid with its analyses emptied, or else a new one; the record that it had; and notes."""
    before, notes = record_of(solid), []
    if before and (obstacle := next(earlier.obstacles(solid, before, record, origins), "")):
        notes.append(f"'{solid.Label}' is left as it is, and this is a copy: {obstacle}.")
        before = None
    if before is None:
        solid = part_obj.Document.addObject("Part::Feature", "Simplified")  # it shows without the add-on
        solid.Label, before = simplified(part_obj.Label), Record()
    else:
        notes += earlier.empty(solid, before, record)
        if not solid.Placement.isSame(shape.Placement, 1e-9):  # it has been moved, and perhaps meshed there
            before = replace(before, digest="")
    if before.digest != record.digest:
        solid.Shape = shape
    store_record(solid, record)
    solid.purgeTouched()
    return solid, before, notes


def _copy_for(solid: Any, before: Record, origin: str, case: LoadCase) -> Any:
    """The earlier hand-off's analysis for this load case, or else a new one."""
    names = [each.analysis for each in before.cases if each.origin == origin]
    copy = next((each for each in solid.DefeatureAnalyses if each.Name in names), None)
    if copy is None:
        copy = constraints.new_analysis(solid.Document)
        copy.Label = simplified(case.name)
    return copy


def _about_originals(problem: Problem, analyses: Sequence[Any]) -> Iterator[str]:
    if problem.as_linear and analyses:
        yield (
            "The hand-off has your own solver settings, materials and contacts. So FEM's answer will differ "
            "from the study's, which is that of a linear stand-in."
        )
    ties = [tie for each in analyses for tie in members(each, "ConstraintTie")]
    if glued := [f"'{tie.Label}'" for tie in ties if not is_cyclic(tie)]:
        yield f"In the place of {listed(glued)}, the solids share their faces, and so their mesh."
    yield from (f"The cuts slide in the place of '{tie.Label}'." for tie in ties if is_cyclic(tie))


def _about_body(carrier: Carrier) -> Iterator[str]:
    body, thickness = carrier.body, carrier.problem.thickness
    if carrier.physics.is_flow:
        yield "CalculiX does not solve flows, so the new analysis is set up for Elmer."
    if body.flats:
        scaled = f" Forces and powers are {body.depth / thickness:.3g} times as large, to match."
        yield (
            f"FEM cannot solve this planar part as a face, so it is a solid {body.depth:.3g} mm thick."
            + scaled * (body.depth != thickness)
        )
