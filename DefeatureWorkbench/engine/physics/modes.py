"""Rigid motions, or constants: what a support leaves free, and what balances a load."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from .base import Physics

NEGLIGIBLE = 1e-10  # an eigenvalue of the modes' Gram matrix, relative to the largest


@dataclass(frozen=True, eq=False)
class Modes:
    """A physics' modes about one place, scaled so that turning and shifting weigh alike there."""

    physics: Physics
    centre: Floats
    radius: float
    mix: Floats  # (all modes, these modes)

    @classmethod
    def around(cls, physics: Physics, points: Floats) -> "Modes":
        count = physics.modes(points[:1]).shape[2]
        return cls(physics, points.mean(axis=0), float(np.ptp(points, axis=0).max()), np.eye(count))

    def __len__(self) -> int:
        return int(self.mix.shape[1])

    def at(self, points: Floats) -> Floats:
        """(n, c, modes)"""
        return np.asarray(np.tensordot(self.physics.modes((points - self.centre) / self.radius), self.mix, 1))

    def free_of(self, points: Floats, fixed: Mask) -> "Modes":
        """Those that vanish in the fixed components (n, c)."""
        held = fixed.any(axis=1)
        rows = self.at(points[held])[fixed[held]]
        sizes, vectors = np.linalg.eigh(rows.T @ rows)
        free = vectors[:, sizes <= NEGLIGIBLE * sizes.max(initial=0)]
        return Modes(self.physics, self.centre, self.radius, self.mix @ free)

    def resultant(self, points: Floats, forces: Floats) -> Floats:
        """The total force and moment of point forces."""
        return np.asarray(np.tensordot(forces, self.at(points), 2))

    def fitted(self, points: Floats, values: Floats, known: Mask) -> Floats:
        """(n, c): the mode that comes closest to the values (n, c) where they are known."""
        modes = self.at(points)
        return np.asarray(modes @ np.linalg.lstsq(modes[known], values[known], rcond=1e-8)[0])

    def spread(self, points: Floats, weights: Floats, resultant: Floats) -> Floats:
        """The smoothest density (n, c) that has this resultant."""
        modes = self.at(points)
        gram = np.tensordot(weights[:, None, None] * modes, modes, ((0, 1), (0, 1)))
        return np.asarray(modes @ (np.linalg.pinv(gram, NEGLIGIBLE, hermitian=True) @ resultant))
