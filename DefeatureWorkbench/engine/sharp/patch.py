"""A box of the true geometry around some features, meshed finely at them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask
from ..geometry.domain import RIM, Region
from ..meshing.frame import Frame
from ..meshing.sizing import Sizing
from ..outline import Outline, principal_axes
from ..study import Study
from ..system import System


@dataclass(frozen=True, eq=False)
class Box:
    """An oriented box in the coordinates of the solve."""

    axes: Floats
    low: Floats
    high: Floats

    @classmethod
    def around(cls, points: Floats, margin: float) -> "Box":
        """Along the part's axes, unless a turned box is much smaller: most faces are then cut squarely."""
        upright, turned = (
            cls(axes, (points @ axes.T).min(axis=0) - margin, (points @ axes.T).max(axis=0) + margin)
            for axes in (np.eye(points.shape[1]), principal_axes(points))
        )
        return turned if 1.5 * np.prod(turned.high - turned.low) < np.prod(upright.high - upright.low) else upright

    def holds(self, points: Floats) -> Mask:
        along = points @ self.axes.T
        return np.asarray(((along >= self.low) & (along <= self.high)).all(axis=1))

    def region(self, frame: Frame) -> Region:
        axes, halves = self.axes @ frame.axes, (self.high - self.low) / 2
        if frame.dimension == 2:
            axes, halves = np.vstack([axes, np.cross(*axes)]), np.append(halves, halves.max())
        return Region(frame.to_space((self.low + self.high) / 2 @ self.axes), axes, halves)


@dataclass(frozen=True, eq=False)
class Patch:
    outlines: Sequence[Outline]
    box: Box
    system: System

    @classmethod
    def cut(cls, study: Study, outlines: Sequence[Outline], present: frozenset[int], margin: float) -> "Patch":
        box = Box.around(np.concatenate([outline.points for outline in outlines]), margin)
        ids = frozenset(outline.id for outline in outlines)
        # A feature that was put back elsewhere leaves this patch as it was.
        near = frozenset(n for n in present if n in study.outlines and box.holds(study.outlines[n].points).any())
        sizing = Sizing(study.mesh_size, tuple(outline.refinement() for outline in outlines))
        region = box.region(study.frame)
        return cls(outlines, box, study.system((ids, near, margin), lambda: study.patch(present | ids, region), sizing))

    @cached_property
    def rim(self) -> Indices:
        return self.system.mesh.nodes_on(self.system.mesh.facet_origins == RIM)

    def nodes_at(self, wall_points: Floats) -> Indices:
        """The boundary nodes on a wall, which is known by its quadrature points."""
        mesh = self.system.mesh
        nodes = mesh.nodes_on(mesh.facet_origins != RIM)
        reach = 0.5 * max(outline.cell_size for outline in self.outlines)
        distances = cKDTree(wall_points).query(mesh.points[nodes], distance_upper_bound=reach)[0]
        return np.asarray(nodes[np.isfinite(distances)])
