"""Creeping flow of an incompressible fluid."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import skfem
from skfem.helpers import ddot, sym_grad

from ...model.physics import STOKES
from ...model.problem import Material
from ..arrays import Floats
from .law import Law, Shown, constant


@dataclass(frozen=True)
class Stokes(Law):
    """A Newtonian fluid without inertia, σ = 2με - pI, for the velocity."""

    viscosity: float

    descriptor = STOKES
    incompressible = True
    if_loose = "No wall holds the fluid. Give the walls a velocity of zero."
    if_unloaded = "Nothing drives the flow. Add an inlet velocity, a pressure difference or a body force."

    @classmethod
    def of(cls, material: Material, dimension: int, plane: str) -> Self:
        return cls(dimension, constant(material.viscosity, "viscosity"))

    def form(self) -> skfem.BilinearForm:
        return skfem.BilinearForm(lambda u, v, _: 2 * self.viscosity * ddot(sym_grad(u), sym_grad(v)))

    @property
    def coercivity(self) -> float:
        return self.viscosity

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        assert pressure is not None
        # The pressure comes first because the skin of a flow is mostly at rest.
        return [
            Shown("pressure", "MPa", pressure),
            Shown("velocity", "mm/s", values),
            Shown("speed", "mm/s", np.linalg.norm(values, axis=1)),
        ]
