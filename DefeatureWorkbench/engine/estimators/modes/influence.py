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
    is_added: bool  # it is that of positive material, and so counts as mass


@dataclass(frozen=True, eq=False)
class Influence:
    """Of one feature or of several."""

    compliance: Floats  # c, for the followed modes
    mass: Floats  # B, for the rigid modes and then for those
    doubt: Floats  # of each entry on the diagonal of c
    own_modes: tuple[OwnMode, ...] = ()
    may_lack_mode: bool = False  # among those that are asked for, or so close above that it acts on them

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
            self.may_lack_mode or other.may_lack_mode,
        )


@dataclass(frozen=True, eq=False)
class Prediction:
    """The modes that are asked for, with some features back."""

    shifts: Floats  # of their frequencies, as shares
    by_stiffness: Floats  # the same if the features had no mass
    mixes: Floats  # (modes, followed): each one's shape, in the simplified modes

    @property
    def split(self) -> tuple[Shift, ...]:
        pairs = zip(self.shifts.tolist(), self.by_stiffness.tolist(), strict=True)
        return tuple(Shift(whole, stiffness, whole - stiffness) for whole, stiffness in pairs)


def predicted(influence: Influence, modes: Modes) -> Prediction:
    shifts, mixes = _solved(influence.compliance, influence.mass, influence.own_modes, modes)
    freed = [each for each in influence.own_modes if not each.is_added]
    return Prediction(shifts, _solved(influence.compliance, 0 * influence.mass, freed, modes)[0], mixes)


def _solved(compliance: Floats, mass: Floats, own: Sequence[OwnMode], modes: Modes) -> tuple[Floats, Floats]:
    """The shifts and the mixes."""
    size, count, eigenvalues = modes.followed, modes.count, modes.eigenvalues
    levels, axes = linalg.eigh(np.eye(size) + compliance)
    # With K⁻¹ = F Fᵀ, the eigenvalues of Fᵀ M F are 1 / ω².
    flexibility = axes * np.sqrt(np.maximum(levels, STIFFEST)) / np.sqrt(eigenvalues[:size, None])
    whole = linalg.block_diag(flexibility, *(each.eigenvalue**-0.5 for each in own))
    inverses, vectors = linalg.eigh(whole.T @ _mass(mass, own, len(modes.rigid)) @ whole)
    inverses = np.maximum(inverses[::-1][:count], 1e-2 / eigenvalues[count - 1])
    mixes = (flexibility @ vectors[:size, ::-1][:, :count] / np.sqrt(inverses)).T
    return (inverses * eigenvalues[:count]) ** -0.5 - 1, mixes


def _mass(added: Floats, own: Sequence[OwnMode], rigid: int) -> Floats:
    """Without the rigid modes: they move so that the momentum stays zero."""
    couplings = np.reshape([each.coupling for each in own], (len(own), len(added)))
    mass = np.block([[np.eye(len(added)) + added, couplings.T], [couplings, np.eye(len(own))]])
    carried = mass[:rigid, rigid:]
    return mass[rigid:, rigid:] - carried.T @ np.linalg.solve(mass[:rigid, :rigid], carried)
