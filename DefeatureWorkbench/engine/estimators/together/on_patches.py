"""The joint figures from patches, of which close neighbours share one."""

import math
from collections import ChainMap
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ....model.errors import ComputationError
from ....model.result import Bounds
from ...analyses.static import SolvedCase
from ...arrays import Floats
from ...fem.field import Field
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.executor import Executor
from ..patches.changes import relative_change
from ..patches.cutter import Cutter
from ..patches.figures import SharpFigures, minor_error
from ..patches.growth import Effect, effect_of, first_extent
from ..stress import Walls, WallStress, stress_on
from ..submodels import APART, CROWDED, Submodels
from .coupling import FOR_STRESS, Coupling, Surroundings, Unit, coupled
from .joint import Joint
from .neighbours import Gap, clusters, linked

LARGEST_CLUSTER = {2: 40, 3: 8}  # features on one patch
COARSENESS = 0.1  # the share of the features' effect on one another that the simplified mesh may miss

Stresses = Callable[[Submodels], dict[int, WallStress]]


def on_patches(
    case: SolvedCase,
    alone: SharpFigures,
    between: Sequence[Gap],
    wanted: Walls,
    cutter: Cutter,
    executor: Executor,
) -> tuple[Joint, Stresses]:
    """With a function that finds the wanted features' stresses, to call if the figures are trusted."""
    solution, absent = case.solution, {feature.id for feature in case.absent}
    present = {number: faces for number, faces in wanted.items() if number not in absent}

    def on_simplified(submodels: Submodels, far: Floats | float = 0) -> dict[int, WallStress]:
        field = Field(solution.system, solution.field.values + far)
        return submodels.peaks(stress_on(field, solution.loading, present), solution.loading, APART)

    units, unfit = _units(case, alone, between, cutter, executor)
    solved = [unit for unit in units if not unit.effect.screened]
    if unfit or not solved:
        return _unchecked(case, alone, unfit), on_simplified
    has_stress = solution.system.medium.law_type.has_stress
    asked = [unit for unit in solved if has_stress and any(each.id in wanted for each in unit.features)]
    try:
        coupling = coupled(
            solved, {unit for unit in asked if not unit.effect.singular}, case, cutter, executor
        )
    except ComputationError:
        return _unchecked(case, alone, absent), on_simplified
    if coupling.unsettled:
        return _unchecked(case, alone, coupling.unsettled), on_simplified

    def stresses(submodels: Submodels) -> dict[int, WallStress]:
        if not asked and not (present and has_stress):
            return {}
        surroundings = Surroundings.of(
            solved, [reply.forces for reply in coupling.replies], case, cutter, FOR_STRESS
        )
        work = partial(_peaks, surroundings=surroundings, submodels=submodels)
        found = executor.map(work, asked, "Finding peak stresses")
        return dict(ChainMap(on_simplified(submodels, surroundings.far.values), *found))

    screened = math.hypot(*(unit.effect.error.value for unit in units if unit.effect.screened))
    return _joint(solved, coupling, screened, case), stresses


def cluster_patches(between: Iterable[Gap], cutter: Cutter, dimension: int) -> Iterator[Callable[[], object]]:
    """Steps for `Executor.prefetch`, which mesh the first patch of each group of close features."""
    for group in linked([(gap.wider, gap.other) for gap in between if gap.is_close]):
        if len(group) <= LARGEST_CLUSTER[dimension]:
            yield partial(cutter.patch, group, first_extent(group))


def _units(
    case: SolvedCase, alone: SharpFigures, between: Sequence[Gap], cutter: Cutter, executor: Executor
) -> tuple[list[Unit], set[int]]:
    """A unit for each cluster and for each other feature; or else the features that can be in none."""
    groups, largest = (
        clusters(case, between, alone.each, cutter.mesh_size),
        LARGEST_CLUSTER[case.solution.system.mesh.dimension],
    )
    unfit = {number for number, effect in alone.each.items() if not (effect.forces or effect.screened)}
    unfit.update(
        alone.unsolved, (feature.id for group in groups if len(group) > largest for feature in group)
    )
    if unfit:
        return [], unfit
    shared = executor.map(partial(_shared, case, alone, cutter), groups, "Solving around close neighbours")
    unfit = {each.id for group, unit in zip(groups, shared, strict=True) if unit is None for each in group}
    grouped = {feature.id for group in groups for feature in group}
    singles = (Unit([each], alone.each[each.id]) for each in case.absent if each.id not in grouped)
    return [*filter(None, shared), *singles], unfit


