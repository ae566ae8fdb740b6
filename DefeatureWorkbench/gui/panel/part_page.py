"""The panel's first page: what is studied, and what counts as a feature."""

from typing import Any

import FreeCAD

from ...document.parts.choosing import has_faces
from ...document.parts.references import global_shape, owner
from ..qt import QtWidgets, translate
from ..units import QuantityField
from ..view.display import View
from ..widgets import Dropdown, button, check_box, column, form, percent_field, row, set_quietly, text_label
from .driver import Driver
from .picking import FacePicker, Picking, SelectionLine
from .selection import stands_for_part

_FROM_FILE = "file"
_SHAPE_FILES = "(*.step *.stp *.iges *.igs *.brep *.brp *.FCStd)"


class PartPage(QtWidgets.QWidget):
    """The panel's page for the part, the features to add or leave, and the settings of the solve."""

    def __init__(self, driver: Driver, picking: Picking, next_page: QtWidgets.QWidget) -> None:
        super().__init__()
        self._driver = driver
        self.name = text_label(bold=True)
        self.size_limit = percent_field(
            translate("Defeature", "As a share of the part's volume. Anything larger is the part itself"), 100
        )
        self.size_limit.valueChanged.connect(lambda value: driver.call("configure", size_limit=value / 100))
        self.added = FacePicker(
            driver,
            "AddedFaces",
            translate("Defeature", "Select the faces of a feature that was not found, to add it"),
            lambda faces: driver.call("add_feature", faces),
            lambda: driver.call("clear_added_features"),
        )
        self.simplification = Dropdown(
            translate("Defeature", "With your own simplified shape, what it lacks or adds is a feature")
        )
        self.simplification.chosen.connect(self._set_simplification)
        self.ports = FacePicker(
            driver,
            "Ports",
            translate(
                "Defeature",
                "To study the flow through the part, select the faces on which its inlet and outlet open",
            ),
            lambda faces: driver.call("set_ports", list(dict.fromkeys(self.ports.faces + faces))),
            lambda: driver.call("set_ports", []),
        )
        self.plugs = FacePicker(
            driver,
            "Plugs",
            translate(
                "Defeature",
                "To close a drilling of the passage, select the face that it opens on, or its wall",
            ),
            lambda faces: driver.call("set_plugs", list(dict.fromkeys(self.plugs.faces + faces))),
            lambda: driver.call("set_plugs", []),
        )
        self.selection = SelectionLine(picking)
        self.mesh_size = QuantityField("mm", signed=False)
        self.mesh_size.widget.setToolTip(translate("Defeature", "The largest element size; 0 is automatic"))
        self.mesh_size.on_edited(self._set_mesh_size)
        self.criterion = Dropdown(
            translate("Defeature", "Sharp solves around each feature. The paper's is faster, but too high")
        )
        self.criterion.chosen.connect(self._set_criterion)
        self.bonded = check_box(
            translate("Defeature", "Bond the solids wherever they touch"),
            lambda is_on: driver.call("configure", bonded=is_on),
            translate(
                "Defeature", "Otherwise they are joined only where they share a face or are tied, as in FEM"
            ),
        )
        self.find = button(
            translate("Defeature", "Find features"),
            lambda: driver.solve("features"),
            translate("Defeature", "Show the features and the simplified part. It needs no loads"),
        )
        layout = column(
            self,
            self.name,
            text_label(
                translate(
                    "Defeature",
                    "Holes, rounds, lettering and other small features are found by themselves. "
                    "Most parts need none of the settings below.",
                )
            ),
            self.bonded,
            row(self.find, next_page),
            form(
                (translate("Defeature", "Largest feature"), self.size_limit),
                (translate("Defeature", "Extra features"), self.added),
                (translate("Defeature", "Simplified shape"), self.simplification),
                (translate("Defeature", "Fluid openings"), self.ports),
                (translate("Defeature", "Plugs"), self.plugs),
                (translate("Defeature", "Mesh size (0: auto)"), self.mesh_size.widget),
                (translate("Defeature", "Error figure"), self.criterion),
            ),
            self.selection,
        )
        layout.addStretch()

    @property
    def view(self) -> View:
        return "features" if stands_for_part(self._driver) else "part"

    def refresh(self) -> None:
        study = self._driver.object
        self.name.setText(study.Part.Label if study.Part else translate("Defeature", "The part is gone"))
        shape = global_shape(study.Part) if study.Part else None
        self.bonded.setVisible(shape is not None and not shape.isNull() and shape.countElement("Solid") > 1)
        self.bonded.setChecked(study.Bonded)
        set_quietly(self.size_limit, 100 * study.SizeLimit)
        if not self.mesh_size.widget.hasFocus():
            self.mesh_size.value = study.MeshSize.Value
        self.added.refresh()
        self.ports.refresh()
        self.plugs.refresh()
        self.plugs.setEnabled(bool(study.Ports or study.Plugs))
        self.selection.refresh()
        shapes = [
            (obj.Label, obj)
            for obj in study.Document.Objects
            if obj == study.Simplification or (obj != study.Part and owner(obj) == obj and has_faces(obj))
        ]
        automatic, from_file = translate("Defeature", "Automatic"), translate("Defeature", "From a file…")
        self.simplification.offer([(automatic, None), *shapes, (from_file, _FROM_FILE)], study.Simplification)
        criteria = [
            (translate("Defeature", "Sharp, with bounds"), "sharp"),
            (translate("Defeature", "The paper's estimator"), "paper"),
        ]
        self.criterion.offer(criteria, study.Criterion)

    def _set_criterion(self, name: str) -> None:
        """The paper's has no answers to judge by."""
        must_reset = name == "paper" and self._driver.object.JudgedBy != "energy"
        self._driver.call("configure", criterion=name, **{"by": "energy"} if must_reset else {})

    def _set_mesh_size(self) -> None:
        stored = self._driver.object.MeshSize
        # Leaving the field rounds what it shows, which is no wish for another mesh.
        if FreeCAD.Units.Quantity(self.mesh_size.value, stored.Unit).UserString != stored.UserString:
            self._driver.call("configure", mesh_size=self.mesh_size.value or None)

    def _set_simplification(self, source: Any) -> None:
        if source == _FROM_FILE:
            title, kinds = translate("Defeature", "Simplified shape"), translate("Defeature", "Shapes")
            source, _ = QtWidgets.QFileDialog.getOpenFileName(self, title, "", f"{kinds} {_SHAPE_FILES}")
        if source != "":
            self._driver.call("set_simplified", source)
        self.refresh()
