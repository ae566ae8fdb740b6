"""Linear isotropic elasticity; on a planar part, plane stress or plane strain."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import skfem
from skfem.helpers import ddot, div, sym_grad

from ...model.physics import ELASTICITY
from ...model.problem import Material
from ..arrays import Floats
from .law import Law, Shown, constant


@dataclass(frozen=True)
class Elasticity(Law):
    """Hooke's law, σ = 2με + λ tr(ε) I, for the displacement."""

    mu: float
    lam: float
    plane_stress: bool

    descriptor = ELASTICITY
    has_stress = True
    if_loose = "The part is free to move or rotate. Fix a face, or add supports in the missing directions."
    if_unloaded = (
        "Nothing strains the part. Add a force, a pressure or its own weight away from the supports."
    )

    @classmethod
    def of(cls, material: Material, dimension: int, plane: str) -> Self:
        young = constant(material.young, "Young's modulus")
        poisson = constant(material.poisson, "Poisson's ratio", above=-1, below=0.5)
        mu = young / (2 * (1 + poisson))
        lam = young * poisson / ((1 + poisson) * (1 - 2 * poisson))
        plane_stress = dimension == 2 and plane == "stress"
        return cls(dimension, mu, 2 * lam * mu / (lam + 2 * mu) if plane_stress else lam, plane_stress)

    def form(self) -> skfem.BilinearForm:
        return skfem.BilinearForm(
            lambda u, v, _: 2 * self.mu * ddot(sym_grad(u), sym_grad(v)) + self.lam * div(u) * div(v)
        )

    @property
    def coercivity(self) -> float:
        return min(self.mu, 1.5 * self.lam + self.mu)

    def equivalent_stress(self, gradients: Floats) -> Floats:
        """Von Mises' stress."""
        stress = self._stress_in_space(gradients)
        deviator = stress - _trace(stress) / 3 * np.eye(3)
        return np.sqrt(1.5 * (deviator**2).sum(axis=(1, 2)))

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        return [
            Shown("von Mises stress", "MPa", self.equivalent_stress(gradients)),
            Shown("displacement", "mm", values),
            Shown("stress", "MPa", self._stress_in_space(gradients)),
        ]

    def _stress_in_space(self, gradients: Floats) -> Floats:
        stress = np.zeros((len(gradients), 3, 3))
        if not self.plane_stress:
            stress += self.lam * _trace(gradients) * np.eye(3)
        stress[:, : self.dimension, : self.dimension] = self.flux(gradients)
        return stress


def _trace(tensors: Floats) -> Floats:
    return np.einsum("nii->n", tensors)[:, None, None]
