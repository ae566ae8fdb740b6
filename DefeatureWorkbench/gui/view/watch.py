"""Tells the window what happens to studies, whoever causes it.

FreeCAD loads this at every start, so it imports neither the document layer nor those who listen.
"""

from typing import Any

import FreeCAD

from ..qt import QtCore

_QUIET = 150  # ms without a change, after which the studies are looked at


def studies_in(doc: Any) -> list[Any]:
    return [obj for obj in doc.Objects if _is_study(obj)]


def _is_study(obj: Any) -> bool:
    return obj.TypeId == "Part::FeaturePython" and hasattr(obj, "DefeatureFormat")


class Watcher(QtCore.QObject):
    """The observer of all documents, which turns their changes into signals about studies.

    FreeCAD calls the methods whose names start with `slot`.
    """

    changed = QtCore.Signal(object)  # a study whose document has changed, and is quiet again
    refreshed = QtCore.Signal()  # after `changed` for each such study
    deleted = QtCore.Signal(object)  # a study, just before it goes
    leaving = QtCore.Signal(object)  # a study that is being deleted, or whose document is closing
    edit_requested = QtCore.Signal(object)  # a study that the user has opened in the tree

    def __init__(self) -> None:
        super().__init__()
        self._changed: set[str] = set()  # names of documents
        self._timer = QtCore.QTimer(self, singleShot=True, interval=_QUIET)
        self._timer.timeout.connect(self.refresh)

    def refresh(self) -> None:
        """Acts on the changes so far, without waiting for more."""
        documents = FreeCAD.listDocuments()
        changed = [documents[name] for name in self._changed if name in documents]
        if any(doc.Restoring or doc.Recomputing for doc in changed):
            self._timer.start()
            return
        for study in [study for doc in changed for study in studies_in(doc)]:
            self.changed.emit(study)
        self._changed.clear()
        self._timer.stop()
        self.refreshed.emit()

    def slotChangedObject(self, obj: Any, _property: str) -> None:
        self.note(obj.Document)

    def slotCreatedObject(self, obj: Any) -> None:
        self.note(obj.Document)

    def slotDeletedObject(self, obj: Any) -> None:
        self.note(obj.Document)
        if _is_study(obj):
            self.deleted.emit(obj)
            self.leaving.emit(obj)

    def slotDeletedDocument(self, doc: Any) -> None:
        self.note(doc)
        for study in studies_in(doc):
            self.leaving.emit(study)

    def note(self, doc: Any) -> None:
        """Has the document's studies looked at soon."""
        if doc is not None:
            self._changed.add(doc.Name)
            self._timer.start()


watcher = Watcher()
