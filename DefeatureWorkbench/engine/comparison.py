"""One mesh for a shape with and without some features.

Two solutions on it share most of their mesh error, which cancels in their difference.
"""

from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Indices, Mask
from .conditions.loading import Loading
from .extension import extend
from .fem.topology import Complex
from .geometry.domain import Cells
from .lazy import lazy
from .meshing.frame import Frame
from .meshing.mesher import mesh_domain
from .meshing.sizing import Sizing
from .moved import Motion, MovedSystem
from .physics.base import Physics
from .system import Field, System


@dataclass(frozen=True, eq=False)
class Side:
    """Some of the cells."""

    system: System
    nodes: Indices  # their numbers in the whole mesh
    owners: frozenset[int]  # as in Cells


class Comparison:
    def __init__(self, cells: Complex, owners: Indices, physics: Physics) -> None:
        self._cells = cells
        self._owners = owners  # of each cell
        self._physics = physics

    @staticmethod
    def of(cells: Cells, frame: Frame, sizing: Sizing, physics: Physics) -> "Comparison":
        meshed = mesh_domain(cells.domain, frame, sizing)
        return Comparison(meshed, np.array(cells.owners)[meshed.solids], physics)

    @lazy
    def without(self) -> Side:
        return self.side(frozenset())

    def side(self, put_back: frozenset[int]) -> Side:
        is_back = np.isin(np.abs(self._owners), list(put_back))
        return self._of((self._owners == 0) | (is_back == (self._owners > 0)))

    @lazy
    def with_all(self) -> Side:
        return self._of(self._owners >= 0)

    def volume_of(self, feature: int) -> float:
        return float(self._volumes[np.abs(self._owners[self._owners != 0]) == feature].sum())

    def on_features(self, side: Side) -> Mask:
        """Which of the side's nodes are in or on the features' material."""
        return np.isin(side.nodes, self._cells.cells[self._owners != 0])

    def carried(self, values: Floats, source: Side, target: Side) -> Floats:
        """Nodal values on another side, with zero where the source has no node."""
        whole = np.zeros((len(self._cells.points), *values.shape[1:]), values.dtype)
        whole[source.nodes] = values
        return whole[target.nodes]

    def extended(self, field: Field, loading: Loading, target: Side) -> Field:
        """u_d: a field of the side without the features, continued into their positive material."""
        values = self.carried(field.values, self.without, target)
        pressure = None if field.pressure is None else self.carried(field.pressure, self.without, target)
        for addition in self._additions:
            if addition.owners <= target.owners:
                on_base = np.isin(addition.nodes, self._cells.cells[self._owners == 0])
                base, known = _shared(addition, self.without, on_base)
                level = None if field.pressure is None else field.pressure[known]
                extension = extend(addition.system, loading, base, field.values[known], level)
                own, there = _shared(addition, target, ~on_base)
                values[there] = extension.values[own]
                if pressure is not None and extension.pressure is not None:
                    pressure[there] = extension.pressure[own]
        return Field(target.system, values, pressure)

    @lazy
    def _additions(self) -> list[Side]:
        return [self._of(self._owners == owner) for owner in np.unique(self._owners) if owner > 0]

    @lazy
    def _volumes(self) -> Floats:
        return np.asarray(self._cells.mesh(self._owners != 0)[0].weights.sum(axis=1))

    def _of(self, chosen: Mask) -> Side:
        mesh, nodes = self._cells.mesh(chosen)
        return Side(System(mesh, self._physics), nodes, frozenset(np.unique(self._owners[chosen]).tolist()))


class MovedComparison(Comparison):
    """Around a copy of another one's only feature. `faces` has this one's face for each of the other's."""

    def __init__(
        self, other: Comparison, motion: Motion, faces: Indices, origins: Indices, feature: int
    ) -> None:
        cells = other._cells
        moved = replace(cells, points=motion(cells.points), faces=faces[cells.faces], origins=origins)
        super().__init__(moved, np.sign(other._owners) * feature, other._physics)
        self._other, self._turn = other, motion.turn

    @lazy
    def without(self) -> Side:
        return self._like(self._other.without, self._owners <= 0)

    @lazy
    def with_all(self) -> Side:
        return self._like(self._other.with_all, self._owners >= 0)

    def _like(self, theirs: Side, chosen: Mask) -> Side:
        own = self._of(chosen)
        return replace(own, system=MovedSystem(own.system.mesh, theirs.system, self._turn))


def _shared(side: Side, other: Side, among: Mask) -> tuple[Indices, Indices]:
    """The numbers that some of a side's nodes have in it, and in the other."""
    _, own, there = np.intersect1d(side.nodes[among], other.nodes, assume_unique=True, return_indices=True)
    return np.flatnonzero(among)[own], there
