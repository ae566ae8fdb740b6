"""The panel's second page: the material, the supports and the loads, which are real FEM objects."""

import contextlib
import functools
import math
from pathlib import Path
from typing import Any

import FreeCADGui

from ...document.fem.materials import material_names
from ...document.fem.members import members
from ...document.parts.references import referenced
from ...document.study.candidates import analyses_of
from ...document.study.inputs import read_study_problem
from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.physics import PHYSICS
from ...model.problem import Problem
from ..qt import Qt, QtCore, QtWidgets, translate
from ..units import quantity
from ..view.display import View
from ..widgets import NOTE, Banner, Dropdown, column, form, row, tooltip
from .condition_form import ConditionForm
from .driver import Driver
from .judging import JudgingForm
from .picking import Picking, SelectionLine, face_summary


class LoadsPage(QtWidgets.QWidget):
    """The page for the analysis, the material, the supports and loads, and what to judge by."""

    editing = QtCore.Signal(object)  # an FEM object whose own dialog is wanted
    view: View = "part"

    def __init__(self, driver: Driver, picking: Picking) -> None:
        super().__init__()
        self._driver = driver
        self._listed: list[Any] = []
        self.hint = Banner(NOTE)
        self.analysis = Dropdown(translate("Defeature", "The FEM analysis that holds the supports and loads"))
        self.analysis.chosen.connect(lambda analyses: driver.call("set_analyses", analyses))
        self.material = Dropdown(translate("Defeature", "A material of FreeCAD's library"))
        self.material.chosen.connect(lambda name: name and driver.call("set_material", name))
        self.selection = SelectionLine(
            picking, translate("Defeature", "Click faces in the 3D view; Ctrl adds.")
        )
        self.conditions = ConditionForm(driver, self.selection)
        self.list = QtWidgets.QTreeWidget(columnCount=3, headerHidden=True, rootIsDecorated=False)
        self.list.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Ignored)
        self.list.setMinimumHeight(4 * self.fontMetrics().height())
        self.list.itemDoubleClicked.connect(lambda: self.editing.emit(self._current()))
        self.list.itemSelectionChanged.connect(self._point_out)
        self.edit = QtWidgets.QToolButton(text=translate("Defeature", "Edit…"))
        self.edit.clicked.connect(lambda: self.editing.emit(self._current()))
        self.remove = QtWidgets.QToolButton(text=translate("Defeature", "Remove"))
        self.remove.clicked.connect(lambda: driver.call("remove_condition", self._current()))
        self.judging = JudgingForm(driver)
        spacer = QtWidgets.QWidget()
        layout = column(
            self,
            self.hint,
            form(
                (translate("Defeature", "Analysis"), self.analysis),
                (translate("Defeature", "Material"), self.material),
            ),
            self.conditions,
            self.list,
            row(spacer, self.edit, self.remove, stretch=spacer),
            self.judging,
        )
        layout.setStretchFactor(self.list, 1)

    def refresh(self) -> None:
        study = self._driver.object
        problem = self._advise()
        self._offer_analyses()
        for widget in (self.material, self.conditions):
            widget.setEnabled(not study.SetupFile)
        materials = [each for analysis in study.Analyses for each in members(analysis, "MaterialCommon")]
        name = materials[0].Material.get("Name") or materials[0].Label if materials else None
        own = [] if name in _library() else [(name or translate("Defeature", "Choose…"), None)]
        self.material.offer([*own, *((each, each) for each in _library())], name)
        self._list_constraints(problem)
        self.selection.refresh()
        self.judging.refresh(problem)

    def _advise(self) -> Problem | None:
        """Says what to do next."""
        study = self._driver.object
        try:
            problem = read_study_problem(study)
        except InputError as error:
            first = translate(
                "Defeature",
                "Choose a material. Then click faces in the 3D view, and add a support and a load to them.",
            )
            self.hint.say(str(error) if study.Analyses or study.SetupFile else first)
            return None
        lines = [translate("Defeature", "The loads are complete. Press Estimate.")]
        if "safety_factor" in PHYSICS[problem.physics].answers and not problem.material.yield_strength:
            lines.append(
                translate("Defeature", "For a safety factor, choose a material with a yield strength.")
            )
        self.hint.say(" ".join(lines))
        return problem

    def _offer_analyses(self) -> None:
        study = self._driver.object
        found = list(dict.fromkeys([*study.Analyses, *(analyses_of(study.Part) if study.Part else [])]))
        entries: list[tuple[str, list[Any]]] = [
            (Path(study.SetupFile).name or translate("Defeature", "A new one"), [])
        ]
        entries += [(each.Label, [each]) for each in found]
        if 1 < len(study.Analyses) < len(found):
            entries.append((", ".join(each.Label for each in study.Analyses), study.Analyses))
        if len(found) > 1:
            entries.append((translate("Defeature", "All, as load cases"), found))
        self.analysis.offer(entries, study.Analyses)

    def _list_constraints(self, problem: Problem | None) -> None:
        cases = problem.cases if problem else ()
        sizes = {condition.label: _size(condition) for case in cases for condition in case.conditions}
        analyses = self._driver.object.Analyses
        current = self._current()
        self._listed = [each for analysis in analyses for each in members(analysis, "Constraint")]
        with QtCore.QSignalBlocker(self.list):
            self.list.clear()
            for constraint in self._listed:
                faces = face_summary([element for _, element in _references(constraint)])
                item = QtWidgets.QTreeWidgetItem(
                    self.list, [constraint.Label, sizes.get(constraint.Label, ""), faces]
                )
                item.setIcon(0, constraint.ViewObject.Icon)
                item.setToolTip(0, tooltip(constraint.Label))
                item.setTextAlignment(1, Qt.AlignRight | Qt.AlignVCenter)
                item.setSelected(constraint is current)
        for index in (0, 1):
            self.list.resizeColumnToContents(index)
        self._enable_buttons()

    def _current(self) -> Any:
        rows = [index.row() for index in self.list.selectedIndexes()]
        return self._listed[rows[0]] if rows else None

    def _enable_buttons(self) -> None:
        for each in (self.edit, self.remove):
            each.setEnabled(self._current() is not None)

    def _point_out(self) -> None:
        self._enable_buttons()
        FreeCADGui.Selection.clearSelection()
        with contextlib.suppress(ReferenceError):  # it was deleted a moment ago
            for obj, element in _references(self._current()):
                FreeCADGui.Selection.addSelection(obj, element)


@functools.cache
def _library() -> list[str]:
    return [*material_names(), *material_names(fluid=True)]


def _references(constraint: Any) -> list[tuple[Any, str]]:
    return list(referenced(constraint)) if hasattr(constraint, "References") else []


def _size(condition: Condition) -> str:
    """Its first value, or that vector's length. One that needs no values, as a fixed support, has none."""
    entry = next(iter(condition.entries().values()), None)
    numbers = [
        value for value in condition.value[: entry.size if entry else 0] if isinstance(value, float | int)
    ]
    if entry is None or not numbers or (condition.shorthand and not any(numbers)):
        return ""
    return quantity(math.hypot(*numbers) if entry.is_vector else numbers[0], entry.dimension.unit, 4)
