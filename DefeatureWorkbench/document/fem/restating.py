"""States a load case anew, on the shape that is handed off and in FEM's own kinds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...model.conditions.base import Condition
from ...model.conditions.cylindrical import Cylindrical
from ...model.conditions.cylindrical_force import CylindricalForce
from ...model.conditions.displacement import Displacement
from ...model.conditions.hinge import Hinge
from ...model.conditions.oblique import Oblique
from ...model.conditions.rigid import Rigid
from ...model.conditions.slide import Slide
from ...model.conditions.spring import Spring
from ...model.conditions.velocity import Velocity
from ...model.conditions.warming import Warming
from ...model.handover import Carriage, CarriedCase, Handover, Share, is_uneven
from ...model.physics import ELASTICITY, HEAT, PHYSICS, Physics
from ...model.problem import LoadCase, Problem
from ...model.selector import Numbered, parse_selector
from ...model.spelling import listed
from ..parts.files import shape_of
from .body import HandedBody, normal_axis, planar_body, solid_body, thin_body
from .carrying import BeyondFem, Carrier, in_space, with_totals
from .conditions import FemSource
from .kinds import FEM_KINDS, FEM_SOURCES, fem_kinds
from .tracing import elements_on
from .versions import LOADS_PLANAR_PARTS

NEEDING_SOLIDS = Cylindrical | CylindricalForce | Hinge | Oblique | Rigid | Slide | Warming


def body_for(handover: Handover, mesh_size: float, problem: Problem) -> HandedBody:
    """FEM takes a face only if it is parallel to XY, and in 1.0 only with some kinds of load."""
    shape, physics = shape_of(handover.shape), PHYSICS[problem.physics]
    if shape.Solids:
        return solid_body(shape, handover.members)
    conditions = [each for case in problem.cases for each in case.conditions]
    if any(isinstance(each, NEEDING_SOLIDS) for each in conditions):
        return thin_body(shape, problem.thickness, mesh_size)
    is_plain = all(each.kind in FEM_KINDS and FEM_KINDS[each.kind].suits_any_plane for each in conditions)
    is_plain &= physics.is_vector or not any(any(case.source) for case in problem.cases)
    if normal_axis(shape) == 2 and (is_plain or LOADS_PLANAR_PARTS or physics.is_flow):
        return planar_body(shape, problem.thickness)
    return thin_body(shape, problem.thickness, mesh_size)


def restated(carrier: Carrier, case: LoadCase, carried: CarriedCase, features: Mapping[int, str]) -> LoadCase:
    """The load case on the carrier's body. `features` has the label of each id."""
    if any(isinstance(value, str) for value in case.source):
        raise BeyondFem("its source is a formula, which FEM cannot express")
    conditions = list(_on_flats(carrier, case))
    for each, carriage in zip(case.conditions, carried.conditions, strict=True):
        conditions += _carried(carrier, each, carriage)
        conditions += _on_footprints(carrier, each.label, carriage, features)
    for kind in fem_kinds(carrier.physics):
        if kind.merge:
            own = [each for each in conditions if isinstance(each, kind.condition)]
            conditions = [each for each in conditions if each not in own] + kind.merge(own)
    if not (any(case.source) or any(case.gravity or ())):
        return LoadCase(case.name, tuple(conditions))
    source = source_of(carrier.physics)
    scale = carrier.scale(source.label, carried.source)
    conditions += _on_footprints(carrier, source.label, carried.source, features)
    if any(case.source):
        source.check(carrier)
        if carrier.physics.is_vector and len({each.density for each in carrier.problem.materials}) > 1:
            raise BeyondFem("FEM has a body force only as a weight, which differs among its materials")
    x, y, z = (scale * each for each in case.gravity or (0, 0, 0))
    density = tuple(scale * each for each in in_space(case.source)) if any(case.source) else ()
    return LoadCase(case.name, tuple(conditions), density, (x, y, z) if x or y or z else None)


def source_of(physics: Physics) -> FemSource:
    """FEM's load on a whole part that has the dimension of this physics' source."""
    for each in FEM_SOURCES:
        if PHYSICS[each.physics].source == physics.source:
            return each
    raise BeyondFem(f"its source is {physics.source.name}, which FEM cannot express")


