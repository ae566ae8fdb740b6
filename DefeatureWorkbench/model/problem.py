"""The physics of a job, in mm, N, MPa, s, K and mW. Density is in t/mm³."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from . import quantity as q
from .conditions.base import Condition, Value
from .part import Point

PhysicsName = Literal["elasticity", "heat", "stokes", "thermal_stress", "frequency"]


@dataclass(frozen=True)
class Constant:
    """What a field of `Material` measures, and what it is called."""

    dimension: q.Dimension
    words: str
    customary_unit: str  # as data sheets give it
    short: str = ""  # its name in a list of constants, if that is not `words`


def _constant(dimension: q.Dimension, words: str, customary_unit: str, short: str = "") -> Any:
    return field(default=None, metadata={Constant: Constant(dimension, words, customary_unit, short)})


@dataclass(frozen=True)
class Material:
    """The constants of an isotropic solid or fluid. None is one that is not known."""

    name: str = ""
    young: float | None = _constant(q.STRESS, "Young's modulus", "GPa")
    poisson: float | None = _constant(q.NUMBER, "Poisson's ratio", "")
    density: float | None = _constant(q.DENSITY, "density", "kg/m³")
    yield_strength: float | None = _constant(q.STRESS, "yield strength", "MPa")
    conductivity: float | None = _constant(q.CONDUCTIVITY, "thermal conductivity", "W/(m K)", "conductivity")
    viscosity: float | None = _constant(q.VISCOSITY, "viscosity", "Pa s")  # dynamic
    expansion: float | None = _constant(q.EXPANSION, "thermal expansion", "um/m/K", "expansion")


CONSTANTS: dict[str, Constant] = {
    each.name: each.metadata[Constant] for each in fields(Material) if each.metadata
}


@dataclass(frozen=True)
class Assignment:
    """The material of some of the part's solids."""

    solids: tuple[int, ...]  # counted from 1, as in Solid2
    material: Material


@dataclass(frozen=True)
class LoadCase:
    """Supports and loads that act together.

    Where two prescribed values meet, the later condition wins. Loads on one face add up.
    """

    name: str
    conditions: tuple[Condition, ...]
    source: tuple[Value, ...] = ()  # heat or force per volume
    gravity: Point | None = None  # the weight of several materials. That of one is in the source


@dataclass(frozen=True)
class Goal:
    """The mean temperature of some faces, or their mean displacement along a direction."""

    on: tuple[str, ...]
    direction: Point | None = None


@dataclass(frozen=True)
class Problem:
    """What to solve on a part: a physics, its materials, and one or more load cases."""

    physics: PhysicsName
    material: Material  # of all solids that `assignments` does not name
    cases: tuple[LoadCase, ...]
    plane: Literal["stress", "strain"] = "stress"  # for elasticity on a planar part
    thickness: float = 1.0  # of a planar part; a force is spread over it
    goal: Goal | None = None  # if given, the tolerance applies to this quantity
    warnings: tuple[str, ...] = ()  # where FEM reads its analysis otherwise than the user may expect
    assignments: tuple[Assignment, ...] = ()
    as_linear: tuple[str, ...] = ()  # a sentence for each thing that a linear, steady one stands in for
    modes: int = 0  # how many natural frequencies are asked for
    counts_rigid: bool = False  # the rigid modes are among those, as they are in FEM

    @property
    def materials(self) -> tuple[Material, ...]:
        return tuple(dict.fromkeys([self.material, *(each.material for each in self.assignments)]))

    def material_of(self, solid: int) -> Material:
        return next((each.material for each in self.assignments if solid in each.solids), self.material)
