"""Asks where to save what."""

from pathlib import Path
from typing import Any

from ..qt import QT_TRANSLATE_NOOP, QtWidgets, translate

FORMATS = {
    ".step": QT_TRANSLATE_NOOP("Defeature", "Simplified part, STEP"),
    ".html": QT_TRANSLATE_NOOP("Defeature", "Report, HTML"),
    ".csv": QT_TRANSLATE_NOOP("Defeature", "Table, CSV"),
    ".vtu": QT_TRANSLATE_NOOP("Defeature", "Solution, VTU"),
}


def ask_path(parent: QtWidgets.QWidget, study: Any, ending: str) -> str | None:
    """The name that it suggests is never that of the file which the part came from."""
    doc = study.Document
    folder = Path(doc.FileName).parent if doc.FileName else Path.home()
    stem = Path(doc.FileName).stem or doc.Name
    title = translate("Defeature", FORMATS[ending])
    dialog = QtWidgets.QFileDialog(parent, title, str(folder), f"{title} (*{ending})")
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    dialog.setDefaultSuffix(ending)
    dialog.selectFile(f"{stem}-{'simplified' if ending == '.step' else 'defeature'}{ending}")
    return dialog.selectedFiles()[0] if dialog.exec_() else None
