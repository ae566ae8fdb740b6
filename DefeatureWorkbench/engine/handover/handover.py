"""The simplified shape and its load cases, as FEM is to have them."""

import contextlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from OCC.Core.TopAbs import TopAbs_SOLID

from ...model.conditions.base import Condition
from ...model.errors import ComputationError
from ...model.handover import CarriedCase, Handover, MeshAdvice, Peak, is_uneven
from ...model.physics import HEAT
from ..analyses.static import SolvedCase, solve_static
from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.selection import FullBoundary
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.peak import peak_probe
from ..estimators.modes.grading import Graded
from ..geometry.domain import Imprinted, Layout
from ..geometry.shapes.brep import Numbering, write_brep
from ..geometry.subsets.footprints import halved
from ..planning.plan import Plan
from .fineness import Wishes
from .grids import gridded
from .loads import Placed, carriage, lacking_moment, place, shares
from .mesh import MOST_NODES, mesh_advice
from .peaks import peaks
from .stand_ins import SOURCE, StandIn, each_load, influences_in, needing_footprints, stand_ins
from .uneven import in_pieces

MOST_CUTS = 2  # of one footprint: three faces carry any moment
AIM, FINEST = 0.7, 0.5  # for an even mesh: of the tolerance, and of the usual size
MOST_DOUBT = 0.015  # of an answer


@dataclass(frozen=True, eq=False)
class Needs:
    """What the loads of one solved case need of the shape. Thermal stress has two for a load case."""

    case: SolvedCase
    needy: Sequence[StandIn]  # of footprints
    smeared: Sequence[StandIn]
    uneven: Mapping[int, Loading]  # by their conditions' indices, the loads that need pieces

    @classmethod
    def of(cls, case: SolvedCase, conditions: Sequence[Condition]) -> Self:
        alone = (
            {} if case.solution.system.medium.law_type.incompressible else each_load(case.solution.loading)
        )
        uneven = {n: alone[n] for n, each in enumerate(conditions) if n in alone and is_uneven(each)}
        # The pieces take over for the features in their faces.
        found = [each for each in stand_ins(case) if each.is_alone or each.load not in uneven]
        needy = needing_footprints(found)
        return cls(case, needy, [each for each in found if each not in needy], uneven)

    def placed(self, imprinted: Imprinted) -> list[Placed]:
        return [place(each, imprinted, self.case.solution.loading) for each in self.needy]


def handover(plan: Plan, discretiser: Discretiser, state: State, cases: Sequence[SolvedCase]) -> Handover:
    """From the solutions on a state. A feature whose footprint cannot do its job is put back."""
    assert plan.job.problem is not None
    given = [case.conditions for case in plan.job.problem.cases]
    by_case = [
        [Needs.of(each, conditions) for each in (case, case.heat) if each]
        for case, conditions in zip(cases, given, strict=True)
    ]
    needs = [each for own in by_case for each in own]
    features = frozenset(each.feature for own in needs for each in own.needy)
    layout, members = _in_members(plan)
    try:
        imprinted = _cut_for_moments(layout.imprinted(state.present, features, plan.classes), needs)
    except ComputationError:
        if not features:
            raise
        return _with_back(features, plan, discretiser, state)
    if fragile := _fragile(imprinted, needs):
        with contextlib.suppress(ComputationError):
            return _with_back(fragile, plan, discretiser, state)
    advice = None
    if plan.job.hands_over == "analysis":
        imprinted = gridded(imprinted, [loading for own in needs for loading in own.uneven.values()])
        wishes = _wishes(plan, state, [own[0] for own in by_case], _even_size(plan, discretiser, state))
        imprinted, advice = mesh_advice(imprinted, wishes)

    full = FullBoundary(plan.layout)
    found = peaks(
        cases, [[one for each in own for one in each.needy] for own in by_case], plan, discretiser, state
    )
    carried = (
        _carried(own, conditions, peak, imprinted, full, is_cut=advice is not None)
        for own, conditions, peak in zip(by_case, given, found, strict=True)
    )
    return _handed(imprinted, carried, advice, members)


