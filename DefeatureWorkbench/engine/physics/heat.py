"""Steady heat conduction."""

from dataclasses import dataclass
from typing import Self

import skfem
from skfem.helpers import dot, grad

from ...model.physics import HEAT
from ...model.problem import Material
from ..arrays import Floats
from .law import Law, Shown, constant

_FILMS = [name for name, kind in HEAT.kinds.items() if kind.holds and not kind.prescribes]


@dataclass(frozen=True)
class Heat(Law):
    """Fourier's law for the temperature. Its flux k ∇u points against the flow of heat."""

    conductivity: float

    descriptor = HEAT
    is_scalar = True
    if_loose = f"No temperature is given anywhere. Prescribe one on a face, or add {' or '.join(_FILMS)}."
    if_unloaded = "No heat flows in the part. Add a heat flux, body heat or a second temperature."

    @classmethod
    def of(cls, material: Material, dimension: int, plane: str) -> Self:
        return cls(dimension, constant(material.conductivity, "thermal conductivity"))

    def form(self) -> skfem.BilinearForm:
        return skfem.BilinearForm(lambda u, v, _: self.conductivity * dot(grad(u), grad(v)))

    @property
    def coercivity(self) -> float:
        return self.conductivity

    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        return [
            Shown("temperature", "K", values[:, 0]),
            Shown("heat flux", "mW/mm^2", -self.flux(gradients)[:, 0]),
        ]
