"""An oriented box, in the coordinates of the solve."""

from dataclasses import dataclass

import numpy as np
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCC.Core.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pln, gp_Pnt
from OCC.Core.TopoDS import TopoDS_Shape

from ..arrays import Floats, Mask
from ..geometry.domain import ClipBox
from ..geometry.shapes.brep import tight_bounds
from .frame import Frame, completed


@dataclass(frozen=True, eq=False)
class Box:
    """The points whose coordinates along the axes lie between `low` and `high`."""

    axes: Floats  # right-handed rows
    low: Floats
    high: Floats

    @classmethod
    def around(cls, points: Floats, axes: Floats) -> "Box":
        along = points @ axes.T
        return cls(axes, along.min(axis=0), along.max(axis=0))

    @classmethod
    def around_shape(cls, shape: TopoDS_Shape, axes: Floats, frame: Frame) -> "Box":
        in_space = completed(axes @ frame.axes)
        low, high = (tight_bounds(shape, in_space) - in_space @ frame.origin)[:, : frame.dimension]
        return cls(axes, low, high)

    @property
    def centre(self) -> Floats:
        return (self.low + self.high) / 2 @ self.axes

    @property
    def volume(self) -> float:
        return float(np.prod(self.high - self.low))

    def grown(self, margin: float) -> "Box":
        return Box(self.axes, self.low - margin, self.high + margin)

    def holds(self, points: Floats) -> Mask:
        along = points @ self.axes.T
        return ((along >= self.low) & (along <= self.high)).all(axis=1)

    def clip_box(self, frame: Frame) -> ClipBox:
        halves = (self.high - self.low) / 2
        if frame.dimension == 2:
            halves = np.append(halves, halves.max())
        return ClipBox(frame.to_space(self.centre), completed(self.axes @ frame.axes), halves)

    def shape(self, frame: Frame) -> TopoDS_Shape:
        """A solid, or a rectangle in a planar part."""
        first, _, third = (gp_Dir(*axis) for axis in self.clip_box(frame).axes.tolist())
        corner = gp_Ax2(gp_Pnt(*frame.to_space(self.low @ self.axes).tolist()), third, first)
        sizes = (self.high - self.low).tolist()
        if frame.dimension == 3:
            return BRepPrimAPI_MakeBox(corner, *sizes).Solid()
        return BRepBuilderAPI_MakeFace(gp_Pln(gp_Ax3(corner)), 0.0, sizes[0], 0.0, sizes[1]).Face()


def principal_axes(points: Floats) -> Floats:
    """The longest direction comes last."""
    return eigenvectors(np.cov(points.T))


def eigenvectors(tensor: Floats) -> Floats:
    """Rows, right-handed."""
    axes = np.linalg.eigh(tensor)[1].T
    axes[0] *= np.sign(np.linalg.det(axes))
    return axes