def modal_handover(plan: Plan, state: State, solved: Graded) -> Handover:
    """From the modes of a state. Nothing is loaded, so nothing needs a footprint."""
    assert plan.job.problem is not None
    modes, (layout, members), (given,) = solved.modes, _in_members(plan), plan.job.problem.cases
    imprinted, advice = layout.imprinted(state.present, frozenset(), plan.classes), None
    if plan.job.hands_over == "analysis":
        size = _size_for(solved.unrefined_share, plan.frequency_tolerance, solved.unrefined_nodes, plan)
        imprinted, advice = mesh_advice(
            imprinted, Wishes(size, _fine_walls(plan, state), 1 if state.refinements else 0.5, ())
        )
    frequencies = tuple(modes.frequencies.tolist())
    peak = Peak(frequencies[0], frequencies=frequencies, rigid_modes=len(modes.rigid))
    needs = Needs(SolvedCase(modes.solutions[0], plan.absent(state.present)), (), (), {})
    carried = _carried([needs], given.conditions, peak, imprinted, FullBoundary(plan.layout), is_cut=False)
    return _handed(imprinted, [carried], advice, members)


def _handed(
    imprinted: Imprinted, cases: Iterable[CarriedCase], advice: MeshAdvice | None, members: Mapping[int, int]
) -> Handover:
    domain = imprinted.domain
    solids = range(len(Numbering(domain.shape, TopAbs_SOLID)))
    numbers = tuple(members[domain.region_of(solid)] for solid in solids)
    return Handover(write_brep(domain.shape), tuple(cases), advice, members=numbers)


def _in_members(plan: Plan) -> tuple[Layout, dict[int, int]]:
    """The layout with a solid for each of the user's, and the number of the user's solid in each region.

    If the features cannot be divided so, solids that are alike stay merged, and one stands for the others.
    """
    regions: Mapping[int, int] = {member.number: n for n, member in enumerate(plan.layout.members)}
    layout = plan.layout.in_regions(regions)
    if any(body.feature.state == "kept" and body.feature.id in plan.removable for body in layout.bodies):
        layout, regions = plan.layout, plan.regions.of_solid
    return layout, {region: number for number, region in regions.items()}


def _carried(
    needs: Sequence[Needs],
    conditions: Sequence[Condition],
    peak: Peak,
    imprinted: Imprinted,
    full: FullBoundary,
    is_cut: bool,
) -> CarriedCase:
    """One load case. Its thermal conditions are in the last of the needs, and all others in the first."""
    carriages, deviations = {}, []
    thermal = {index for index, each in enumerate(conditions) if each.physics[0] == HEAT.name}
    for own in needs:
        case, placed = own.case, own.placed(imprinted)
        for index in (SOURCE, *range(len(conditions))):
            if own is needs[-1 if index in thermal else 0]:
                carriages[index] = carriage(index, case, own.smeared, placed, imprinted, full)
        changes = []
        for index, loading in own.uneven.items() if is_cut else ():
            apart = {each.feature for each in own.needy if each.load == index}
            pieces = in_pieces(loading, case, apart, imprinted, influences_in(case))
            found = tuple(shares(0, pieces.faces, pieces.totals, loading))
            carriages[index] = replace(carriages[index], faces=(), pieces=found)
            changes.append(pieces.deviation)
        deviations.append(_deviation(own.smeared, placed, changes) + _cost_of_even_inflow(case))
    source = carriages.pop(SOURCE)
    return CarriedCase(tuple(carriages[n] for n in sorted(carriages)), source, peak, max(deviations, key=abs))


def _with_back(features: frozenset[int], plan: Plan, discretiser: Discretiser, state: State) -> Handover:
    state = replace(state, present=state.present | features)
    solved = plan.analysis.solve(discretiser.system(state), plan.absent(state.present))
    found = handover(plan, discretiser, state, solved)
    return replace(found, put_back=tuple(sorted(features.union(found.put_back))))


