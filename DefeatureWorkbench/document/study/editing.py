"""Changes to a document that are one step of undo, and leave nothing behind if they fail."""

import contextlib
from collections.abc import Iterator
from typing import Any

import FreeCAD

from ..study_object import views_of


@contextlib.contextmanager
def editing(obj: Any, name: str) -> Iterator[None]:
    """One step of undo, which leaves nothing to recompute."""
    with staying_settled(obj.Document), transaction(obj.Document, name):
        yield
    for each in (obj, *views_of(obj)):
        each.purgeTouched()


@contextlib.contextmanager
def transaction(doc: Any, name: str) -> Iterator[None]:
    """One step of undo, unless the caller has opened a larger one."""
    if doc.HasPendingTransaction or FreeCAD.getActiveTransaction():
        yield
        return
    doc.openTransaction(name)
    try:
        yield
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise
    FreeCAD.closeActiveTransaction()  # the document's own method leaves one open that has changed nothing


@contextlib.contextmanager
def staying_settled(doc: Any) -> Iterator[None]:
    """FreeCAD would ask for a recompute of the constraints and containers near a study, to no purpose."""
    settled = {obj.Name for obj in doc.Objects if "Touched" not in obj.State}
    yield
    for obj in doc.Objects:
        if obj.Name in settled and "Touched" in obj.State:
            obj.purgeTouched()


@contextlib.contextmanager
def removed_on_failure(doc: Any) -> Iterator[None]:
    """Takes new objects out again. Aborting a transaction is not enough, since a script has no undo."""
    before = {obj.Name for obj in doc.Objects}
    try:
        yield
    except BaseException:
        for name in [obj.Name for obj in reversed(doc.Objects) if obj.Name not in before]:
            if doc.getObject(name) is not None:
                doc.removeObject(name)
        raise
