"""Keeps what the window shows of each study true to its document, whoever changes that."""

from typing import Any

import FreeCAD

from ..qt import QtCore

_QUIET = 150  # ms without a change, after which the studies are looked at


def studies_in(doc: Any) -> list[Any]:
    return [obj for obj in doc.Objects if _is_study(obj)]


def _is_study(obj: Any) -> bool:
    """Loads none of the document layer for a file that has no study."""
    return obj.TypeId == "Part::FeaturePython" and hasattr(obj, "DefeatureFormat")


class Watcher(QtCore.QObject):
    """FreeCAD calls the methods whose names start with `slot`."""

    refreshed = QtCore.Signal()
    leaving = QtCore.Signal(object)  # a study that is being deleted, or whose document is closing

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
            from ..view_provider import provider_of

            provider_of(study).update(study)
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
            from ..view_provider import give_part_back

            give_part_back(obj)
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