def _fragile(imprinted: Imprinted, needs: Sequence[Needs]) -> frozenset[int]:
    """The features whose moment needs so large a couple that FEM's answer would hang on its rounding."""
    placed = (each for own in needs for each in own.placed(imprinted))
    return frozenset(each.stand_in.feature for each in placed if each.doubt > MOST_DOUBT)


def _cut_for_moments(imprinted: Imprinted, needs: Sequence[Needs]) -> Imprinted:
    """With each footprint cut that cannot carry its moment. If the kernel fails, that is a deviation."""
    for _ in range(MOST_CUTS):
        cuts = {}
        for own in needs:
            for placed in own.placed(imprinted):
                if (axis := lacking_moment(placed, own.case.solution.loading)) is not None:
                    cuts[max((imprinted.area([face]), face) for face in placed.faces)[1]] = axis
        with contextlib.suppress(ComputationError):
            imprinted = halved(imprinted, cuts) if cuts else imprinted
    return imprinted


def _even_size(plan: Plan, discretiser: Discretiser, state: State) -> float:
    """FEM cannot refine where the answer needs it, as our own solve does. So all its cells get smaller."""
    system = discretiser.system(state)
    if system.medium.law_type.incompressible:
        return plan.mesh_size
    cases = plan.analysis.solve(system, plan.absent(state.present))
    share = max(peak_probe(case.solution).mesh_share for case in cases)
    return _size_for(share, plan.mesh_tolerance, len(system.mesh.points), plan)


def _size_for(share: float, allowed: float, nodes: int, plan: Plan) -> float:
    """From the share of an answer that a mesh of the usual size leaves, and its nodes."""
    if share <= allowed:
        return plan.mesh_size
    affordable = (nodes / MOST_NODES) ** (1 / plan.frame.dimension)
    factor = max(AIM * allowed / share, affordable, FINEST)
    return float(f"{factor * plan.mesh_size:.2g}") if factor < 0.95 else plan.mesh_size


def _wishes(plan: Plan, state: State, needs: Sequence[Needs], size: float) -> Wishes:
    """A temperature needs fewer cells than a stress."""
    walls = _fine_walls(plan, state)
    if plan.analysis.medium.law_type.is_scalar:
        return Wishes(size, walls, 0.5, ())
    pushed = {each.feature for own in needs for each in own.needy if each.has_total}
    loads = (load for own in needs for loading in own.uneven.values() for load in loading.loads)
    return Wishes(size, walls, 1, pushed, frozenset(face for load in loads for face in load.faces))


def _fine_walls(plan: Plan, state: State) -> dict[int, frozenset[int]]:
    """Those of the features that have come back or are pinned."""
    chosen = state.present.intersection([*plan.removable, *plan.pins])
    return {number: faces for number, faces in plan.walls.items() if number in chosen}


def _deviation(smeared: Sequence[StandIn], placed: Sequence[Placed], of_pieces: Sequence[Floats]) -> float:
    """The largest share by which an answer changes."""
    changes = [*(each.smearing for each in smeared), *(each.deviation for each in placed), *of_pieces]
    changes += [each.stand_in.sparing for each in placed if each.stand_in.is_spared]
    doubts = [each.doubt for each in placed if each.doubt > MOST_DOUBT]  # of features that cannot come back
    return float(max([*np.sum(changes, axis=0), *doubts], key=abs)) if changes else 0.0


def _cost_of_even_inflow(case: SolvedCase) -> float:
    """By what share the pressure drop grows if no inlet has a developed profile, as none has in FEM."""
    solution, supports = case.solution, case.solution.loading.supports
    if not any(each.profiles for each in supports):
        return 0.0
    even = replace(solution.loading, supports=tuple(replace(each, profiles=()) for each in supports))
    return (solve_static(solution.system, even, case.absent).energy_norm / solution.energy_norm) ** 2 - 1
