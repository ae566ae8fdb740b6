"""Qt, as FreeCAD brings it, and our icons."""

from PySide import QtCore, QtGui, QtWidgets

from ..model.locations import RESOURCES

__all__ = ["ICONS", "QT_TRANSLATE_NOOP", "Qt", "QtCore", "QtGui", "QtWidgets", "icon_path", "translate"]

ICONS = RESOURCES / "icons"

Qt = QtCore.Qt
QT_TRANSLATE_NOOP = QtCore.QT_TRANSLATE_NOOP
translate = QtCore.QCoreApplication.translate


def icon_path(name: str) -> str:
    return str(ICONS / f"{name}.svg")