def _carried(carrier: Carrier, condition: Condition, carriage: Carriage) -> Iterator[Condition]:
    """What stands for a condition, but for what footprints carry of it."""
    label, kind, is_flow = condition.label, FEM_KINDS.get(condition.kind), carrier.physics.is_flow
    named = [each for each in map(parse_selector, condition.on) if isinstance(each, Numbered)]
    if is_uneven(condition) and not is_flow:
        yield from _in_pieces(carrier, label, carriage.pieces)
    elif kind is None or (kind.is_ours and not isinstance(condition, Spring | Warming)):
        raise BeyondFem(f"'{label}' is of the kind {condition.kind}, which FEM cannot express")
    elif any(isinstance(value, str) for value in condition.value):
        raise BeyondFem(f"'{label}' is a formula, which FEM cannot express")
    elif not (condition.holds or condition.drives or is_flow):
        carrier.notes.append(f"'{label}' is zero, and is left out.")
    elif condition.acts_on == "solids":
        solids = carrier.body.solids([each.number for each in named] or carrier.body.members)
        yield replace(carrier.scaled(condition, carriage) if carriage.scale != 1 else condition, on=solids)
    elif thin := [each for each in named if each.kind in ("Vertex", "Edge" if carrier.part.Solids else "")]:
        yield _on_elements(carrier, condition, carriage, thin)
    elif carriage.faces:
        yield kind.carry(carrier, condition, carriage)


def _on_elements(
    carrier: Carrier, condition: Condition, carriage: Carriage, named: Sequence[Numbered]
) -> Condition:
    """On the body's edges or vertices that are where the part's are."""
    names = []
    for name in (f"{each.kind}{each.number}" for each in named):
        element = carrier.body.swept(carrier.part.getElement(name))
        if not (found := elements_on(element, carrier.body.shape)):
            raise BeyondFem(f"it lacks {name}, which '{condition.label}' is on. Pin the features there")
        names += found
    thickened = with_totals(condition, carrier.body.depth / carrier.problem.thickness)
    on_faces = carrier.in_place(thickened, carriage)  # a support may be on faces too
    return replace(on_faces, on=(*on_faces.on, *dict.fromkeys(names)))


def _in_pieces(carrier: Carrier, label: str, pieces: Sequence[Share]) -> list[Condition]:
    """The even loads that stand for an uneven one."""
    loads = [_even_load(carrier, group) for group in carrier.even_shares(pieces)]
    if len(loads) > 1:
        carrier.notes.append(
            f"FEM has no such load as '{label}', so it is {len(loads)} even ones on pieces of its faces, "
            "with the same resultant."
        )
    return [replace(load, label=label + f", {n}" * (len(loads) > 1)) for n, load in enumerate(loads, 1)]


def _on_flats(carrier: Carrier, case: LoadCase) -> Iterator[Condition]:
    """What keeps a thin solid to its plane: one face in plane stress, and else both."""
    body, physics = carrier.body, carrier.physics
    if not (body.flats and physics.is_vector):
        return
    holds_both = physics.is_flow or carrier.problem.plane == "strain"
    if rigid := next((each for each in case.conditions if isinstance(each, Rigid)), None):
        if holds_both:
            raise BeyondFem(f"CalculiX cannot keep the rigid body '{rigid.label}' in plane strain")
        return
    if body.axis is None:
        if holds_both:
            raise BeyondFem("FEM cannot keep it to a plane that is tilted to the axes. Lay the part in XY")
        return
    kind = Velocity if physics.is_flow else Displacement
    along_normal = [0.0 if axis == body.axis else None for axis in range(3)]
    yield kind.of("In its plane", body.flats if holds_both else body.flats[:1], along_normal)


def _on_footprints(
    carrier: Carrier, label: str, carriage: Carriage, features: Mapping[int, str]
) -> list[Condition]:
    """The loads that stand in for those on removed features."""
    groups = list(carrier.even_shares(carriage.shares))
    loads = [_even_load(carrier, group) for group in groups]
    if groups:
        names = dict.fromkeys(features[share.feature] for share in carriage.shares)
        carrier.notes.append(f"'{label}' acts on the footprint of {listed(names)}.")
    if len(loads) == 1 and not (carriage.faces or carriage.pieces) and carriage.full_area:
        return [replace(loads[0], label=label)]
    return [
        replace(load, label=f"{label}, at {features[group[0].feature]}" + f", {number}" * (len(loads) > 1))
        for number, (load, group) in enumerate(zip(loads, groups, strict=True), 1)
    ]


def _even_load(carrier: Carrier, shares: Sequence[Share]) -> Condition:
    total = carrier.body.depth * np.sum([share.total for share in shares], axis=0)
    physics = HEAT if len(total) == 1 else ELASTICITY
    of_total = next(kind.of_total for kind in fem_kinds(physics) if kind.of_total)
    faces = [face for share in shares for face in share.faces]
    return of_total(carrier.body.names(faces), tuple(total.tolist()), carrier.body.area(faces))
