"""The choice of some solids of an assembly, for a material or a load."""

from collections.abc import Mapping

from ...document.parts.references import global_shape
from ...document.parts.solids import solids_of
from ...document.study.inputs import part_of
from ...model.solids import SolidNames
from ..qt import translate
from ..widgets import Dropdown
from .driver import Driver
from .picking import Picking
from .selection import solids_with

ALL, CLICKED = 0, -1  # beside the solids' own numbers


class SolidChoice(Dropdown):
    """All solids, one by its name, or those that the user has clicked."""

    def __init__(self, driver: Driver, picking: Picking) -> None:
        super().__init__(translate("Defeature", "Choose a solid by its name, or click solids in the 3D view"))
        self._driver, self._picking = driver, picking
        self.solids = SolidNames(0)
        self.offer([("", ALL)], ALL)

    def refresh(self, of_all: str | None, notes: Mapping[int, str] | None = None) -> bool:
        """`of_all` is the first entry, if any, and `notes` go with the solids.

        Tells whether there are several.
        """
        self.solids = solids_of(part) if (part := self._driver.object.Part) else SolidNames(0)
        count, notes = self.solids.count or 0, notes or {}
        named = [
            (": ".join(filter(None, (self.solids.described(number), notes.get(number)))), number)
            for number in range(1, count + 1)
        ]
        entries = [(translate("Defeature", "The clicked solids"), CLICKED), *named] * (count > 1)
        if of_all is None and entries:
            self.offer(entries, self.value or 1)
        else:
            self.offer([(of_all or "", ALL), *entries], self.value)
        return count > 1

    def names(self) -> list[str]:
        """The chosen solids' names, such as Solid2. Empty for all of them."""
        if self.value == CLICKED:
            return solids_with(global_shape(part_of(self._driver.object)), self._picking.picked())
        return [f"Solid{self.value}"] * (self.value != ALL)
