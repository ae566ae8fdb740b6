"""One mesh for a shape with and without some features."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..analyses.expansion import free_strain
from ..analyses.extension import extend
from ..arrays import Floats, Indices, Mask
from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.system import BYTES_PER_UNKNOWN, System
from ..fem.topology import Complex
from ..geometry.origins import RIM
from ..physics.medium import Medium
from ..runtime.lazy import lazy
from ..runtime.store import Store

Nodal = TypeVar("Nodal", Floats, Mask)


@dataclass(frozen=True, eq=False)
class Submesh:
    """Some cells of a mesh pair, with their operators."""

    system: System
    nodes: Indices  # the number that each of its nodes has in the whole mesh
    faces: Indices  # and the face that each of its facets lies in
    owners: frozenset[int]  # of its cells, as in Solids

    @lazy
    def rim(self) -> Indices:
        """The nodes along which it was cut out of the part."""
        mesh = self.system.mesh
        return mesh.nodes_on(mesh.facet_origins == RIM)


class MeshPair:
    """The cells of a shape and of some features' material, from which to pick the shape with or without them.

    Two solutions on it share most of their mesh error, which cancels in their difference.
    """

    def __init__(self, meshed: Complex, owners: Indices, medium: Medium, store: Store) -> None:
        self.meshed = meshed
        self.owners = owners  # of each cell, as in Solids
        self.medium = medium
        self.store = store.branch()

    @property
    def nbytes(self) -> int:
        """About what its two systems take, without their solvers."""
        return 2 * BYTES_PER_UNKNOWN * len(self.meshed.points) * self.medium.components

    @lazy
    def without(self) -> Submesh:
        """The shape with none of the features."""
        return self._submesh(self.owners <= 0)

    @lazy
    def with_all(self) -> Submesh:
        return self._submesh(self.owners >= 0)

    @lazy
    def cutouts(self) -> Submesh | None:
        """The features' negative material, if they have any."""
        return self._submesh(self.owners < 0) if (self.owners < 0).any() else None

    def lacking(self, absent: Collection[int]) -> Submesh:
        """The shape with all but these features."""
        is_absent = np.isin(np.abs(self.owners), list(absent))
        if not is_absent.any():
            return self.with_all
        if is_absent[self.owners != 0].all():
            return self.without
        return self._submesh((self.owners == 0) | (is_absent == (self.owners < 0)))

    def volume_of(self, feature: int) -> float:
        return float(self._volumes[np.abs(self.owners[self.owners != 0]) == feature].sum())

    def on_features(self, submesh: Submesh) -> Mask:
        """Which of a submesh's nodes are in or on the features' material."""
        return self._features[submesh.nodes] > 0

    def clear_of(self, features: Collection[int], submesh: Submesh) -> Mask:
        """Which of a submesh's cells do not touch these features' positive material."""
        touching = np.isin(submesh.nodes, self.meshed.cells[np.isin(self.owners, list(features))])
        return ~touching[submesh.system.mesh.corners].any(axis=1)

    def sums_by_feature(self, values: Floats, submesh: Submesh) -> dict[int, float]:
        """For each feature, the sum of a submesh's nodal values in and on its material."""
        features, own = self._features, self.owners != 0
        sums = np.bincount(features[submesh.nodes], values, features.max() + 1)
        return {number: float(sums[number]) for number in np.unique(np.abs(self.owners[own])).tolist()}

    def carried(self, values: Nodal, source: Submesh, target: Submesh) -> Nodal:
        """Nodal values on another submesh, with zero where the source has no node."""
        whole = np.zeros((len(self.meshed.points), *values.shape[1:]), values.dtype)
        whole[source.nodes] = values
        return whole[target.nodes]

    def extended(self, field: Field, loading: Loading, source: Submesh, target: Submesh) -> Field:
        """u_d: a field on the source, continued into the positive material that only the target has."""
        values = self.carried(field.values, source, target)
        pressure = None if field.pressure is None else self.carried(field.pressure, source, target)
        for addition in self._additions:
            if addition.owners <= target.owners - source.owners:
                on_base = np.isin(addition.nodes, self.meshed.cells[self.owners == 0])
                base, known = _shared(addition, source, on_base)
                level = None if field.pressure is None else field.pressure[known]
                extension = extend(
                    addition.system.in_medium(loading.medium), loading, base, field.values[known], level
                )
                own, there = _shared(addition, target, ~on_base)
                values[there] = extension.values[own]
                if pressure is not None and extension.pressure is not None:
                    pressure[there] = extension.pressure[own]
        system = target.system.in_medium(loading.medium)
        return Field(system, values, pressure, free_strain(system.mesh, loading))

    @lazy
    def _features(self) -> Indices:
        """For each node, a feature whose material it is in or on, or 0."""
        features, own = np.zeros(len(self.meshed.points), dtype=int), self.owners != 0
        features[self.meshed.cells[own]] = np.abs(self.owners[own])[:, None]
        return features

    @lazy
    def _additions(self) -> list[Submesh]:
        return [self._submesh(self.owners == owner) for owner in np.unique(self.owners) if owner > 0]

    @lazy
    def _volumes(self) -> Floats:
        """Of each cell of the features' material."""
        return self.meshed.mesh(self.owners != 0)[0].weights.sum(axis=1)

    def _submesh(self, chosen: Mask) -> Submesh:
        mesh, nodes, faces = self.meshed.mesh(chosen)
        owners = frozenset(np.unique(self.owners[chosen]).tolist())
        return Submesh(System(mesh, self.medium, self.store), nodes, faces, owners)


def _shared(submesh: Submesh, other: Submesh, among: Mask) -> tuple[Indices, Indices]:
    """The numbers that some of a submesh's nodes have in it, and in the other."""
    _, own, there = np.intersect1d(submesh.nodes[among], other.nodes, assume_unique=True, return_indices=True)
    return np.flatnonzero(among)[own], there
