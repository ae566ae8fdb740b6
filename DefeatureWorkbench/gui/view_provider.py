"""The study in the tree. The names of this module and of its class are a file format."""

from typing import Any

import FreeCAD

from ..document.study.changes import changed_inputs
from ..document.study.handing import mark_hand_offs
from ..document.study_object import check_format, load_result, views_of
from ..model.errors import InputError
from ..model.result import Result
from ..report.modes import focused
from .qt import QtCore, icon_path, translate
from .view import display
from .view.overlay import overlay
from .view.solution import SolutionView
from .view.watch import watcher


class StudyViewProvider:
    """How a study looks in the tree and in the 3D view.

    It saves nothing: what it holds is worked out again from the document.
    """

    result: Result | None = None
    solution: SolutionView | None = None  # if the result has one
    outdated: tuple[str, ...] = ()  # the inputs that have changed since the result
    preview: frozenset[int] = frozenset()  # the features that the user is trying out in the part
    mode: int | None = None  # the one that the user looks at, in a frequency analysis
    old_hand_offs: frozenset[str] = frozenset()  # the names of the solids that are out of date
    restored = False  # from a file, which says what to show

    def attach(self, view: Any) -> None:
        self.view = view

    @property
    def coloured(self) -> Result:
        """The result as the colours and the table show it."""
        assert self.result is not None
        return focused(self.result, self.mode)

    def update(self, study: Any) -> None:
        before = self.result, self.outdated
        self.result = _readable_result(study)
        self.outdated = tuple(changed_inputs(study)) if self.result else ()
        if self.result is not before[0]:
            self.preview = frozenset()
            self.mode = self.mode if self.result and len(self.result.modes) >= (self.mode or 1) else None
            self.solution = (
                SolutionView(study, self.result, self.solution)
                if self.result and self.result.surface
                else None
            )
            if not self.restored:
                display.paint_solution(study)
        if self.result is not None:
            display.paint(study, self.coloured, self.preview)
        if bool(self.outdated) != bool(before[1]):
            study.ViewObject.signalChangeIcon()

        # The user's edit must not go on behind a picture of the old part.
        was_current = before[0] is not None and "part" not in before[1]
        is_current = self.result is not None and "part" not in self.outdated
        if is_current and not was_current and not self.restored:
            display.show(study, "features")
        elif was_current and not is_current and display.shown(study):
            display.show(study, "part")
        if self._covers_with_old_hand_off(study) and not self.restored:
            display.show(study, "features" if is_current else "part")
        self.restored = False
        overlay()

    def _covers_with_old_hand_off(self, study: Any) -> bool:
        """Marks those that are out of date. Tells whether one that has just become so is showing."""
        before = self.old_hand_offs
        old = mark_hand_offs(study, bool(self.outdated)) if self.result else []
        self.old_hand_offs = frozenset(solid.Name for solid in old)
        return any(display.covers_study(solid) for solid in old if solid.Name not in before)

    def getIcon(self) -> str:
        return icon_path("Defeature_OutOfDate" if self.outdated else "Defeature")

    def claimChildren(self) -> list[Any]:
        return views_of(self.view.Object)

    def doubleClicked(self, view: Any) -> bool:
        self._edit()
        return True

    def setupContextMenu(self, view: Any, menu: Any) -> bool:
        menu.addAction(translate("Defeature", "Edit study")).triggered.connect(lambda: self._edit())
        return True

    def dumps(self) -> dict[str, Any]:
        return {}

    def loads(self, state: dict[str, Any]) -> None:
        self.restored = True

    def _edit(self) -> None:
        study = self.view.Object
        # The tree must first close its transaction.
        QtCore.QTimer.singleShot(0, lambda: watcher.edit_requested.emit(study))


def provider_of(study: Any) -> StudyViewProvider:
    """A study that a script has made gets its provider here."""
    if not isinstance(study.ViewObject.Proxy, StudyViewProvider):
        provider = StudyViewProvider()
        provider.attach(study.ViewObject)
        study.ViewObject.Proxy = provider
        study.ViewObject.signalChangeIcon()
    return study.ViewObject.Proxy


def give_part_back(study: Any) -> None:
    """Shows the part that a deleted study stood in for."""
    provider = getattr(study.ViewObject, "Proxy", None)
    if not isinstance(provider, StudyViewProvider) or provider.result is None or study.Part is None:
        return
    provider.result = None  # if the deletion is undone, the features show again
    doc_name, part_name = study.Part.Document.Name, study.Part.Name

    def show_part() -> None:
        doc = FreeCAD.listDocuments().get(doc_name)
        if doc is not None and (part := doc.getObject(part_name)) is not None:
            part.Visibility = True

    QtCore.QTimer.singleShot(0, show_part)  # nothing may change in the midst of an undo


def _readable_result(study: Any) -> Result | None:
    """The panel tells what is wrong with one that is not."""
    try:
        check_format(study)
        return load_result(study)
    except InputError:
        return None
