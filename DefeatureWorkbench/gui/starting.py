"""Which study a command means, and which part a new one is of."""

from typing import Any

import FreeCAD
import FreeCADGui

from ..document.fem.analysis import analysis_part
from ..document.parts.choosing import all_analyses, describe, finished_parts, has_faces
from ..document.parts.references import global_shape, owner
from ..document.parts.solids import assembly_of
from ..document.study.api import Study
from ..document.study.candidates import is_analysis
from ..document.study.engine import preferences
from ..document.study_object import views_of
from ..model.errors import InputError
from .macro import record_create
from .panel.panel import TaskPanel
from .qt import QtWidgets, translate
from .view.watch import studies_in

_PREFERRED = {"tolerance": "TolerancePercent", "size_limit": "SizeLimitPercent"}


def meant_study() -> Any:
    """The selected study, or that of the selected part, or the open one, or the newest. Perhaps None."""
    studies = studies_in(FreeCAD.ActiveDocument)[::-1]
    if TaskPanel.current is not None and TaskPanel.current.driver.object in studies:
        studies.insert(0, TaskPanel.current.driver.object)
    selected = FreeCADGui.Selection.getSelection()
    parts = [each for part in _selected_parts() for each in (part, assembly_of(part))]
    chosen = [study for study in studies if any(obj in selected for obj in (study, *views_of(study)))]
    return next(iter(chosen or [study for study in studies if not parts or study.Part in parts]), None)


def new_study() -> Any:
    """Of the selected part, or the only one; else it asks. None if the user will not say."""
    parts = _selected_parts() or finished_parts(FreeCAD.ActiveDocument)
    if not parts:
        raise InputError(
            translate("Defeature", "There is no solid and no face. Model or import a part first.")
        )
    candidates = list(dict.fromkeys(candidate for part in parts for candidate in _candidates(part)))
    choice = candidates[0] if len(candidates) == 1 else _ask(candidates)
    if choice is None:
        return None
    part, solid = choice
    keywords: dict[str, Any] = {} if solid is None else {"solid": solid}
    if analyses := [obj for obj in FreeCADGui.Selection.getSelection() if is_analysis(obj)]:
        keywords["analysis"] = analyses
    for name, key in _PREFERRED.items():
        if value := preferences().GetFloat(key):
            keywords[name] = value / 100
    study = Study.create(part, **keywords).object
    record_create(part, **keywords)
    study.ViewObject.Visibility = False
    if solid is not None:
        part.Visibility = False  # the study is of a copy of the solid
    FreeCADGui.Selection.clearSelection()
    return study


def _selected_parts() -> list[Any]:
    owners = dict.fromkeys(map(owner, FreeCADGui.Selection.getSelection()))
    return [obj for obj in owners if has_faces(obj)]


def _candidates(part: Any) -> list[tuple[Any, int | None]]:
    """The assembly that it is in, the part itself, and its solids. An analysis of the whole settles that."""
    analysed = [analysis_part(each) for each in all_analyses(part.Document)]
    wholes = dict.fromkeys((assembly_of(part), part))
    if settled := [(whole, None) for whole in wholes if whole in analysed]:
        return [*settled]
    return [*((whole, None) for whole in wholes), *_solids(part)]


def _solids(part: Any) -> list[tuple[Any, int | None]]:
    """Each solid of a part that has several, or just those that the user has clicked."""
    solids = global_shape(part).Solids
    if len(solids) <= 1 or part.isDerivedFrom("App::Part"):  # whose solids are objects that can be clicked
        return []
    clicked = [
        part.Shape.ancestorsOfType(piece, type(solids[0]))
        for selection in FreeCADGui.Selection.getSelectionEx()
        if selection.Object == part and hasattr(part, "Shape")
        for piece in selection.SubObjects
    ]
    numbers = [
        number
        for number, solid in enumerate(solids, 1)
        if not clicked or any(solid.isPartner(other) for others in clicked for other in others)
    ]
    return [(part, number) for number in numbers]


def _ask(candidates: list[tuple[Any, int | None]]) -> tuple[Any, int | None] | None:
    entries = []
    for index, (part, solid) in enumerate(candidates, 1):
        shape = global_shape(part)
        title = f"{part.Label}, Solid{solid}" if solid else part.Label
        if solid is None and len(shape.Solids) > 1:
            title = translate("Defeature", "{part}, all {count} solids").format(
                part=title, count=len(shape.Solids)
            )
        entries.append(f"{index}. {title}: {describe(shape.Solids[solid - 1] if solid else shape)}")
    entry, agreed = QtWidgets.QInputDialog.getItem(
        FreeCADGui.getMainWindow(),
        "Defeature",
        translate("Defeature", "Which part? You can also click it in the 3D view first."),
        entries,
        editable=False,
    )
    return candidates[entries.index(entry)] if agreed else None
