"""What all absent features do to the modes together, as their patches know it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....model.errors import ComputationError
from ...analyses.modal import Modes
from ...analyses.static import SolvedCase
from ...arrays import Floats
from ...runtime.executor import Executor
from ..patches.cutter import Cutter
from ..together.coupling import Unit, coupled
from ..together.neighbours import Gap, linked
from ..together.on_patches import COSTLY, LARGEST_CLUSTER, interaction
from .influence import Influence, Prediction, predicted
from .patches import LocalModes, local_modes

COARSENESS = 0.25  # the share of the features' effect on one another that one update may miss
UNFELT = 4e-3  # of a mode's energy: errors that together have less do not change one another by much


@dataclass(frozen=True, eq=False)
class Together:
    """The patches' prediction for the full part."""

    prediction: Prediction
    doubts: Floats  # half the interval of each shift
    doubted: frozenset[int]  # the features for which that may not hold


def on_patches(
    alone: Mapping[int, LocalModes], between: Sequence[Gap], modes: Modes, cutter: Cutter, executor: Executor
) -> Together:
    """Close neighbours share a patch, and the others feel one another through their polarisations."""
    close = [gap for gap in between if gap.is_close and _may_matter(gap, alone)]
    groups = [
        [alone[each.id] for each in group] for group in linked([(gap.wider, gap.other) for gap in close])
    ]
    shared = executor.map(
        lambda group: _shared(group, modes, cutter), groups, "Solving around close neighbours"
    )
    units = [each for each in shared if each]
    sharing = {feature.id for unit in units for feature in unit.features}
    doubted = {each.features[0].id for group in groups for each in group} - sharing
    units += [each for number, each in alone.items() if number not in sharing]
    for unit in (*units, *alone.values()):
        if unit.is_held or unit.influence.may_lack_mode:
            doubted.update(feature.id for feature in unit.features)
    total = sum((unit.influence for unit in units), Influence.none(modes))
    if not doubted:
        crosses, unsettled = zip(
            *(_cross(n, units, modes, cutter, executor) for n in range(modes.followed)), strict=True
        )
        doubted.update(*unsettled)
        doubt = total.doubt + COARSENESS * np.abs(crosses)
        total = replace(total, compliance=total.compliance + np.diag(crosses), doubt=doubt)
    prediction = predicted(total, modes)
    return Together(prediction, _doubts(total, prediction, modes), frozenset(doubted))


def _may_matter(gap: Gap, alone: Mapping[int, LocalModes]) -> bool:
    """Features that hardly strain do little together too, unless they leave a ligament that may vibrate."""
    pair = [alone[each.id] for each in (gap.wider, gap.other) if each.id in alone]
    return len(pair) == 2 and (gap.is_ligament or any(one.forces for each in pair for one in each.effects))


def _shared(group: Sequence[LocalModes], modes: Modes, cutter: Cutter) -> LocalModes | None:
    """None if no patch can hold them all, or if it would cost about as much as the full part."""
    unknowns = sum(each.effects[0].unknowns for each in group)
    if len(group) > LARGEST_CLUSTER[modes.system.mesh.dimension] or unknowns > 2 * COSTLY:
        return None
    try:
        features, margin = [each.features[0] for each in group], min(each.extent.margin for each in group)
        return local_modes(features, modes, cutter, margin)
    except ComputationError:
        return None


def _cross(
    number: int, local: Sequence[LocalModes], modes: Modes, cutter: Cutter, executor: Executor
) -> tuple[float, frozenset[int]]:
    """What acting together adds to one mode's compliance, and the features that have not settled."""
    units = [Unit(each.features, each.effects[number]) for each in local if each.effects[number].forces]
    solution, squares = modes.solutions[number], [unit.effect.error.value**2 for unit in units]
    if len(units) < 2 or sum(squares) < UNFELT * solution.eigenvalue:
        return 0.0, frozenset()
    try:
        coupling = coupled(units, (), SolvedCase(solution, ()), cutter, executor)
    except ComputationError:
        return 0.0, frozenset(feature.id for unit in units for feature in unit.features)
    return interaction(units, coupling) / solution.eigenvalue, coupling.unsettled


def _doubts(total: Influence, prediction: Prediction, modes: Modes) -> Floats:
    """The compliance's, and what the few modes leave out: about the square of each change."""
    rigid, weights = len(modes.rigid), prediction.mixes**2
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
    of_compliance = weights @ (total.doubt / np.maximum(1 + np.diag(total.compliance), 0.1))
    of_mass = weights @ (np.abs(np.diag(total.mass)) / 20 + (total.mass**2).sum(axis=1))[rigid:]
    own = (of_compliance + of_mass + weights @ _from_above(total, modes)) / 2
    return (1 + prediction.shifts) * (own + prediction.by_stiffness**2 / 2)


def _from_above(total: Influence, modes: Modes) -> Floats:
    """How far the modes that are not followed may push each one down, if they mix as the followed ones do."""
    rigid, size = len(modes.rigid), modes.followed
    couplings = (total.compliance + total.mass[rigid:, rigid:]) ** 2 * (1 - np.eye(size))
    followed, above = modes.eigenvalues[:size, None], modes.eigenvalues[size:]
    nearness = (followed / np.maximum(above - followed, followed / 10)).sum(axis=1)
    return couplings.max(axis=1) * nearness
