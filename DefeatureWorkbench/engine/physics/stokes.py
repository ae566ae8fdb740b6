"""Creeping flow of an incompressible fluid."""

import numpy as np

from ...model.problem import Problem
from ..arrays import Floats
from .base import Physics, Shown, strain


class Stokes(Physics):
    prescribed = ("velocity", "inflow")
    natural = ("traction", "pressure")
    incompressible = True
    energy_if_prescribed = "pressure drop"
    energy_if_loaded = "flow rate"
    if_loose = "No wall holds the fluid. Give the walls a velocity of zero."
    if_unloaded = "Nothing drives the flow. Add an inlet velocity, a pressure difference or a body force."

    def __init__(self, problem: Problem, dimension: int) -> None:
        super().__init__(problem, dimension)
        self.components = dimension
        self.weight = self.constant("viscosity", "viscosity")

    def flux(self, gradient: Floats) -> Floats:
        """σ = 2με"""
        return 2 * self.weight * strain(gradient)

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        assert pressure is not None
        # The pressure comes first because the skin of a flow is mostly at rest.
        return [
            Shown("pressure", "MPa", pressure),
            Shown("velocity", "mm/s", values),
            Shown("speed", "mm/s", np.linalg.norm(values, axis=1)),
        ]
