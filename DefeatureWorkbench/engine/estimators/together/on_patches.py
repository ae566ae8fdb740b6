"""The joint figures from patches, of which close neighbours share one."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ....model.errors import ComputationError
from ....model.result import Bounds
from ...analyses.static import SolvedCase
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.executor import Executor
from ..patches.changes import relative_change
from ..patches.cutter import Cutter
from ..patches.figures import SharpFigures, minor_error
from ..patches.growth import Effect, effect_of, first_extent
from .coupling import Coupling, Unit, coupled
from .joint import Joint
from .neighbours import Gap, linked
from .patch_check import COARSENESS, PatchCheck

LARGEST_CLUSTER = {2: 40, 3: 12}  # features on one patch
LEAST_NODES = {2: 0, 3: 3000}  # of one feature's patch, as a rule
COSTLY = 60_000  # unknowns of a cluster's own patches together: the full part is then hardly more to solve
DEARER = 4  # an unknown of theirs over one of the full part: they are solved many times, and often in vain


def on_patches(
    case: SolvedCase,
    alone: SharpFigures,
    groups: Sequence[Sequence[FeatureQuadrature]],
    wanted: Collection[int],
    cutter: Cutter,
    executor: Executor,
) -> PatchCheck:
    """What the absent features do together. Each group shares a patch; the `wanted` will need a stress."""

    def unchecked(doubted: Iterable[int]) -> PatchCheck:
        return PatchCheck(case, _unchecked_joint(case, alone, frozenset(doubted)), cutter)

    largest = LARGEST_CLUSTER[case.solution.system.mesh.dimension]
    unfit = {number for number, effect in alone.each.items() if not (effect.forces or effect.screened)}
    unfit.update(alone.unsolved, (each.id for group in groups if len(group) > largest for each in group))
    if unfit:
        return unchecked(unfit)
    shared = executor.map(partial(_shared, case, alone, cutter), groups, "Solving around close neighbours")
    if None in shared:
        return unchecked(
            each.id for group, unit in zip(groups, shared, strict=True) if not unit for each in group
        )
    grouped = {feature.id for group in groups for feature in group}
    singles = [Unit([each], alone.each[each.id]) for each in case.absent if each.id not in grouped]
    if not (units := [unit for unit in (*shared, *singles) if unit and not unit.effect.screened]):
        return unchecked(())
    smooth = (
        unit for unit in units if not unit.effect.singular and case.solution.system.medium.law_type.has_stress
    )
    stressed = {unit for unit in smooth if any(each.id in wanted for each in unit.features)}
    try:
        coupling = coupled(units, stressed, case, cutter, executor)
    except ComputationError:
        return unchecked(alone.each)
    if coupling.unsettled:
        return unchecked(coupling.unsettled)
    screened = math.hypot(*(unit.effect.error.value for unit in singles if unit.effect.screened))
    return PatchCheck(case, _joint(units, coupling, screened, case), cutter, units, coupling.replies)


def is_costly(group: Iterable[FeatureQuadrature], alone: SharpFigures) -> bool:
    """Whether a patch for all these features would be a good part of the whole."""
    return sum(alone.each[feature.id].unknowns for feature in group) > COSTLY


def will_be_costly(between: Iterable[Gap], components: int, full_unknowns: float) -> bool:
    """Whether the patches of close features are predicted to cost what a full part of this size does."""
    sizes = []
    for group in _close_groups(between):
        dimension = group[0].frame.dimension
        sizes.append(components * sum(max(each.nodes_at_walls(), LEAST_NODES[dimension]) for each in group))
        if len(group) > LARGEST_CLUSTER[dimension] or sizes[-1] > COSTLY:
            return True
    return sum(sizes) > max(COSTLY, full_unknowns / DEARER)


def interaction(units: Sequence[Unit], coupling: Coupling) -> float:
    """What the units' acting together adds to the sum of their squared errors."""
    value, lower = (_squares((unit.effect for unit in units), end) for end in ("value", "lower"))
    found = max(sum(term for reply in coupling.replies for term in reply.work.values()), 0)
    # The iteration is too stiff, as the clamped patches are. Only the rest is interaction.
    return found - min(max(found, lower), value)


def cluster_patches(between: Iterable[Gap], cutter: Cutter) -> Iterator[Callable[[], object]]:
    """Steps for `Executor.prefetch`, which mesh the first patch of each small group of close features."""
    for group in _close_groups(between):
        widths = [feature.width for feature in group]
        if len(group) <= 4 and max(widths) < 2 * min(widths):
            yield partial(cutter.patch, group, first_extent(group))


def _close_groups(between: Iterable[Gap]) -> list[list[FeatureQuadrature]]:
    return linked([(gap.wider, gap.other) for gap in between if gap.is_close])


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
    found, cross = max(sum(work.values()), 0), interaction(units, coupling)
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
    total, spread, terms = 0.0, 0.0, dict[int, float]()
    for unit, reply in zip(units, coupling.replies, strict=True):
        own, term = unit.effect.goal_change, reply.goal_change or 0
        assert own is not None
        total += term
        spread += own.upper - own.lower + COARSENESS * abs(term - own.value)
        terms |= reply.shared(term)
    return replace(joint, goal_change=Bounds.around(total, spread), goal_terms=terms)


def _unchecked_joint(case: SolvedCase, alone: SharpFigures, doubted: frozenset[int]) -> Joint:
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
        doubted=doubted,
    )


def _squares(effects: Iterable[Effect], end: str) -> float:
    return sum(getattr(effect.error, end) ** 2 for effect in effects)
