"""Ties the table's selection to the 3D view's, both ways."""

import FreeCADGui

from ..qt import QtCore
from ..view import display
from .driver import Driver
from .feature_table import FeatureTable
from .selection import selected_elements


class TableLink(QtCore.QObject):
    """The link that keeps the same features selected in the table and in the 3D view.

    FreeCAD calls the four methods whose names end in `Selection`.
    """

    def __init__(self, driver: Driver, table: FeatureTable) -> None:
        super().__init__()
        self._driver, self._table = driver, table
        self._timer = QtCore.QTimer(self, singleShot=True, interval=0)  # one update for many faces
        self._timer.timeout.connect(self._follow_view)
        table.itemSelectionChanged.connect(self._follow_table)

    def open(self) -> None:
        FreeCADGui.Selection.addObserver(self)

    def close(self) -> None:
        FreeCADGui.Selection.removeObserver(self)
        self._timer.stop()

    def addSelection(self, *_what: object) -> None:
        self._timer.start()

    removeSelection = setSelection = clearSelection = addSelection

    def _follow_table(self) -> None:
        study = self._driver.object
        faces = [face for feature in self._table.selected_features() for face in feature.faces]
        FreeCADGui.Selection.clearSelection()
        if faces and study.FeatureView is not None:
            display.show(study, "features")
            FreeCADGui.Selection.addSelection(study.FeatureView, faces)
        self._timer.stop()

    def _follow_view(self) -> None:
        if (result := self._driver.provider.result) is not None:
            faces = set(selected_elements(self._driver.object.FeatureView))
            self._table.select(
                {feature.id for feature in result.features if faces.intersection(feature.faces)}
            )
