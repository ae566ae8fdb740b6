"""The pieces of a mesh that can move without strain, and how they are solved all the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays import Floats, Mask
from ..fem.constraints import Constraints
from ..fem.mesh import Mesh
from ..fem.null_space import NullSpace
from ..fem.robin import Robin
from ..fem.system import Solve, System
from .rigid import RigidNodes


class LoosePiece(NamedTuple):
    """A connected piece of a mesh that is not held, or not in every way."""

    nodes: Mask
    modes: NullSpace  # in which it can move


def loose_pieces_of(
    system: System, constraints: Constraints, robin: Robin, bodies: Sequence[RigidNodes]
) -> Iterator[LoosePiece]:
    mesh, islands = system.mesh, system.islands.copy()
    for body in (each for each in bodies if each.term.free):  # it joins what it lies on
        islands[np.isin(islands, islands[body.nodes])] = islands[body.nodes[0]]
    for island in np.unique(islands):
        nodes = islands == island
        modes = NullSpace.around(mesh.points[nodes], system.medium.components)
        if len(left := modes.without(_energies(modes, nodes, mesh, constraints, robin, bodies))):
            yield LoosePiece(nodes, left)


def grounded(constraints: Constraints, mesh: Mesh, pieces: Sequence[LoosePiece]) -> Constraints:
    """With just enough more held to stop these pieces. A balanced load does not feel it."""
    fixed = constraints.fixed.copy()
    for nodes, modes in pieces:
        corners = np.flatnonzero(nodes[: mesh.corner_count])
        # Rounding must not decide between equally good corners, or copies could not share a solver.
        favour = np.linspace(1.001, 1, len(corners))[:, None, None]
        motions = favour * modes.at(mesh.points[corners], constraints.at(corners).nodal_frames)
        best = linalg.qr(motions.reshape(-1, len(modes)).T, mode="r", pivoting=True)[1][: len(modes)]
        corner, direction = np.divmod(best, fixed.shape[1])
        fixed[corners[corner], direction] = True
    return replace(constraints, fixed=fixed)


def afloat(on_ground: Solve, mesh: Mesh, pieces: Sequence[LoosePiece]) -> Solve:
    """A solve for loose pieces, made from one that grounds them. Inertia takes up the load's resultant."""
    shares = (mesh.weights.sum(axis=1) / mesh.cells.shape[1]).repeat(mesh.cells.shape[1])
    volumes = np.bincount(mesh.cells.ravel(), shares).astype(float)

    def solve(load: Floats, start: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
        load = load.copy()
        for nodes, modes in pieces:
            points, own = mesh.points[nodes], volumes[nodes]
            load[nodes] -= own[:, None] * modes.spread(points, own, modes.resultant(points, load[nodes]))
        values = on_ground(load, start, tolerance)[0]
        for nodes, modes in pieces:
            points, own = mesh.points[nodes], volumes[nodes]
            drift = modes.resultant(points, own[:, None] * (values - start)[nodes])
            values[nodes] -= modes.spread(points, own, drift)
        return values, None

    return solve


def _energies(
    modes: NullSpace,
    nodes: Mask,
    mesh: Mesh,
    constraints: Constraints,
    robin: Robin,
    bodies: Sequence[RigidNodes],
) -> Iterator[Floats]:
    """What the modes of one piece cost against each thing that may hold it."""
    held = nodes & constraints.fixed.any(axis=1)
    rows = modes.at(mesh.points[held], constraints.at(held).nodal_frames)[constraints.fixed[held]]
    yield rows.T @ rows
    if robin:
        shapes = nodes[:, None, None] * modes.at(mesh.points)
        yield np.array(
            [np.tensordot(robin.forces(mesh, each), shapes, 2) for each in np.moveaxis(shapes, 2, 0)]
        )
    for body in (each for each in bodies if each.term.is_support):
        shapes = nodes[body.nodes, None, None] * modes.at(mesh.points[body.nodes])
        forbidden = shapes - body.share(shapes)
        yield np.tensordot(forbidden, forbidden, ((0, 1), (0, 1)))
