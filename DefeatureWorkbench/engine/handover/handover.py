"""The simplified shape and its load cases, as FEM is to have them."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.errors import ComputationError
from ...model.handover import CarriedCase, Handover
from ..analyses.static import SolvedCase, solve_static
from ..conditions.selection import FullBoundary
from ..discretisation.discretiser import Discretiser
from ..discretisation.state import State
from ..estimators.answers.peak import peak_probe
from ..geometry.domain import Imprinted
from ..geometry.shapes.brep import write_brep
from ..geometry.subsets.footprints import halved
from ..plan import Plan
from .fineness import Wishes
from .loads import Placed, carriages, lacking_moment, place
from .mesh import MOST_NODES, mesh_advice
from .peaks import peaks
from .stand_ins import StandIn, needing_footprints, stand_ins

MOST_CUTS = 2  # of one footprint: three faces carry any moment
AIM, FINEST = 0.7, 0.5  # for an even mesh: of the tolerance, and of the usual size
MOST_DOUBT = 0.015  # of an answer


def handover(plan: Plan, discretiser: Discretiser, state: State, cases: Sequence[SolvedCase]) -> Handover:
    """From the solutions on a state. A feature whose footprint cannot do its job is put back."""
    assert plan.job.problem is not None
    found = [stand_ins(case) for case in cases]
    needy = [needing_footprints(own) for own in found]
    features = frozenset(each.feature for own in needy for each in own)
    try:
        imprinted = _cut_for_moments(
            plan.layout.imprinted(state.present, features, plan.classes), cases, needy
        )
    except ComputationError:
        if not features:
            raise
        return _with_back(features, plan, discretiser, state)
    if fragile := _fragile(imprinted, cases, needy):
        with contextlib.suppress(ComputationError):
            return _with_back(fragile, plan, discretiser, state)
    advice = None
    if plan.job.hands_over == "analysis":
        imprinted, advice = mesh_advice(
            imprinted, _wishes(plan, state, needy, _even_size(plan, discretiser, state))
        )

    carried, full = [], FullBoundary(plan.layout)
    for index, peak in enumerate(peaks(cases, needy, plan, discretiser, state)):
        case, count = cases[index], len(plan.job.problem.cases[index].conditions)
        smeared = [each for each in found[index] if each not in needy[index]]
        placed = [place(each, imprinted, case.solution.loading) for each in needy[index]]
        conditions, source = carriages(case, count, smeared, placed, imprinted, full)
        deviation = _deviation(smeared, placed) + _cost_of_even_inflow(case)
        carried.append(CarriedCase(conditions, source, peak, deviation))
    return Handover(write_brep(imprinted.domain.shape), tuple(carried), advice)


def _with_back(features: frozenset[int], plan: Plan, discretiser: Discretiser, state: State) -> Handover:
    state = replace(state, present=state.present | features)
    solved = plan.analysis.solve(discretiser.system(state), plan.absent(state.present))
    found = handover(plan, discretiser, state, solved)
    return replace(found, put_back=tuple(sorted(features.union(found.put_back))))


def _fragile(
    imprinted: Imprinted, cases: Sequence[SolvedCase], needy: Sequence[Sequence[StandIn]]
) -> frozenset[int]:
    """The features whose moment needs so large a couple that FEM's answer would hang on its rounding."""
    return frozenset(
        each.feature
        for case, own in zip(cases, needy, strict=True)
        for each in own
        if place(each, imprinted, case.solution.loading).doubt > MOST_DOUBT
    )


def _cut_for_moments(
    imprinted: Imprinted, cases: Sequence[SolvedCase], needy: Sequence[Sequence[StandIn]]
) -> Imprinted:
    """With each footprint cut that cannot carry its moment. If the kernel fails, that is a deviation."""
    for _ in range(MOST_CUTS):
        cuts = {}
        for case, own in zip(cases, needy, strict=True):
            for placed in (place(each, imprinted, case.solution.loading) for each in own):
                if (axis := lacking_moment(placed, case.solution.loading)) is not None:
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
    if share <= plan.mesh_tolerance:
        return plan.mesh_size
    affordable = (len(system.mesh.points) / MOST_NODES) ** (1 / plan.frame.dimension)
    factor = max(AIM * plan.mesh_tolerance / share, affordable, FINEST)
    return float(f"{factor * plan.mesh_size:.2g}") if factor < 0.95 else plan.mesh_size


def _wishes(plan: Plan, state: State, needy: Sequence[Sequence[StandIn]], size: float) -> Wishes:
    """Fine cells at the features that have come back or are pinned. A temperature needs fewer."""
    chosen = state.present.intersection([*plan.removable, *plan.pins])
    walls = {number: faces for number, faces in plan.walls.items() if number in chosen}
    if plan.analysis.medium.law_type.is_scalar:
        return Wishes(size, walls, 0.5, ())
    return Wishes(size, walls, 1, {each.feature for own in needy for each in own if each.has_total})


def _deviation(smeared: Sequence[StandIn], placed: Sequence[Placed]) -> float:
    """The largest share by which an answer changes."""
    changes = [*(each.smearing for each in smeared), *(each.deviation for each in placed)]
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
