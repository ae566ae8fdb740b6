"""Preconditioned Krylov iterations. They stop on the preconditioned residual, an energy norm.

scipy's stop on norms that mix units, and cannot go on from where they were.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from .direct import Operator

Iterates = Iterator[tuple[Floats, float]]  # each iterate, with its relative residual


def conjugate_gradients(apply: Operator, precondition: Operator, load: Floats) -> Iterates:
    solution, residual = np.zeros_like(load), load.copy()
    direction = precondition(residual)
    size = first = residual @ direction
    while size > 0:
        image = apply(direction)
        step = size / (direction @ image)
        solution += step * direction
        residual -= step * image
        correction = precondition(residual)
        size, previous = residual @ correction, size
        direction = correction + (size / previous) * direction
        yield solution, math.sqrt(abs(size / first))


def minimal_residuals(apply: Operator, precondition: Operator, load: Floats) -> Iterates:
    """MINRES, for an indefinite matrix and a definite preconditioner."""
    solution = np.zeros_like(load)
    basis, old_basis = load, np.zeros_like(load)
    direction = old_direction = np.zeros_like(load)
    vector = precondition(basis)
    length = first = residual = math.sqrt(basis @ vector)
    old_length, cosine, old_cosine, sine, old_sine = 1.0, 1.0, 1.0, 0.0, 0.0
    while length > 0:
        # One step of Lanczos' recurrence.
        vector = vector / length
        image = apply(vector)
        diagonal = float(image @ vector)
        basis, old_basis = image - diagonal / length * basis - length / old_length * old_basis, basis
        next_vector = precondition(basis)
        length, old_length = math.sqrt(abs(basis @ next_vector)), length
        # One Givens rotation keeps its tridiagonal matrix triangular.
        leading = cosine * diagonal - old_cosine * sine * old_length
        above, far_above = sine * diagonal + old_cosine * cosine * old_length, old_sine * old_length
        pivot = math.hypot(leading, length)
        old_cosine, old_sine, cosine, sine = cosine, sine, leading / pivot, length / pivot
        direction, old_direction = (vector - above * direction - far_above * old_direction) / pivot, direction
        solution += cosine * residual * direction
        residual, vector = -sine * residual, next_vector
        yield solution, abs(residual) / first
