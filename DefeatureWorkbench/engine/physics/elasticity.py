"""Linear isotropic elasticity; on a planar part, plane stress or plane strain."""

import numpy as np

from ...model.problem import Problem
from ..arrays import Floats
from .base import Physics, Shown, strain


class Elasticity(Physics):
    prescribed = ("displacement",)
    natural = ("force", "traction", "pressure")
    energy_if_prescribed = "stiffness"
    energy_if_loaded = "deflection"
    if_loose = "The part is free to move or rotate. Fix a face, or add supports in the missing directions."
    if_unloaded = (
        "Nothing strains the part. Add a force, a pressure or its own weight away from the supports."
    )

    def __init__(self, problem: Problem, dimension: int) -> None:
        super().__init__(problem, dimension)
        young = self.constant("young", "Young's modulus")
        poisson = self.constant("poisson", "Poisson's ratio", above=-1, below=0.5)
        self.mu = young / (2 * (1 + poisson))
        self.lam = young * poisson / ((1 + poisson) * (1 - 2 * poisson))
        self.plane_stress = dimension == 2 and problem.plane == "stress"
        if self.plane_stress:
            self.lam = 2 * self.lam * self.mu / (self.lam + 2 * self.mu)
        self.components = dimension
        self.weight = min(self.mu, 1.5 * self.lam + self.mu)

    def flux(self, gradient: Floats) -> Floats:
        """σ = 2με + λ tr(ε) I"""
        return np.asarray(
            2 * self.mu * strain(gradient) + self.lam * _trace(gradient) * np.eye(self.dimension)
        )

    def equivalent_stress(self, gradient: Floats) -> Floats:
        """Von Mises'."""
        stress = self._stress_in_space(gradient)
        deviator = stress - _trace(stress) / 3 * np.eye(3)
        return np.asarray(np.sqrt(1.5 * (deviator**2).sum(axis=(1, 2))))

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        return [
            Shown("von Mises stress", "MPa", self.equivalent_stress(gradients)),
            Shown("displacement", "mm", values),
            Shown("stress", "MPa", self._stress_in_space(gradients)),
        ]

    def _stress_in_space(self, gradient: Floats) -> Floats:
        stress = np.zeros((len(gradient), 3, 3))
        if not self.plane_stress:
            stress += self.lam * _trace(gradient) * np.eye(3)
        stress[:, : self.dimension, : self.dimension] = self.flux(gradient)
        return stress


def _trace(tensors: Floats) -> Floats:
    return np.asarray(np.einsum("nii->n", tensors)[:, None, None])
