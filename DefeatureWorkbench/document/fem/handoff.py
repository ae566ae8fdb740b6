"""Hand the simplified part to the FEM workbench, with analyses that are ready to mesh and solve."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from ...model.errors import InputError
from ...model.problem import LoadCase, Problem
from ...model.result import Result, reinserted_ids
from ...report.handover import handover_warnings, mesh_notes, stress_notes
from ..parts.files import shape_of
from ..parts.references import PartBoundary
from . import constraints, earlier
from .analysis import unused_constraints
from .body import solid_body
from .carrying import BeyondFem, Carrier
from .conditions import AnalysedPart
from .kinds import FEM_KINDS
from .materials import write_card
from .members import members
from .meshes import add_regions, settings_for, updated_mesh
from .record import HandedCase, Record, record_of, store_record
from .restating import body_for, restated, source_of
from .solvers import set_solver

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
    advice, labels = handover.mesh, {feature.id: feature.label for feature in result.features}
    carrier = Carrier(problem, body := body_for(handover.shape, advice.largest, problem))
    try:
        cases = [restated(carrier, *both, labels) for both in zip(problem.cases, handover.cases, strict=True)]
    except BeyondFem as obstacle:
        made = _solid_alone(part_obj, handover.shape, result, solid)
        return made.warned(f"The simplified part comes without an analysis: {obstacle}.")

    digest = _digest(handover.shape, advice, body.flats, body.depth)
    record = Record(result.physics, reinserted_ids(result), digest=digest, mesh_settings=settings_for(advice))
    origins = [each.Name for each in analyses] or [f"{n}: {case.name}" for n, case in enumerate(cases)]
    solid, before, notes = _solid(part_obj, body.shape, record, origins, solid)
    copies = [_copy_for(solid, before, origin, case) for origin, case in zip(origins, cases, strict=True)]
    own = list(solid.DefeatureMembers)
    for copy, case, original in zip_longest(copies, cases, analyses):
        known = set(copy.Group)
        notes += _fill(copy, solid, carrier, case, original)
        mesh = updated_mesh(copy, solid, before, record)
        own += [each for each in copy.Group if each not in known]
        own += add_regions(mesh, body, advice, labels) if mesh else []
    solid.DefeatureAnalyses, solid.DefeatureMembers = copies, own
    solid.purgeTouched()
    solid.Document.recompute([*own, *copies])  # not the user's own objects
    handed = map(HandedCase, origins, [copy.Name for copy in copies], [each.peak for each in handover.cases])
    signatures = {each.Name: earlier.signature(each) for each in own}
    store_record(solid, replace(record, cases=tuple(handed), signatures=signatures))
    solid.purgeTouched()
    notes += [*stress_notes(result), *carrier.notes, *_about_body(carrier), *mesh_notes(advice)]
    return HandOff(solid, copies, []).noted(*notes).warned(*handover_warnings(result, problem))


def _label(label: str) -> str:
    return f"{label} (simplified)"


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
        solid.Label, before = _label(part_obj.Label), Record()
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
        copy.Label = _label(case.name)
    return copy


def _fill(copy: Any, solid: Any, carrier: Carrier, case: LoadCase, original: Any) -> list[str]:
    """Gives an analysis its solver, its material and its conditions. Returns notes."""
    problem, body = carrier.problem, carrier.body
    set_solver(copy, problem, body.is_planar)  # first, since it decides the sign of a pressure
    cards = (each.Material for each in members(original, "MaterialCommon")) if original else ()
    card: dict[str, str] = next((each for each in cards if each.get("Name") == problem.material.name), {})
    label = _label(problem.material.name or "Material")
    notes = constraints.add_material(copy, solid, label, card | write_card(problem.material), carrier.physics)
    if body.is_planar:
        constraints.set_thickness(copy, body.depth)
    for each in case.conditions:
        FEM_KINDS[each.kind].write(copy, solid, each.on, *each.given.values()).Label = _label(each.label)
    if case.source:
        part = AnalysedPart(PartBoundary(solid), problem.material, body.depth if body.is_planar else 1.0)
        source_of(carrier.physics).write(copy, part, case.source)
    if unused := unused_constraints(original, carrier.physics) if original else []:
        labels = ", ".join(f"'{obj.Label}'" for obj in unused)
        notes.append(f"Not copied, having no effect on this result: {labels}.")
    return notes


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
