"""Where a condition acts: all that its kind's module needs to turn it into terms."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.conditions.base import Value, Vector
from ...model.errors import InputError
from ..geometry.origins import NEW
from ..meshing.frame import Frame
from .selection import FullBoundary
from .terms import Datum, Load, Support


@dataclass(frozen=True)
class Site:
    """The faces that one condition is on, with helpers that make data and terms for them."""

    label: str
    faces: frozenset[int]  # with NEW, if the condition is on the rest of the part
    boundary: FullBoundary
    frame: Frame
    thickness: float  # of a planar part; 1 for a solid

    def scalar(self, value: Value) -> Datum:
        return Datum(self.label, self.frame, (value,))

    def inward(self, length: Value) -> Datum:
        """A vector along the faces' inward normal."""
        return Datum(self.label, self.frame, (length,), along_normal=True)

    def vector(self, entries: Vector) -> Datum:
        return Datum.checked(self.label, self.frame, entries, 3)

    def spreading(self, total: Datum) -> Load:
        """The even load that adds up to a total over these faces of the full part."""
        faces = self.faces - {NEW}  # a face that the full part lacks would add to the total
        if not faces:
            raise InputError(f"{self.label} is on the rest of the part, and no face is left. Name its faces.")
        return Load(faces, replace(total, scale=1 / (self.boundary.area(faces) * self.thickness)))

    def holding(self, entries: Vector) -> Support:
        """The support that prescribes a vector, but for its entries that are None."""
        datum = self.vector(entries)
        given = np.array([entry is not None for entry in datum.entries])
        along = np.abs(self.frame.axes) > 1e-9
        held = (along & given).any(axis=1)
        if (held & (along & ~given).any(axis=1)).any():
            raise InputError(
                f"{self.label} leaves a direction free on a face that is tilted to the axes. "
                "Give all components, or lay the face in a coordinate plane."
            )
        return Support(self.faces, datum, tuple(held.tolist()))
