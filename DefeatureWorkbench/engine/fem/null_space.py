"""Rigid motions, or constants: what a support leaves free, and what balances a load."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Floats, Mask
from ..solvers.blocks import into_frames, out_of_frames
from .constraints import Constraints

NEGLIGIBLE = 1e-10  # an eigenvalue of the modes' Gram matrix, relative to the largest


@dataclass(frozen=True, eq=False)
class NullSpace:
    """Fields without energy, called modes. They are scaled so that turning and shifting weigh alike."""

    components: int
    centre: Floats
    radius: float
    mix: Floats  # (all modes, these modes)

    @classmethod
    def around(cls, points: Floats, components: int) -> Self:
        """All modes of a field with so many components, scaled for where these points are."""
        count = components * (components + 1) // 2
        return cls(components, points.mean(axis=0), float(np.ptp(points, axis=0).max()), np.eye(count))

    def __len__(self) -> int:
        return self.mix.shape[1]

    def at(self, points: Floats, frames: Floats | None = None) -> Floats:
        """(n, c, modes), along the points' own frames if they have any."""
        modes = np.tensordot(_all_modes((points - self.centre) / self.radius, self.components), self.mix, 1)
        return modes if frames is None else frames @ modes

    def free_of(self, points: Floats, fixed: Mask, frames: Floats | None = None) -> Self:
        """The modes that vanish in the fixed directions (n, c)."""
        held = fixed.any(axis=1)
        rows = self.at(points[held], None if frames is None else frames[held])[fixed[held]]
        return self.without([rows.T @ rows])

    def without(self, energies: Iterable[Floats]) -> Self:
        """The modes that cost nothing in any of these matrices (modes, modes), each at its own scale."""
        scaled = (each / np.trace(each) for each in energies if each.any())
        sizes, vectors = np.linalg.eigh(sum(scaled, np.zeros((len(self), len(self)))))
        return replace(self, mix=self.mix @ vectors[:, sizes <= NEGLIGIBLE * sizes.max(initial=0)])

    def resultant(self, points: Floats, forces: Floats) -> Floats:
        """The total force and moment of point forces."""
        return np.tensordot(forces, self.at(points), 2)

    def fitted(self, points: Floats, known: Constraints) -> Floats:
        """(n, c): the mode that comes closest to the prescribed values."""
        rows, values = self.at(points, known.nodal_frames), into_frames(known.values, known.nodal_frames)
        amounts = np.linalg.lstsq(rows[known.fixed], values[known.fixed], rcond=1e-8)[0]
        return out_of_frames(rows @ amounts, known.nodal_frames)

    def spread(self, points: Floats, weights: Floats, resultant: Floats, least: float = NEGLIGIBLE) -> Floats:
        """The smoothest density (n, c) that has this resultant, but for modes that weigh under `least`."""
        modes = self.at(points)
        gram = np.tensordot(weights[:, None, None] * modes, modes, ((0, 1), (0, 1)))
        return modes @ (np.linalg.pinv(gram, least, hermitian=True) @ resultant)


def _all_modes(points: Floats, c: int) -> Floats:
    """(n, c, modes): a shift along each axis, then a turn in each plane."""
    planes = [(i, j) for i in range(c) for j in range(i)]
    modes = np.zeros((len(points), c, c + len(planes)))
    modes[:, :, :c] = np.eye(c)
    for mode, (i, j) in enumerate(planes, start=c):
        modes[:, i, mode], modes[:, j, mode] = points[:, j], -points[:, i]
    return modes
