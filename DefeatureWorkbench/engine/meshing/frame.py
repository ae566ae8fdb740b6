"""The coordinates that a solve works in: space itself, or the plane of a planar part."""

from dataclasses import dataclass

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.part import Point
from ..arrays import Floats
from ..geometry.shapes.moments import Moments


@dataclass(frozen=True, eq=False)
class Frame:
    """The origin and the axes, in space, of the d coordinates that meshes and solutions have."""

    origin: Floats
    axes: Floats  # (d, 3)

    @classmethod
    def of(cls, shape: TopoDS_Shape, dimension: int) -> "Frame":
        if dimension == 3:
            return cls(np.zeros(3), np.eye(3))
        found = Moments.of(shape, 2)
        axes = np.linalg.eigh(found.inertia)[1].T
        nearest = np.abs(axes[2]).argmax()
        if abs(axes[2, nearest]) > 1 - 1e-12:
            axes = np.eye(3)[[*np.delete(range(3), nearest), nearest]]
        return cls(axes[2] * (axes[2] @ found.centre), axes[:2])

    @property
    def dimension(self) -> int:
        return len(self.axes)

    def to_space(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes

    def point(self, coordinates: Floats) -> Point:
        x, y, z = self.to_space(coordinates).tolist()
        return x, y, z

    def from_space(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T


def completed(axes: Floats) -> Floats:
    """Three axes: a plane's two get its normal."""
    return axes if len(axes) == 3 else np.vstack([axes, np.cross(*axes)])
