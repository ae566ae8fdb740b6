"""The choice of what the errors, the colours and the tolerance refer to."""

from ...model.answers import frequency_name
from ...model.physics import PHYSICS
from ...model.problem import Problem
from ..answer_words import title
from ..qt import QtWidgets, translate
from ..widgets import Dropdown, column, form
from .driver import Driver
from .picking import FacePicker

_AXES = {"X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}
_FACES = "faces"


def has_strength(problem: Problem) -> bool:
    """Whether the materials allow a safety factor."""
    return all(each.yield_strength for each in problem.materials)


class JudgingForm(QtWidgets.QWidget):
    """Offers the whole solution, each of the answers, and a mean over faces. The study has one at a time."""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self._wants_faces = False  # but none are picked yet
        self._problem: Problem | None = None
        self.by = Dropdown(translate("Defeature", "What the errors, the colours and the tolerance refer to"))
        self.by.chosen.connect(self._choose)
        self.goal = FacePicker(
            driver,
            "GoalFaces",
            translate("Defeature", "Select the faces whose mean displacement or temperature counts"),
            lambda faces: driver.call("set_goal", faces, self.direction.value),
            lambda: driver.call("set_goal", []),
        )
        self.direction = Dropdown(
            translate("Defeature", "The direction in which the displacement is measured")
        )
        self.direction.chosen.connect(lambda axis: driver.call("set_goal", self.goal.faces, axis))
        self._faces_row = form((translate("Defeature", "Faces"), self.goal))
        self._direction_row = form((translate("Defeature", "Measured along"), self.direction))
        choice = form((translate("Defeature", "Judge by"), self.by))
        column(self, choice, self._faces_row, self._direction_row, margin=0)

    def refresh(self, problem: Problem | None) -> None:
        study, self._problem = self._driver.object, problem
        names = list(PHYSICS[problem.physics].answers) if problem and study.Criterion == "sharp" else []
        is_modal = bool(problem and problem.modes)
        if problem and is_modal:
            result = self._driver.provider.result  # which knows how many of them are not rigid
            count = len(result.modes) if result and result.modes and problem.counts_rigid else problem.modes
            names = [frequency_name(mode + 1) for mode in range(count)]
        if problem and not has_strength(problem) and "safety_factor" in names:
            names.remove("safety_factor")
        if study.JudgedBy not in ("energy", *names):
            names.append(study.JudgedBy)
        by_faces = study.JudgedBy == "energy" and (self._wants_faces or bool(self.goal.faces))
        every, whole = translate("Defeature", "All frequencies"), translate("Defeature", "The whole solution")
        entries = [(every if is_modal else whole, "energy"), *((title(name), name) for name in names)]
        entries += [(translate("Defeature", "A mean over faces"), _FACES)] * (by_faces or not is_modal)
        self.by.offer(entries, _FACES if by_faces else study.JudgedBy)
        self.goal.refresh()
        stored = tuple(study.GoalDirection)
        other = [(str(stored), stored)] if any(stored) and stored not in _AXES.values() else []
        self.direction.offer([*_AXES.items(), *other], stored if any(stored) else _AXES["Z"])
        has_direction = problem is None or PHYSICS[problem.physics].is_vector
        self._faces_row.setVisible(by_faces or bool(self.goal.faces))
        self._direction_row.setVisible(bool(self.goal.faces) and has_direction)

    def _choose(self, name: str) -> None:
        self._wants_faces, by = name == _FACES, "energy" if name == _FACES else name
        if self.goal.faces and not self._wants_faces:
            self._driver.call("set_goal", [])
        if by != self._driver.object.JudgedBy:
            self._driver.call("configure", by=by)
        self.refresh(self._problem)
