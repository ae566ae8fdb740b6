"""What the solver and the estimators need to know of a physics."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.problem import Problem
from ..arrays import Floats


class Shown(NamedTuple):
    """A nodal field for the user."""

    name: str
    unit: str
    values: Floats


class Physics(ABC):
    """-div flux(∇u) = f, with the energy a(u, u) = ∫ flux(∇u) : ∇u."""

    prescribed: ClassVar[tuple[str, ...]]
    natural: ClassVar[tuple[str, ...]]
    incompressible: ClassVar[bool] = False  # adds a pressure: div u = 0, and -pI joins the flux
    # What the energy means to an engineer, when prescribed values drive the part and when loads do.
    energy_if_prescribed: ClassVar[str]
    energy_if_loaded: ClassVar[str]
    if_loose: ClassVar[str]  # the cause and cure of a solution that is not unique
    if_unloaded: ClassVar[str]

    components: int
    weight: float  # ρ in the estimator

    def __init__(self, problem: Problem, dimension: int) -> None:
        self.problem = problem
        self.dimension = dimension

    @abstractmethod
    def flux(self, gradient: Floats) -> Floats:
        """(n, c, d) from (n, c, d)."""

    @abstractmethod
    def fields(self, values: Floats, gradients: Floats, pressure: Floats | None) -> list[Shown]:
        """The first one is drawn on the part."""

    def equivalent_stress(self, gradient: Floats) -> Floats | None:
        """What is held against the material's strength, if this physics has such a thing."""
        return None

    def modes(self, points: Floats) -> Floats:
        """(n, c, modes): the fields that have no energy. They are constants, or rigid motions."""
        count, c = len(points), self.components
        planes = [(i, j) for i in range(c) for j in range(i)]
        modes = np.zeros((count, c, c + len(planes)))
        modes[:, :, :c] = np.eye(c)
        for mode, (i, j) in enumerate(planes, start=c):
            modes[:, i, mode], modes[:, j, mode] = points[:, j], -points[:, i]
        return modes

    def energy(self, gradients: Floats, weights: Floats) -> float:
        return float(np.einsum("n,ncd,ncd->", weights, self.flux(gradients), gradients))

    def constant(self, name: str, words: str, above: float = 0, below: float = math.inf) -> float:
        """A property of the material, which must be there and make sense."""
        value: float | None = getattr(self.problem.material, name)
        if value is None:
            raise InputError(f"The material has no {words}. Add it, or choose another material.")
        if not above < value < below:
            limits = f"above {above:g}" + (f" and below {below:g}" if below < math.inf else "")
            raise InputError(f"The material's {words} is {value:g}. Give a value {limits}.")
        return value


def strain(gradient: Floats) -> Floats:
    return (gradient + gradient.swapaxes(-1, -2)) / 2
