"""The physics of a job, in mm, N, MPa, s, K and mW. Density is in t/mm³."""

from dataclasses import dataclass
from typing import Literal

from .conditions.base import Condition, Value
from .part import Point

PhysicsName = Literal["elasticity", "heat", "stokes"]


@dataclass(frozen=True)
class Material:
    name: str = ""
    young: float | None = None
    poisson: float | None = None
    density: float | None = None
    yield_strength: float | None = None
    conductivity: float | None = None
    viscosity: float | None = None  # dynamic


@dataclass(frozen=True)
class LoadCase:
    """Where two prescribed values meet, the later condition wins. Loads on one face add up."""

    name: str
    conditions: tuple[Condition, ...]
    source: tuple[Value, ...] = ()  # heat or force per volume


@dataclass(frozen=True)
class Goal:
    """The mean temperature of some faces, or their mean displacement along a direction."""

    on: tuple[str, ...]
    direction: Point | None = None


@dataclass(frozen=True)
class Problem:
    physics: PhysicsName
    material: Material
    cases: tuple[LoadCase, ...]
    plane: Literal["stress", "strain"] = "stress"  # for elasticity on a planar part
    thickness: float = 1.0  # of a planar part; a force is spread over it
    goal: Goal | None = None  # if given, the tolerance applies to this quantity
