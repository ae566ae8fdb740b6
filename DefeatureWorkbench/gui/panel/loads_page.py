"""The panel's second page: the material, the supports and the loads, which are real FEM objects."""

import contextlib
import math
from pathlib import Path
from typing import Any

import FreeCADGui

from ...document.fem.members import members, own_type, type_of
from ...document.parts.references import referenced
from ...document.study.candidates import analyses_of
from ...document.study.inputs import read_study_problem
from ...model import quantity as q
from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.physics import PHYSICS
from ...model.problem import Problem
from ..qt import Qt, QtCore, QtWidgets, translate
from ..units import difference, quantity
from ..view.display import View
from ..widgets import NOTE, Banner, Dropdown, check_box, column, form, row, tooltip
from .condition_form import ConditionForm
from .cures import cure_for, without_flags
from .driver import Driver
from .judging import JudgingForm, has_strength
from .material_form import MaterialForm
from .mode_choice import ModeCount
from .offers import is_axis, is_point
from .picking import Picking, SelectionLine, face_summary
from .selection import select

_WITHOUT_DIALOG = (own_type(""), "ConstraintSelfWeight")
_PROPERTY_DOCKS = ("Model", "Property view")  # FreeCAD has one of them, by the user's layout


class LoadsPage(QtWidgets.QWidget):
    """The page for the analysis, the material, the supports and loads, and what to judge by."""

    editing = QtCore.Signal(object)  # an FEM object whose own dialog is wanted
    view: View = "part"

    def __init__(self, driver: Driver, picking: Picking) -> None:
        super().__init__()
        self._driver, self._picking = driver, picking
        self._listed: list[Any] = []
        self._places: dict[Any, list[str]] = {}  # of those, in an assembly's own names
        self.hint = Banner(NOTE)
        self.analysis = Dropdown(translate("Defeature", "The FEM analysis that holds the supports and loads"))
        self.analysis.chosen.connect(lambda analyses: driver.call("set_analyses", analyses))
        self.as_linear = check_box(
            translate("Defeature", "Judge by a linear stand-in"),
            lambda is_on: driver.call("configure", as_linear=is_on),
            translate(
                "Defeature",
                "Contact counts as bonded, a material as elastic, a transient as steady, and buckling by its "
                "static preload. Your analysis stays as it is",
            ),
        )
        self.materials = MaterialForm(driver, picking)
        self.material = self.materials.material
        self.selection = SelectionLine(picking, translate("Defeature", "Click in the 3D view; Ctrl adds."))
        self.conditions = ConditionForm(driver, picking, self.selection)
        self.list = QtWidgets.QTreeWidget(columnCount=3, headerHidden=True, rootIsDecorated=False)
        self.list.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Ignored)
        self.list.setMinimumHeight(4 * self.fontMetrics().height())
        self.list.itemDoubleClicked.connect(lambda: self._edit())
        self.list.itemSelectionChanged.connect(self._point_out)
        self.edit = QtWidgets.QToolButton(text=translate("Defeature", "Edit…"))
        self.edit.clicked.connect(lambda: self._edit())
        self.remove = QtWidgets.QToolButton(text=translate("Defeature", "Remove"))
        self.remove.clicked.connect(lambda: driver.call("remove_condition", self._current()))
        self.modes = ModeCount(driver)
        self.judging = JudgingForm(driver)
        spacer = QtWidgets.QWidget()
        layout = column(
            self,
            self.hint,
            form((translate("Defeature", "Analysis"), self.analysis)),
            self.as_linear,
            self.materials,
            self.conditions,
            self.list,
            row(spacer, self.edit, self.remove, stretch=spacer),
            self.modes,
            self.judging,
        )
        layout.setStretchFactor(self.list, 1)

    def refresh(self) -> None:
        study = self._driver.object
        problem = self._advise()
        self._offer_analyses()
        for widget in (self.materials, self.conditions):
            widget.setEnabled(not study.SetupFile)
            widget.refresh()
        self.as_linear.setChecked(study.AsLinear)
        self.as_linear.setVisible(study.AsLinear)  # the refusal offers to turn it on
        self._list_constraints(problem)
        self.selection.refresh()
        self.modes.refresh(problem)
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
            text = without_flags(str(error)) if study.Analyses or study.SetupFile else first
            if cure := cure_for(str(error)):
                self.hint.say(text, cure.text, lambda: self._driver.switch_on(cure.keyword))
            else:
                self.hint.say(text)
            return None
        lines = [translate("Defeature", "The loads are complete. Press Estimate.")]
        if problem.modes:
            held = translate("Defeature", "Press Estimate for the frequencies on these supports.")
            free = translate(
                "Defeature", "Press Estimate for the frequencies of the free part, or add supports."
            )
            lines = [held if problem.cases[0].conditions else free]
        if "safety_factor" in PHYSICS[problem.physics].answers and not has_strength(problem):
            one = translate("Defeature", "For a safety factor, choose a material with a yield strength.")
            each = translate("Defeature", "For a safety factor, each material needs a yield strength.")
            lines.append(each if len(problem.materials) > 1 else one)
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
        conditions = [each for case in (problem.cases if problem else ()) for each in case.conditions]
        sizes = {condition.label: _size(condition) for condition in conditions}
        analyses = self._driver.object.Analyses
        current = self._current()
        constraints = [each for analysis in analyses for each in members(analysis, "Constraint")]
        self._places = self._in_assembly(constraints, conditions)
        self._listed = [*constraints, *(each for each in self._places if each not in constraints)]
        with QtCore.QSignalBlocker(self.list):
            self.list.clear()
            for member in self._listed:
                names = self._places.get(member) or [element for _, element in _references(member)]
                item = QtWidgets.QTreeWidgetItem(
                    self.list, [member.Label, sizes.get(member.Label, ""), self._summary(names)]
                )
                item.setIcon(0, member.ViewObject.Icon)
                item.setToolTip(0, tooltip(member.Label))
                item.setTextAlignment(1, Qt.AlignRight | Qt.AlignVCenter)
                item.setSelected(member is current)
        for index in (0, 1):
            self.list.resizeColumnToContents(index)
        self._enable_buttons()

    def _in_assembly(self, constraints: list[Any], conditions: list[Condition]) -> dict[Any, list[str]]:
        """Where each constraint and each material is. Their own references may be to the assembly's parts."""
        if (self.materials.solids.solids.count or 0) < 2:
            return {}
        places = {
            member: [name for each in conditions if each.label == member.Label for name in each.on]
            for member in constraints
        }
        held = self.materials.held.items()
        return places | {holder: [f"Solid{number}" for number in solids] for holder, solids in held if solids}

    def _summary(self, names: list[str]) -> str:
        labels = self.materials.solids.solids.labels
        called = {f"Solid{number}": label for number, label in enumerate(labels, 1) if label}
        return called.get(names[0], names[0]) if len(names) == 1 else face_summary(names)

    def _current(self) -> Any:
        rows = [index.row() for index in self.list.selectedIndexes()]
        return self._listed[rows[0]] if rows else None

    def _edit(self) -> None:
        member = self._current()
        if not type_of(member).startswith(_WITHOUT_DIALOG):
            self.editing.emit(member)
            return
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(member)
        text = translate("Defeature", "The values of '{}' are in the property editor.")
        self._driver.informed.emit(text.format(member.Label), ())
        for dock in FreeCADGui.getMainWindow().findChildren(QtWidgets.QDockWidget):
            if dock.objectName() in _PROPERTY_DOCKS:
                dock.show()
                dock.raise_()

    def _enable_buttons(self) -> None:
        current = self._current()
        self.edit.setEnabled(current is not None)
        self.remove.setEnabled(current is not None and current not in self.materials.held)

    def _point_out(self) -> None:
        self._enable_buttons()
        FreeCADGui.Selection.clearSelection()
        with contextlib.suppress(ReferenceError), self._picking.ungated():  # it may have just been deleted
            if names := self._places.get(self._current()):
                select(self._driver, names)
            for obj, element in () if names else _references(self._current()):
                FreeCADGui.Selection.addSelection(obj, element)


def _references(constraint: Any) -> list[tuple[Any, str]]:
    return list(referenced(constraint)) if hasattr(constraint, "References") else []


def _size(condition: Condition) -> str:
    """Its first value that acts, or that vector's length. A support that holds at zero has none."""
    for name, entry in condition.entries().items():
        given = condition.given[name]
        numbers = [each for each in (given if entry.is_vector else [given]) if isinstance(each, float | int)]
        if not numbers or (
            not any(numbers) and (condition.prescribes and entry.is_vector or entry.if_left_out)
        ):
            continue
        if not (is_point(entry) or is_axis(entry)):
            text = difference if entry.dimension == q.TEMPERATURE_CHANGE else quantity
            return text(math.hypot(*numbers) if entry.is_vector else numbers[0], entry.dimension.unit, 4)
    return ""
