"""Prescribed values at the nodes of a mesh."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..solvers.blocks import into_frames, out_of_frames


@dataclass(frozen=True, eq=False)
class Constraints:
    """Which directions are held at each node, and at what.

    A node's directions are the rows of its frame. Without `nodal_frames` they are the mesh's axes.
    All nodal vectors, `values` too, are along the mesh's axes.
    """

    fixed: Mask  # (nodes, c), for each direction
    values: Floats  # (nodes, c); only what lies in the held directions counts
    nodal_frames: Floats | None = None  # (nodes, c, c), orthonormal

    def where(self, held: Floats, free: Floats) -> Floats:
        """Nodal vectors that are like the first in the held directions, and like the second in the others."""
        chosen = np.where(
            self.fixed, into_frames(held, self.nodal_frames), into_frames(free, self.nodal_frames)
        )
        return out_of_frames(chosen, self.nodal_frames)

    def imposed(self, values: Floats) -> Floats:
        """These nodal vectors, with the prescribed values in the held directions."""
        return self.where(self.values, values)

    def held(self, values: Floats) -> Floats:
        """The share of nodal vectors that lies in the held directions."""
        return self.where(values, np.zeros_like(values))

    def free(self, values: Floats) -> Floats:
        """The share of nodal vectors that lies in the free directions."""
        return self.where(np.zeros_like(values), values)

    def clamped(self, nodes: Indices) -> Self:
        """With all directions held at these nodes too."""
        fixed = self.fixed.copy()
        fixed[nodes] = True
        return replace(self, fixed=fixed)

    def at(self, nodes: Mask | Indices) -> Self:
        """Those of some nodes alone."""
        return type(self)(
            self.fixed[nodes],
            self.values[nodes],
            None if self.nodal_frames is None else self.nodal_frames[nodes],
        )

    def turned(self, turn: Floats) -> Self:
        """The same on a copy of the mesh that is turned or mirrored, so that a row v becomes v @ turn."""
        values, shares = self.values @ turn, self.fixed @ turn**2
        if self.nodal_frames is None and (np.abs(shares - shares.round()) <= 1e-12).all():
            return type(self)(shares > 0.5, values)  # no held direction is slanted there
        frames = (
            np.broadcast_to(turn, (len(values), *turn.shape))
            if self.nodal_frames is None
            else self.nodal_frames @ turn
        )
        return type(self)(self.fixed, values, frames)
