"""The lowest eigenpairs of K x = λ M x, by scipy's LOBPCG. A block method finds repeated ones too."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import lobpcg

from ...model.errors import ComputationError
from ..arrays import Floats
from ..runtime.executor import side_by_side
from .direct import Operator

STRICT, SETTLED, ROUGH = 2e-5, 3e-4, 2e-2  # r · K⁻¹ r over λ, which is about the eigenvalue's own error
STIRRED = 0.02  # the noise in a guess, from which a mode grows that the guess lacks
MOST_ROUNDS = 30  # of a few steps each


@dataclass(frozen=True)
class Pencil:
    """K and M on the vectors that the constraints allow. Those are columns here."""

    stiffness: Operator
    mass: Operator  # takes several at once
    inverse: Operator  # of K, roughly
    rigid: Floats  # the null space of K, orthonormal in M


def lowest_pairs(
    pencil: Pencil, size: int, guess: Floats, needed: Callable[[Floats], int], is_strict: bool
) -> tuple[Floats, Floats]:
    """So many eigenvalues, with vectors that are orthonormal in M. `guess` has as many, or none.

    `needed` tells from the eigenvalues how many must be exact. The next one is known roughly, which shows
    that none is skipped, and the rest only speed the iteration up.
    """
    inverse, stiffness = _by_columns(pencil.inverse), _by_columns(pencil.stiffness)
    vectors, steps = _normalised(pencil, guess), 1
    if is_strict or not guess.size:
        noise = _normalised(pencil, np.random.default_rng(0).standard_normal((len(guess), size)))
        smooth = _normalised(pencil, inverse(pencil.mass(noise)))
        vectors, steps = (vectors + STIRRED * smooth, 2) if guess.size else (smooth, 3)
    for _ in range(MOST_ROUNDS):
        vectors, steps = _iterated(pencil, _orthonormal(pencil, vectors), steps), 2
        forces, inertia = stiffness(vectors), pencil.mass(vectors)
        values, mixes = linalg.eigh(vectors.T @ forces, vectors.T @ inertia)
        vectors, residuals = vectors @ mixes, forces @ mixes - inertia @ mixes * values
        count = needed(values) if values[0] > 0 else size - 1
        corrections = inverse(residuals[:, : count + 1])
        errors = np.abs((residuals[:, : count + 1] * corrections).sum(axis=0)) / values[: count + 1]
        if values[0] > 0 and errors[:-1].max() < (STRICT if is_strict else SETTLED) and errors[-1] < ROUGH:
            return values, vectors
        vectors[:, : count + 1] -= corrections
    raise ComputationError(
        "The modes did not converge, so one may be missing. The part may be too thin for this mesh, or "
        "barely held. Try another mesh size, or another number of modes."
    )


def _iterated(pencil: Pencil, vectors: Floats, steps: int) -> Floats:
    """LOBPCG would stop on a norm that mixes units, so it is given a number of steps."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that it has not reached its tolerance
        return lobpcg(
            _by_columns(pencil.stiffness),
            vectors,
            B=pencil.mass,
            M=_by_columns(pencil.inverse),
            Y=pencil.rigid if pencil.rigid.size else None,
            tol=1e-100,
            maxiter=steps - 1,
            largest=False,
        )[1]


def _by_columns(operator: Operator) -> Operator:
    def apply(vectors: Floats) -> Floats:
        rows, half = np.ascontiguousarray(vectors.T), vectors.shape[1] // 2
        first, second = side_by_side(
            lambda: [*map(operator, rows[:half])], lambda: [*map(operator, rows[half:])]
        )
        return np.stack(first + second, axis=1)

    return apply


def _normalised(pencil: Pencil, vectors: Floats) -> Floats:
    """Each of unit mass, and with no rigid motion."""
    vectors = vectors - pencil.rigid @ (pencil.rigid.T @ pencil.mass(vectors))
    return vectors / np.sqrt((vectors * pencil.mass(vectors)).sum(axis=0))


def _orthonormal(pencil: Pencil, vectors: Floats) -> Floats:
    """In a slender part a solve turns all vectors so near to the first mode that LOBPCG cannot part them."""
    return _normalised(pencil, linalg.qr(_normalised(pencil, vectors), mode="economic")[0])
