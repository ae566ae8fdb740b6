"""The lowest eigenpairs of K x = λ M x, by scipy's LOBPCG. A block method finds repeated ones too."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import lobpcg

from ...model.errors import ComputationError
from ..arrays import Floats
from .direct import Operator

SETTLED, SETTLED_GUARD = 2e-5, 2e-2  # r · K⁻¹ r over λ, which is about the eigenvalue's own error
STIRRED = 0.02  # the noise in a guess, from which a mode grows that the guess lacks
STEPS, MOST_ROUNDS = 2, 30  # of LOBPCG between two looks at the residuals; and of such looks


@dataclass(frozen=True)
class Pencil:
    """K and M on the vectors that the constraints allow. Those are columns here."""

    stiffness: Operator
    mass: Operator  # takes several at once
    inverse: Operator  # of K, roughly
    rigid: Floats  # the null space of K, orthonormal in M


def lowest_pairs(
    pencil: Pencil, size: int, guess: Floats, needed: Callable[[Floats], int]
) -> tuple[Floats, Floats]:
    """So many eigenvalues, with vectors that are orthonormal in M. `guess` has the first few, or none.

    `needed` tells from the eigenvalues how many must be exact. The next one is known roughly, which shows
    that none is skipped, and the rest only speed the iteration up.
    """
    inverse, stiffness = _by_columns(pencil.inverse), _by_columns(pencil.stiffness)
    noise = np.random.default_rng(0).standard_normal((len(guess), size))
    vectors = _normalised(pencil, inverse(pencil.mass(_normalised(pencil, noise))))
    known = min(guess.shape[1], size)
    vectors[:, :known] = _normalised(pencil, guess[:, :known]) + STIRRED * vectors[:, :known]
    for _ in range(MOST_ROUNDS):
        with warnings.catch_warnings():  # it stops on a norm that mixes units, so it is told when to
            warnings.simplefilter("ignore")
            _, vectors = lobpcg(
                stiffness,
                _orthonormal(pencil, vectors),
                pencil.mass,
                inverse,
                pencil.rigid if pencil.rigid.size else None,
                tol=1e-100,
                maxiter=STEPS - 1,
                largest=False,
            )
        forces, inertia = stiffness(vectors), pencil.mass(vectors)
        values, mixes = linalg.eigh(vectors.T @ forces, vectors.T @ inertia)
        vectors, residuals = vectors @ mixes, forces @ mixes - inertia @ mixes * values
        corrections = inverse(residuals)
        errors, count = np.abs((residuals * corrections).sum(axis=0) / values), needed(values)
        if values[0] > 0 and errors[:count].max() < SETTLED and errors[count] < SETTLED_GUARD:
            return values, vectors
        vectors -= corrections
    raise ComputationError(
        "The modes did not converge, so one may be missing. The part may be too thin for this mesh, or "
        "barely held. Try another mesh size, or another number of modes."
    )


def _by_columns(operator: Operator) -> Operator:
    return lambda vectors: np.stack([operator(np.ascontiguousarray(each)) for each in vectors.T], axis=1)


def _normalised(pencil: Pencil, vectors: Floats) -> Floats:
    """Each of unit mass, and with no rigid motion."""
    vectors = vectors - pencil.rigid @ (pencil.rigid.T @ pencil.mass(vectors))
    return vectors / np.sqrt((vectors * pencil.mass(vectors)).sum(axis=0))


def _orthonormal(pencil: Pencil, vectors: Floats) -> Floats:
    """In a slender part a solve turns all vectors towards the first mode, further than LOBPCG can part them."""
    return _normalised(pencil, linalg.qr(_normalised(pencil, vectors), mode="economic")[0])
