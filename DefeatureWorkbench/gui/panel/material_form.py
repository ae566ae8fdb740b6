"""The choice of the part's material, or of each solid's."""

import contextlib
import functools
from typing import Any

import FreeCADGui

from ...document.fem.constraints import boundary_in
from ...document.fem.materials import material_names
from ...document.fem.members import members
from ...document.parts.references import global_shape
from ...model.errors import InputError
from ..qt import QtWidgets, translate
from ..widgets import Dropdown, column, form
from .driver import Driver
from .picking import Picking
from .solid_choice import ALL, SolidChoice


class MaterialForm(QtWidgets.QWidget):
    """A material of FreeCAD's library, and in an assembly the solids that it is for."""

    def __init__(self, driver: Driver, picking: Picking) -> None:
        super().__init__()
        self._driver = driver
        self.solids = SolidChoice(driver, picking)
        self.solids.chosen.connect(lambda: self.refresh())
        self.material = Dropdown(translate("Defeature", "A material of FreeCAD's library"))
        self.material.chosen.connect(self._choose)
        self.held: dict[Any, tuple[int, ...]] = {}  # each material object's solids
        self._several = form((translate("Defeature", "Solids"), self.solids))
        column(self, self._several, form((translate("Defeature", "Material"), self.material)), margin=0)

    def refresh(self) -> None:
        study = self._driver.object
        found = [each for analysis in study.Analyses[:1] for each in members(analysis, "MaterialCommon")]
        general = next((each for each in found if not each.References), found[0] if len(found) == 1 else None)
        self.held = self._solids_by_holder(found, general)
        names = {solid: _name(holder) for holder, solids in self.held.items() for solid in solids}
        self._several.setVisible(self.solids.refresh(self._name_of_rest(general), names))
        name = general and _name(general) if self.solids.value == ALL else names.get(self.solids.value)
        own = [] if name in _library() else [(name or translate("Defeature", "Choose…"), None)]
        self.material.offer([*own, *((each, each) for each in _library())], name)

    def _name_of_rest(self, general: Any) -> str | None:
        """Of the solids that have no material of their own. None if there are none."""
        own = {solid for holder, solids in self.held.items() if holder != general for solid in solids}
        if not own:
            return translate("Defeature", "All")
        count = global_shape(self._driver.object.Part).countElement("Solid")
        return translate("Defeature", "All others") if len(own) < count else None

    def _solids_by_holder(self, found: list[Any], general: Any) -> dict[Any, tuple[int, ...]]:
        study, held = self._driver.object, {}
        with contextlib.suppress(InputError):  # the page's hint says what is wrong
            if found and study.Part:
                boundary = boundary_in(study.Analyses[0], study.Part)
                held = {each: boundary.solids(each) for each in found if each != general}
                taken = {solid for solids in held.values() for solid in solids}
                rest = tuple(solid for solid in boundary.all_solids if solid not in taken)
                held |= {general: rest} if general else {}
        return held

    def _choose(self, name: str | None) -> None:
        with self._driver.reporting():
            solids = self.solids.names()
            if name and self._driver.call("set_material", name, *[solids] * bool(solids)) and solids:
                FreeCADGui.Selection.clearSelection()
        self.refresh()


def _name(holder: Any) -> str:
    return str(holder.Material.get("Name") or holder.Label)


@functools.cache
def _library() -> list[str]:
    return [*material_names(), *material_names(fluid=True)]
