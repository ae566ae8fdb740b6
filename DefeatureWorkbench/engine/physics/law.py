"""The law of one region: all that the solver and the estimators know of a physics."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

import numpy as np
import skfem

from ...model.errors import InputError
from ...model.physics import Physics
from ...model.problem import Material
from ..arrays import Floats
from ..runtime.lazy import lazy


class Shown(NamedTuple):
    """A nodal field for the user."""

    name: str
    unit: str
    values: Floats


@dataclass(frozen=True)
class Law(ABC):
    """-div flux(∇u) = f in one material, stated by its energy form a(u, v) = ∫ flux(∇u) : ∇v.

    The fields are the material's constants, so equal laws may share their matrices.
    """

    dimension: int

    descriptor: ClassVar[Physics]  # its name and its words
    is_scalar: ClassVar[bool] = False  # or else the solution has a component for each axis
    incompressible: ClassVar[bool] = False  # adds a pressure: div u = 0, and -pI joins the flux
    has_stress: ClassVar[bool] = False  # an `equivalent_stress`
    if_loose: ClassVar[str]  # the cause and cure of a solution that is not unique
    if_unloaded: ClassVar[str]

    @classmethod
    @abstractmethod
    def of(cls, material: Material, dimension: int, plane: str) -> Self:
        """The law of a material, whose constants it checks. `plane` is as in Problem."""

    @abstractmethod
    def form(self) -> skfem.BilinearForm:
        """a(u, v). It must be symmetric, with constant coefficients and gradients alone."""

    @property
    @abstractmethod
    def coercivity(self) -> float:
        """ρ in the paper's estimator: how stiff the material is at its softest."""

    @abstractmethod
    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        """What the user is shown of a solution. The first one is drawn on the part."""

    def equivalent_stress(self, gradients: Floats) -> Floats:
        """(n,): what is held against the material's strength."""
        raise NotImplementedError

    @property
    def components(self) -> int:
        return 1 if self.is_scalar else self.dimension

    @lazy
    def moduli(self) -> Floats:
        """(c, d, c, d): the form's integrand for each pair of unit gradients."""
        c, d = self.components, self.dimension
        units = np.eye(c * d).reshape(*(() if self.is_scalar else (c,)), d, c * d)
        trial, test = (
            skfem.DiscreteField(np.zeros(gradients.shape[1:]), grad=gradients)
            for gradients in np.broadcast_arrays(units[..., :, None], units[..., None, :])
        )
        return np.asarray(self.form().form(trial, test, {})).reshape(c, d, c, d)

    def flux(self, gradients: Floats) -> Floats:
        """(n, c, d) from (n, c, d)."""
        return np.tensordot(gradients, self.moduli, 2)


def constant(value: float | None, words: str, above: float = 0, below: float = math.inf) -> float:
    """A property of a material, which must be there and make sense."""
    if value is None:
        raise InputError(f"The material has no {words}. Add it, or choose another material.")
    if not above < value < below:
        limits = f"above {above:g}" + (f" and below {below:g}" if below < math.inf else "")
        raise InputError(f"The material's {words} is {value:g}. Give a value {limits}.")
    return value
