"""What features add to the simplified part's modes, and the small eigenproblem that follows from it.

With the simplified modes v as coordinates, Λ their eigenvalues, and c and B what the features add to the
compliance and to the mass, the part's stiffness is Λ^½ (I + c)⁻¹ Λ^½ and its mass is I + B. All modes are
in one problem, so close ones mix, repeated ones split, and any may change places.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import linalg

from ....model.result import Shift
from ...analyses.modal import Modes
from ...arrays import Floats

STIFFEST = 0.02  # the least compliance, over the simplified part's. Sums of large terms may leave less


@dataclass(frozen=True, eq=False)
class OwnMode:
    """A motion of a feature or of what it sets free, of unit mass, beyond the simplified modes."""

    eigenvalue: float
    coupling: Floats  # its entries in the mass matrix, with the rigid modes first
    is_low: bool  # it may be among the modes that are asked for, or act on them strongly


@dataclass(frozen=True, eq=False)
class Influence:
    """Of one feature or of several."""

    compliance: Floats  # c, for the followed modes
    mass: Floats  # B, for the rigid modes and then for those
    doubt: Floats  # of each entry on the diagonal of c
    own_modes: tuple[OwnMode, ...] = ()

    @classmethod
    def none(cls, modes: Modes) -> Self:
        size, whole = modes.followed, modes.followed + len(modes.rigid)
        return cls(np.zeros((size, size)), np.zeros((whole, whole)), np.zeros(size))

    def __add__(self, other: Self) -> Self:
        return type(self)(
            self.compliance + other.compliance,
            self.mass + other.mass,
            self.doubt + other.doubt,
            self.own_modes + other.own_modes,
        )


@dataclass(frozen=True, eq=False)
class Prediction:
    """The modes that are asked for, with some features back."""

    shifts: Floats  # of their frequencies, as shares
    by_stiffness: Floats  # of those
    mixes: Floats  # (modes, followed): each one's shape, in the simplified modes

    @property
    def split(self) -> tuple[Shift, ...]:
        pairs = zip(self.shifts.tolist(), self.by_stiffness.tolist(), strict=True)
        return tuple(Shift(whole, stiffness, whole - stiffness) for whole, stiffness in pairs)


def predicted(influence: Influence, modes: Modes) -> Prediction:
    size, own = modes.followed, influence.own_modes
    eigenvalues = modes.eigenvalues[:size]
    levels, axes = linalg.eigh(np.eye(size) + influence.compliance)
    # With K⁻¹ = F Fᵀ, the eigenvalues of Fᵀ M F are 1 / ω².
    flexibility = axes * np.sqrt(np.maximum(levels, STIFFEST)) / np.sqrt(eigenvalues)[:, None]
    whole = linalg.block_diag(flexibility, *(each.eigenvalue**-0.5 for each in own))
    inverses, vectors = linalg.eigh(whole.T @ _mass(influence.mass, own, len(modes.rigid)) @ whole)
    inverses, vectors = inverses[::-1][: modes.count], vectors[:size, ::-1][:, : modes.count]
    mixes = (flexibility @ vectors).T
    energies = mixes**2 @ eigenvalues
    stiffening = np.divide((vectors**2).sum(axis=0), energies, out=np.ones_like(energies), where=energies > 0)
    return Prediction(
        shifts=(np.maximum(inverses, 1e-6 * inverses[0]) * eigenvalues[: modes.count]) ** -0.5 - 1,
        by_stiffness=np.sqrt(stiffening) - 1,
        mixes=mixes / np.sqrt(np.abs(inverses))[:, None],
    )


def _mass(added: Floats, own: Sequence[OwnMode], rigid: int) -> Floats:
    """Without the rigid modes: they move so that the momentum stays zero."""
    couplings = np.reshape([each.coupling for each in own], (len(own), len(added)))
    mass = np.block([[np.eye(len(added)) + added, couplings.T], [couplings, np.eye(len(own))]])
    carried = mass[:rigid, rigid:]
    return mass[rigid:, rigid:] - carried.T @ np.linalg.solve(mass[:rigid, :rigid], carried)
