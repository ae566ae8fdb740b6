"""Tells copies by their moments, which do not depend on how the kernel happens to store a shape."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats, Indices
from .brep import OF_DIMENSION, Numbering, boundary_pieces, explore, properties
from .domain import RIM, Cells, Region

ALIKE = 1e-4  # relative; the kernel integrates to a tenth of this


class Moments(NamedTuple):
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


class Match(NamedTuple):
    turn: Floats  # takes rows of coordinates along the first box's axes to those along the second's
    faces: Indices  # the second's face for each of the first's


class Likeness:
    """The faces of a patch, as lengths in the coordinates of its box."""

    def __init__(self, cells: Cells, region: Region, dimension: int) -> None:
        pieces = boundary_pieces(cells.domain.shape, dimension)
        sizes, centres, inertias = map(
            np.array, zip(*(Moments.of(p, dimension - 1) for p in pieces), strict=True)
        )
        axes = region.axes[:dimension]
        traces = np.einsum("nii->n", inertias)
        self._halves = region.half_sizes[:dimension]
        self._sizes = np.abs(sizes) ** (1 / (dimension - 1))
        self._centres = (centres - region.centre) @ axes.T
        self._spreads = axes @ inertias @ axes.T / np.sqrt(np.abs(traces * sizes) + 1e-300)[:, None, None]
        self._roles = _roles(cells, dimension)

    def match(self, other: "Likeness", tolerance: float) -> Match | None:
        """How a turn or mirroring of its box lays each of its faces on one of the other's, if any does."""
        if len(self._sizes) != len(other._sizes):
            return None
        alike = (self._roles[:, None] == other._roles) & (
            abs(self._sizes[:, None] - other._sizes) < tolerance
        )
        if not alike.any(axis=1).all():
            return None
        own, others = np.nonzero(alike)
        for turn in _turns(len(self._halves)):
            if np.abs(self._halves @ np.abs(turn) - other._halves).max() < tolerance:
                shifts = np.abs(self._centres[own] @ turn - other._centres[others]).max(axis=1)
                twists = np.abs(turn.T @ self._spreads[own] @ turn - other._spreads[others]).max(axis=(1, 2))
                same = np.maximum(shifts, twists) < tolerance
                if all(np.array_equal(np.sort(each[same]), range(len(alike))) for each in (own, others)):
                    return Match(turn, others[same])
        return None


def _roles(cells: Cells, dimension: int) -> Indices:
    """For each face, a bit for the rim, and one for each kind of material that it bounds."""
    pieces = Numbering(cells.domain.shape, OF_DIMENSION[dimension - 1])
    roles = (np.array(cells.domain.origins) == RIM).astype(int)
    for solid, owner in zip(
        Numbering(cells.domain.shape, OF_DIMENSION[dimension]), cells.owners, strict=True
    ):
        numbers = [pieces.number(piece) - 1 for piece in explore(solid, OF_DIMENSION[dimension - 1])]
        roles[numbers] |= 4 if owner > 0 else 8 if owner else 2
    return roles


def _turns(dimension: int) -> Iterator[Floats]:
    """All that take a cube to itself. The first does nothing."""
    for order, signs in product(permutations(range(dimension)), product((1, -1), repeat=dimension)):
        yield np.eye(dimension)[list(order)] * signs
