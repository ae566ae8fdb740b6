"""The lowest natural modes of one mesh: K v = ω² M v."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ...model.errors import InputError
from ...model.problem import Problem
from ..arrays import Floats
from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.system import System
from ..runtime.lazy import lazy
from ..solvers.definite import PRECONDITIONING
from ..solvers.eigen import Pencil, lowest_pairs
from .equations import Equations
from .solution import Solution
from .static import require_pads_met

NEAR = 1.12**2  # an eigenvalue, over the last one that is asked for: such a mode may overtake that one
MOST_NEAR, SPARE = 3, 1  # modes beyond those that are asked for: the most to follow, and more to iterate on
UNKNOWNS_PER_MODE = 40


@dataclass(frozen=True, eq=False)
class Modes:
    """Mode shapes (modes, nodes, c) of unit mass, the lowest first. Only the `followed` are exact."""

    equations: Equations
    eigenvalues: Floats
    shapes: Floats
    rigid: Floats  # the shapes that have no frequency
    count: int  # of those that are asked for

    @property
    def system(self) -> System:
        return self.equations.system

    @property
    def frequencies(self) -> Floats:
        """In Hz, of those that are asked for."""
        return hertz(self.eigenvalues[: self.count])

    @property
    def followed(self) -> int:
        """How many are asked for, or lie close above those."""
        return _followed(self.eigenvalues, self.count)

    @property
    def mass(self) -> sparse.csr_matrix:
        return self.system.mass(self.equations.loading.densities)

    @lazy
    def solutions(self) -> list[Solution]:
        """Each followed mode, as the static solution under its own inertia."""
        pairs = zip(self.eigenvalues.tolist(), self.shapes[: self.followed], strict=False)
        return [
            Solution(self.equations, Field(self.system, shape), value * (self.mass @ shape), eigenvalue=value)
            for value, shape in pairs
        ]

    def sampled(self, points: Floats) -> Floats:
        """All shapes at some points."""
        places = self.system.locator.places(points)
        return np.array([places.values(shape) for shape in self.shapes])


def hertz(eigenvalues: Floats) -> Floats:
    return np.sqrt(eigenvalues) / (2 * math.pi)


def modes_asked_for(problem: Problem, system: System, loading: Loading) -> int:
    """How many modes to find, not counting the rigid ones."""
    rigid = sum(len(piece.modes) for piece in Equations.of(system, loading).loose_pieces())
    if problem.counts_rigid and problem.modes <= rigid:
        raise InputError(
            f"The solver asks for {problem.modes} modes, but the part is free to move in {rigid} ways, which "
            f"come first and have no frequency. Ask for more than {rigid} there, or set Modes (--modes)."
        )
    return problem.modes - rigid * problem.counts_rigid


def solve_modal(
    system: System, loading: Loading, count: int, guess: Floats | None = None, is_strict: bool = False
) -> Modes:
    """The lowest `count` modes of a mesh. `guess` has shapes like them, at its nodes.

    A strict solve is for small differences between shapes, and allows for modes that the guess lacks.
    """
    require_pads_met(system, loading)
    equations, mass, shape = (
        Equations.of(system, loading),
        system.mass(loading.densities),
        system.zeros().shape,
    )
    size = count + MOST_NEAR + SPARE + count // 5
    if (~equations.constraints.fixed).sum() < UNKNOWNS_PER_MODE * size:
        finer = np.median(system.mesh.mean_edges) / 2
        raise InputError(
            f"The mesh has too few cells for {count} modes. Give a mesh size such as {finer:.2g} mm."
        )
    rigid = _rigid_shapes(equations, mass)

    def allowed(vector: Floats) -> Floats:
        return equations.start(vector.reshape(shape)).values.ravel()

    def inertia(vectors: Floats) -> Floats:
        return (mass @ vectors.reshape(len(system.mesh.points), -1)).reshape(vectors.shape)

    pencil = Pencil(
        stiffness=lambda vector: allowed(equations.forces(vector.reshape(shape))),
        mass=inertia,
        inverse=lambda load: equations.solve(load.reshape(shape), PRECONDITIONING).values.ravel(),
        rigid=rigid.reshape(len(rigid), system.unknowns).T,
    )
    given = np.array([allowed(each) for each in (() if guess is None else guess)])
    values, vectors = lowest_pairs(
        pencil,
        size,
        given.reshape(len(given), system.unknowns).T,
        lambda values: _followed(values, count),
        is_strict,
    )
    return Modes(equations, values, np.ascontiguousarray(vectors.T).reshape(size, *shape), rigid, count)


def _followed(eigenvalues: Floats, count: int) -> int:
    return min(int((eigenvalues <= NEAR * eigenvalues[count - 1]).sum()), count + MOST_NEAR)


def _rigid_shapes(equations: Equations, mass: sparse.csr_matrix) -> Floats:
    """The motions that the supports leave free, orthonormal in the mass."""
    points = equations.system.mesh.points
    pieces = [nodes[:, None, None] * modes.at(points) for nodes, modes in equations.loose_pieces()]
    if not pieces:
        return np.zeros((0, *points.shape))
    shapes = np.moveaxis(np.concatenate(pieces, axis=2), 2, 0)
    factor = linalg.cholesky(products(shapes, mass, shapes), lower=True)
    return np.tensordot(linalg.inv(factor), shapes, 1)


def products(one: Floats, mass: sparse.csr_matrix, other: Floats) -> Floats:
    """∫ ρ u · v for each pair, of two stacks of shapes."""
    return np.tensordot(one, np.array([mass @ each for each in other]), ((1, 2), (1, 2)))
