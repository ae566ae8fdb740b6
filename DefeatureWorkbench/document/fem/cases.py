"""Reads the constraints of one analysis as a load case."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.conditions.base import Condition
from ...model.conditions.heating import Heating
from ...model.conditions.pressure import Pressure
from ...model.conditions.stress_free import StressFree
from ...model.conditions.warming import Warming
from ...model.errors import InputError
from ...model.physics import HEAT, THERMAL_STRESS, Physics
from ...model.problem import LoadCase
from ...model.spelling import listed
from .conditions import AnalysedPart, refusal
from .kinds import FEM_KINDS, constraint_types, fem_kinds, own_weight
from .materials import needed
from .members import type_of
from .own import read_own
from .rims import rim_warnings
from .stand_ins import at_peak


def read_case(constraints: list[Any], part: AnalysedPart, physics: Physics) -> LoadCase:
    """`constraints` are the active ones, in their order."""
    weights = [each for each in constraints if type_of(each) == own_weight.KIND.fem_type]
    known = constraint_types(physics)  # joints and transforms are no conditions
    conditions = [
        at_peak(condition, each)
        for each in constraints
        if type_of(each) in known and each not in weights
        for condition in _read_conditions(each, part, physics)
    ]
    case = LoadCase(part.analysis.Label, (*physics.implied, *_as_overruled(conditions, part)))
    part.warnings.extend(rim_warnings(constraints, part))
    for warming in (each for each in conditions if isinstance(each, Warming)):
        for solid in part.boundary.solid_numbers(warming.on):
            needed(part.material_of(solid), "expansion")
    if physics is HEAT:
        return _with_even_heat_as_source(case, part)
    return _with_weight(case, weights, part) if weights else case


def with_open_faces(case: LoadCase, part: AnalysedPart) -> LoadCase:
    """Elmer leaves a face open that has no constraint."""
    named = {name for each in case.conditions for name in each.on}
    if not (bare := tuple(name for name in part.boundary.all_names if name not in named)):
        return case
    part.warnings.append(
        f"In '{case.name}', the fluid is free to leave through {listed(bare)}: to Elmer a face with no "
        "constraint is an outlet, and so it is to Defeature here. Give each wall a flow velocity of zero."
    )
    return replace(case, conditions=(*case.conditions, Pressure("Open faces", bare, 0.0)))


def check_posed(case: LoadCase, part: AnalysedPart, physics: Physics) -> None:
    """Refuses a case in which nothing holds the solution, or nothing drives it."""
    is_driven = any(case.source) or any(case.gravity or ()) or any(each.drives for each in case.conditions)
    for field in physics.parts:
        levels = {each.held_at for each in case.conditions if each.kind in field.kinds} - {None}
        if not levels:
            commonest = [name for name, kind in field.kinds.items() if kind.holds][:3]
            raise InputError(f"'{case.name}' {field.if_loose.format(' or '.join(commonest))}")
        is_driven |= len(levels) > 1 if field.is_relative else any(any(each or ()) for each in levels)
    if physics is THERMAL_STRESS:
        _check_stress_free(case, part)
    if not is_driven:
        raise InputError(f"'{case.name}' has no load, or only loads of zero. Add {physics.loads}.")


def _check_stress_free(case: LoadCase, part: AnalysedPart) -> None:
    boundary, given = part.boundary, [each.on for each in case.conditions if isinstance(each, StressFree)]
    covered = {solid for on in given for solid in boundary.solid_numbers(on)}
    if bare := [f"Solid{solid}" for solid in boundary.all_solids if solid not in covered]:
        raise InputError(
            f"'{case.name}' is both thermal and mechanical, but has no temperature from which the thermal "
            f"stress of {listed(bare) if covered else 'the part'} counts. Add a stress-free temperature, "
            "which is FEM's initial temperature, or choose heat or elasticity as the physics."
        )


def _read_conditions(constraint: Any, part: AnalysedPart, physics: Physics) -> Sequence[Condition]:
    if hasattr(constraint, "DefeatureKind"):
        return [read_own(constraint, part)]
    for kind in fem_kinds(physics):
        if (read := kind.read.get(type_of(constraint))) and (found := read(constraint, part)) is not None:
            return [found] if isinstance(found, Condition) else found
    setting = getattr(constraint, "ConstraintType", type_of(constraint))
    raise refusal(constraint, f"is of the type {setting}", "Suppress it, or replace it.")


def _as_overruled(conditions: Sequence[Condition], part: AnalysedPart) -> Iterator[Condition]:
    """Without the faces on which FEM keeps only a later load of the same kind."""
    for index, each in enumerate(conditions):
        if each.acts_on == "solids":  # their readers have seen to that
            yield each
            continue
        last_wins = FEM_KINDS[each.kind].merge or (part.by_elmer and not each.prescribes)
        for later in conditions[index + 1 :] if last_wins else ():
            if later.kind == each.kind and (shared := [name for name in each.on if name in later.on]):
                part.warnings.append(
                    f"'{later.label}' replaces '{each.label}' on {listed(shared)}: FEM keeps only the later "
                    "of the two, and so does Defeature. To have both, enter their sum in one constraint."
                )
                each = replace(each, on=tuple(name for name in each.on if name not in shared))
        if each.on:
            yield each


def _with_even_heat_as_source(case: LoadCase, part: AnalysedPart) -> LoadCase:
    heatings = [each for each in case.conditions if isinstance(each, Heating)]
    first, *others = (
        sum(float(each.heating) for each in heatings if solid in part.boundary.solid_numbers(each.on))
        for solid in part.boundary.all_solids
    )
    if not heatings or not all(math.isclose(each, first) for each in others):
        return case
    rest = tuple(each for each in case.conditions if not isinstance(each, Heating))
    return replace(case, conditions=rest, source=(first,))


def _with_weight(case: LoadCase, weights: list[Any], part: AnalysedPart) -> LoadCase:
    x, y, z = np.sum([own_weight.read_gravity(each, part) for each in weights], axis=0).tolist()
    density, *_ = [needed(part.material_of(solid), "density") for solid in part.boundary.all_solids]
    if part.assignments:
        return replace(case, gravity=(x, y, z))
    return replace(case, source=(density * x, density * y, density * z))
