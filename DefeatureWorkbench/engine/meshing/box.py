"""An oriented box, in the coordinates of the solve."""

from dataclasses import dataclass

import numpy as np
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCC.Core.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pln, gp_Pnt
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats, Mask
from ..geometry.domain import Region
from .frame import Frame


@dataclass(frozen=True, eq=False)
class Box:
    axes: Floats  # right-handed rows
    low: Floats
    high: Floats

    @classmethod
    def around(cls, points: Floats, margin: float) -> "Box":
        """Along the part's axes, unless a turned box is much smaller: most faces are then cut squarely."""
        upright, turned = (
            cls(axes, (points @ axes.T).min(axis=0) - margin, (points @ axes.T).max(axis=0) + margin)
            for axes in (np.eye(points.shape[1]), principal_axes(points))
        )
        return (
            turned
            if 1.5 * np.prod(turned.high - turned.low) < np.prod(upright.high - upright.low)
            else upright
        )

    def holds(self, points: Floats) -> Mask:
        along = points @ self.axes.T
        return np.asarray(((along >= self.low) & (along <= self.high)).all(axis=1))

    def region(self, frame: Frame) -> Region:
        axes: Floats = self.axes @ frame.axes
        halves = (self.high - self.low) / 2
        if frame.dimension == 2:
            axes, halves = np.vstack([axes, np.cross(*axes)]), np.append(halves, halves.max())
        return Region(frame.to_space((self.low + self.high) / 2 @ self.axes), axes, halves)

    def shape(self, frame: Frame) -> TopoDS_Shape:
        """A solid, or a rectangle in a planar part."""
        first, _, third = (gp_Dir(*axis) for axis in self.region(frame).axes.tolist())
        corner = gp_Ax2(gp_Pnt(*frame.to_space(self.low @ self.axes).tolist()), third, first)
        sizes = (self.high - self.low).tolist()
        if frame.dimension == 3:
            return BRepPrimAPI_MakeBox(corner, *sizes).Solid()
        return BRepBuilderAPI_MakeFace(gp_Pln(gp_Ax3(corner)), 0.0, sizes[0], 0.0, sizes[1]).Face()


def principal_axes(points: Floats) -> Floats:
    """Rows, right-handed, the longest direction last."""
    axes = np.linalg.eigh(np.cov(points.T))[1].T
    axes[0] *= np.sign(np.linalg.det(axes))
    return axes
