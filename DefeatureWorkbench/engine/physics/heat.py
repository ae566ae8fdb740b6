"""Steady heat conduction."""

from ...model.problem import Problem
from ..arrays import Floats
from .base import Physics, Shown


class Heat(Physics):
    prescribed = ("temperature",)
    natural = ("flux", "convection")
    energy_if_prescribed = "heat flow"
    energy_if_loaded = "temperature rise"
    if_loose = "No temperature is given anywhere. Prescribe one on a face, or add convection."
    if_unloaded = "No heat flows in the part. Add a heat flux, body heat or a second temperature."

    def __init__(self, problem: Problem, dimension: int) -> None:
        super().__init__(problem, dimension)
        self.components = 1
        self.weight = self.constant("conductivity", "thermal conductivity")

    def flux(self, gradient: Floats) -> Floats:
        """k ∇u"""
        return self.weight * gradient

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        return [
            Shown("temperature", "K", values[:, 0]),
            Shown("heat flux", "mW/mm^2", -self.flux(gradients)[:, 0]),
        ]
