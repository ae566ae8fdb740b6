"""Which study a command means, and which part a new one is of."""

from typing import Any

import FreeCAD
import FreeCADGui

from ..document.parts.choosing import describe, finished_parts, has_faces
from ..document.parts.references import global_shape, owner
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
    parts = _selected_parts()
    chosen = [study for study in studies if any(obj in selected for obj in (study, *views_of(study)))]
    return next(iter(chosen or [study for study in studies if not parts or study.Part in parts]), None)


def new_study() -> Any:
    """Of the selected part, or the only one; else it asks. None if the user will not say."""
    parts = _selected_parts() or finished_parts(FreeCAD.ActiveDocument)
    if not parts:
        raise InputError(
            translate("Defeature", "There is no solid and no face. Model or import a part first.")
        )
    candidates = [candidate for part in parts for candidate in _solids(part)]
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


def _solids(part: Any) -> list[tuple[Any, int | None]]:
    """Each solid of a part that has several, or just those that the user has clicked."""
    solids = global_shape(part).Solids
    if len(solids) <= 1:
        return [(part, None)]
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
        entries.append(f"{index}. {part.Label}: {describe(shape.Solids[solid - 1] if solid else shape)}")
    entry, agreed = QtWidgets.QInputDialog.getItem(
        FreeCADGui.getMainWindow(),
        "Defeature",
        translate("Defeature", "Which part? You can also click it in the 3D view first."),
        entries,
        editable=False,
    )
    return candidates[entries.index(entry)] if agreed else None
