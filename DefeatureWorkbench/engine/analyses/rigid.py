"""Faces that move as one rigid body, on a mesh.

They are held like any support, and each free motion of theirs is solved for once, with all else at rest.
The solution takes as much of each as balances the forces on the faces.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..arrays import Floats, Indices
from ..conditions.terms import RigidFaces, Support
from ..fem.constraints import Constraints
from ..fem.mesh import Mesh
from ..fem.system import Solve

TOLERANCE = 1e-7  # of a motion's solve: the jump at the faces is far above a slender part's response


@dataclass(frozen=True, eq=False)
class RigidNodes:
    """The nodes of one rigid body."""

    term: RigidFaces
    nodes: Indices
    given: Floats  # (nodes, c): their prescribed motion
    motions: Floats  # (nodes, c, k), orthonormal: those that are free

    def share(self, values: Floats) -> Floats:
        """What the free motions can make of values (nodes, c, …) at its nodes."""
        return np.tensordot(self.motions, np.tensordot(self.motions, values, ((0, 1), (0, 1))), 1)

    def left_by(self, constraints: Constraints) -> Floats:
        """The free motions that move none of its nodes in a direction that is held."""
        own = constraints.at(self.nodes)
        rows = (self.motions if own.nodal_frames is None else own.nodal_frames @ self.motions)[own.fixed]
        sizes, mixes = np.linalg.eigh(rows.T @ rows)
        return self.motions @ mixes[:, sizes < 1e-12]


def rigid_nodes(mesh: Mesh, supports: Sequence[Support]) -> Iterator[RigidNodes]:
    for term in (each for each in supports if isinstance(each, RigidFaces)):
        if len(nodes := mesh.nodes_on(term.covers(mesh.facet_origins))):
            points = mesh.points[nodes]
            motions = np.zeros((*points.shape, len(term.free)))
            for index, motion in enumerate(term.free):
                motions[:, :, index] = motion.at(points)
            basis = linalg.qr(motions.reshape(points.size, -1), mode="economic")[0] if term.free else motions
            yield RigidNodes(term, nodes, term.datum.at(points), basis.reshape(motions.shape))


def with_free_motions(
    held: Solve, forces: Callable[[Floats], Floats], bodies: Sequence[RigidNodes], constraints: Constraints
) -> Solve:
    """A solve that lets the rigid bodies move, made from one that holds their nodes."""
    responses, no_load = [], np.zeros_like(constraints.values)
    for body in bodies:
        for motion in np.moveaxis(body.left_by(constraints), 2, 0):
            start = no_load.copy()
            start[body.nodes] = motion
            responses.append(held(no_load, start, TOLERANCE)[0])
    if not responses:
        return held
    shapes, resisting = np.array(responses), np.array([forces(each) for each in responses])
    stiffness = np.tensordot(shapes, resisting, ((1, 2), (1, 2)))

    def solve(load: Floats, start: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
        values = held(load, start, tolerance)[0]
        unbalanced = np.tensordot(shapes, load, 2) - np.tensordot(resisting, values, 2)
        return values + np.tensordot(np.linalg.solve(stiffness, unbalanced), shapes, 1), None

    return solve
