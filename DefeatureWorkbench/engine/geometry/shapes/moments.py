"""A shape's size, centre and inertia, which do not depend on how the kernel happens to store it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ...arrays import Floats
from .brep import properties

ALIKE = 1e-4  # relative


class Moments(NamedTuple):
    """The size of a shape, its centroid, and its inertia about that."""

    size: float
    centre: Floats
    inertia: Floats  # about the centre

    @classmethod
    def of(cls, shape: TopoDS_Shape, dimension: int) -> "Moments":
        found = properties(shape, dimension)
        tensor = found.MatrixOfInertia()
        inertia = np.array([[tensor.Value(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)])
        return cls(found.Mass(), np.array(found.CentreOfMass().Coord()), inertia)

    @property
    def invariants(self) -> Floats:
        """What no motion changes."""
        return np.append(self.size, np.linalg.eigvalsh(self.inertia))


def first_alike(invariants: Sequence[Floats]) -> list[int]:
    """For each row, the first one that has the same numbers."""
    rows = np.array(invariants)
    first = np.full(len(rows), -1)
    for number, row in enumerate(rows):
        if first[number] < 0:
            first[(first < 0) & np.isclose(rows, row, ALIKE, 0).all(axis=1)] = number
    return first.tolist()