def _peaks(unit: Unit, surroundings: Surroundings, submodels: Submodels) -> dict[int, WallStress]:
    loading, slack = surroundings.case.solution.loading, APART if len(unit.features) == 1 else CROWDED
    walls = stress_on(
        surroundings.full_field(unit), loading, {each.id: each.body.walls for each in unit.features}
    )
    return {number: submodels.peak(number, wall, loading, slack) for number, wall in walls.items()}


def _shared(
    case: SolvedCase, alone: SharpFigures, cutter: Cutter, features: Sequence[FeatureQuadrature]
) -> Unit | None:
    """None if no patch can hold them all."""
    # A patch that was too small for each feature alone is not tried again for all together.
    margin = min(extent.margin if (extent := alone.each[each.id].extent) else 0 for each in features)
    try:
        effect = effect_of(features, case, cutter, minor_error(alone.each.values(), case), margin)
    except ComputationError:
        return None
    return Unit(features, effect) if effect.forces else None


def _joint(units: Sequence[Unit], coupling: Coupling, screened: float, case: SolvedCase) -> Joint:
    solution, effects = case.solution, [unit.effect for unit in units]
    work = {number: term for reply in coupling.replies for number, term in reply.work.items()}
    value, lower, upper = (_squares(effects, end) for end in ("value", "lower", "upper"))
    # The iteration is too stiff, as the clamped patches are. Only the rest is interaction.
    found = max(sum(work.values()), 0)
    cross = found - min(max(found, lower), value)
    doubt, gap = COARSENESS * abs(cross), (upper - lower) * max(found / (value or math.inf), 1)
    squared = Bounds(
        value + cross, max(min(found, value + cross) - doubt, 0), max(found + gap, value + cross) + doubt
    )
    error = Bounds(math.sqrt(squared.value), math.sqrt(squared.lower), math.sqrt(squared.upper + screened**2))
    potential = sum(effect.potential.value for effect in effects if effect.potential) - cross / 2
    spread = (squared.upper - squared.lower) / 4 + screened**2 / 2
    joint = Joint(
        "patches",
        error,
        relative_change(Bounds.around(potential, spread), solution),
        work=work,
        warnings=tuple(
            warning for unit in units if len(unit.features) > 1 for warning in unit.effect.warnings
        ),
    )
    return _with_goal(joint, units, coupling) if case.adjoint else joint


def _with_goal(joint: Joint, units: Sequence[Unit], coupling: Coupling) -> Joint:
    """The features of one patch share its term as they share its error."""
    total, spread, terms = 0.0, 0.0, dict[int, float]()
    for unit, reply in zip(units, coupling.replies, strict=True):
        own, term = unit.effect.goal_change, reply.goal_change or 0
        assert own is not None
        total += term
        spread += own.upper - own.lower + COARSENESS * abs(term - own.value)
        weight = sum(map(abs, reply.work.values())) or math.inf
        terms |= {number: term * abs(work) / weight for number, work in reply.work.items()}
    return replace(joint, goal_change=Bounds.around(total, spread), goal_terms=terms)


def _unchecked(case: SolvedCase, alone: SharpFigures, doubted: Collection[int]) -> Joint:
    """As if the features did not feel one another, between the widest bounds that their own errors allow."""
    effects, solution = list(alone.each.values()), case.solution
    value, uppers = math.sqrt(_squares(effects, "value")), sum(effect.error.upper for effect in effects)
    potentials = [effect.potential for effect in effects if effect.potential]
    goals = [effect.goal_change for effect in effects if effect.goal_change]
    potential = Bounds.around(sum(each.value for each in potentials), uppers**2 / 2)
    goal = Bounds.around(sum(each.value for each in goals), sum(abs(each.value) for each in goals))
    return Joint(
        "failed" if doubted else "patches",
        Bounds(value, 0, uppers),
        relative_change(potential, solution),
        goal if case.adjoint else None,
        doubted=frozenset(doubted),
    )


def _squares(effects: Iterable[Effect], end: str) -> float:
    return sum(getattr(effect.error, end) ** 2 for effect in effects)
