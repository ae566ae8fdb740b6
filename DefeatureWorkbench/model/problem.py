"""The physics of a job, in mm, N, MPa, s, K and mW. Density is in t/mm³."""

from dataclasses import dataclass
from typing import Literal

from .part import Point

PhysicsName = Literal["elasticity", "heat", "stokes"]
Value = float | str  # a number, or a formula in x, y and z

ConditionKind = Literal[
    "displacement",  # a vector; None leaves that component free
    "velocity",  # a vector; None leaves that component free
    "inflow",  # a speed along the inward normal
    "temperature",
    "force",  # a vector: the total, spread evenly over the full part's faces
    "traction",  # a vector, per area
    "pressure",  # positive into the part
    "flux",  # heat per area, positive into the part
    "convection",  # the film coefficient, then the ambient temperature
]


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
class Condition:
    """A support or a load. In a planar part, a vector may leave out its z component."""

    label: str
    kind: ConditionKind
    on: tuple[str, ...]  # selectors on the full part: Face3, Edge2, x=0, xmin or rest
    value: tuple[Value | None, ...]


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
