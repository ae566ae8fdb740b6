"""Quadrature points in space."""

from dataclasses import dataclass
from typing import Self

from ..arrays import Floats, Indices, Mask


@dataclass(frozen=True, eq=False)
class Samples:
    """Points on a boundary, with their share of its area and the full part's face that they lie on."""

    points: Floats
    weights: Floats
    normals: Floats
    origins: Indices

    def __len__(self) -> int:
        return len(self.weights)

    def __getitem__(self, chosen: Mask | Indices) -> Self:
        return type(self)(
            self.points[chosen], self.weights[chosen], self.normals[chosen], self.origins[chosen]
        )

    @property
    def area(self) -> float:
        return float(self.weights.sum())

    def forces(self, density: Floats) -> Floats:
        """A density (n, c) lumped into the points."""
        return self.weights[:, None] * density
