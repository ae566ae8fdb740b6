"""FEM's self weight, which is its only force per volume."""

from collections.abc import Sequence
from typing import Any

import FreeCAD
import ObjectsFem

from ....model.errors import InputError
from ....model.translatable import QT_TRANSLATE_NOOP
from ..carrying import BeyondFem, Carrier
from ..conditions import AnalysedPart, FemSource, Offer, without_bending
from ..constraints import add_member
from ..materials import needed
from ..members import in_unit


def add_own_weight(analysis: Any, direction: Sequence[float] = (0, 0, -1)) -> Any:
    down = FreeCAD.Vector(*direction).normalize()
    return add_member(analysis, ObjectsFem.makeConstraintSelfWeight, "SelfWeight", GravityDirection=down)


def read_gravity(constraint: Any, part: AnalysedPart) -> tuple[float, ...]:
    """In mm/s²."""
    direction = FreeCAD.Vector(constraint.GravityDirection)
    if not direction.Length:
        raise InputError(f"'{constraint.Label}' has no direction. Enter one, or suppress it.")
    gravity = direction.normalize() * in_unit(constraint.GravityAcceleration, "mm/s^2")
    return without_bending(constraint, gravity, part.boundary)


def _write(analysis: Any, part: AnalysedPart, source: tuple[float, ...]) -> Any:
    constraint = add_own_weight(analysis, source)
    constraint.GravityAcceleration = FreeCAD.Vector(*source).Length / needed(part.material, "density")
    return constraint


def _check(carrier: Carrier) -> None:
    if carrier.physics.is_flow or not carrier.problem.material.density:
        raise BeyondFem("FEM has a body force only as the weight of a solid with a density")


_WEIGHT = Offer(
    "weight",
    QT_TRANSLATE_NOOP("Defeature", "Own weight"),
    "elasticity",
    lambda analysis, obj, faces: add_own_weight(analysis),
    acts_on="part",
)
KIND = FemSource(
    physics="elasticity",
    label="Self weight",
    fem_type="ConstraintSelfWeight",
    write=_write,
    check=_check,
    offers=(_WEIGHT,),
)
