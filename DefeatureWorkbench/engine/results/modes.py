"""Turns the rounds of a frequency analysis into a Result."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...model.answers import Answer, frequency_name
from ...model.result import Bounds, Feature, Iteration, Mode, Progress, Result
from ..adapt.modal_loop import ModalRound
from ..analyses.modal import Modes, hertz
from ..arrays import Floats
from ..estimators.mesh import finer_size
from ..estimators.modes.influence import Influence
from ..planning.plan import MESH_SHARE, Plan
from .fields import modal_surface
from .mode_warnings import about_modes

ALIKE = 0.5  # of a mode's kinetic energy, in the simplified modes that it resembles
REPEATED = 0.01  # between frequencies that have no order to speak of
AMONG = 1.1  # a feature's own frequency, over the last one: its patch makes it too high


def modal_iteration(found: ModalRound) -> Iteration:
    unknowns = found.simplified.modes.system.unknowns
    return Iteration(unknowns, 0.0, 0.0, tuple(sorted(found.marked)), shift=float(found.gross[found.worst]))


def with_shifts(found: ModalRound) -> dict[int, Feature]:
    """The absent features by id, each with its shifts and its own frequency."""
    features, renewed = found.checker.plan.features, {}
    for number, prediction in found.alone.items():
        own = _own_frequency(found.local[number].influence, found)
        renewed[number] = replace(features[number], shifts=prediction.split, own_frequency=own)
    return renewed


def with_modes(result: Result, plan: Plan, last: ModalRound) -> Result:
    """With the whole part's figures."""
    check, modes, worst = last.check, last.simplified.modes, last.worst
    scale = float(modes.frequencies[worst])
    shifts = [
        Bounds.around(*pair) for pair in zip(check.shifts.tolist(), check.shift_doubts.tolist(), strict=True)
    ]
    is_limited = check.source.mesh_shares.max() > plan.mesh_tolerance / MESH_SHARE

    def with_largest(feature: Feature) -> Feature:
        own = [feature.shifts[mode].value for mode in last.judged if feature.shifts]
        return replace(feature, goal_change=scale * max(own, key=abs) if own else None)

    result = replace(
        result,
        features=tuple(map(with_largest, result.features)),
        physics=plan.physics.name,
        criterion=plan.settings.criterion,
        tolerance=plan.tolerance,
        by=plan.settings.by,
        mesh_size=plan.mesh_size,
        unknowns=modes.system.unknowns,
        converged=bool(last.gross[worst] <= plan.tolerance and not check.doubted),
        check=check.route,
        suggested_mesh_size=finer_size(modes.system.mesh, plan.mesh_size, 1, 0) if is_limited else None,
        goal_scale=scale,
        goal_change=scale * shifts[worst].value,
        goal_change_bounds=shifts[worst].scaled(scale),
        answers=dict(_answers(last)),
        modes=tuple(map(Mode, shifts, last.gross.tolist(), _resembled(check.mixes, modes))),
        rigid_modes=len(check.source.modes.rigid),
        surface=modal_surface(check.source.modes, best_shapes(last), check.source is not last.simplified),
    )
    return replace(result, warnings=tuple(about_modes(result, plan, last)))


def best_shapes(last: ModalRound) -> Floats:
    """The full part's modes, on the mesh that its frequencies come from."""
    modes = last.check.source.modes
    if last.check.source is last.simplified and not last.check.doubted:
        return np.tensordot(last.check.mixes, modes.shapes[: modes.followed], 1)
    return modes.shapes[: modes.count]


def with_true_shifts(
    result: Result,
    last: ModalRound,
    each_alone: bool,
    report: Callable[[Progress], None],
) -> Result:
    """The result with the true shifts and frequencies, from a solve of the full part."""
    absent, alone = frozenset([*last.local, *last.failures]), {}
    shifts, full = np.zeros(len(result.modes)), last.simplified
    if absent:
        reference = last.checker.reference(last.state, last.simplified.modes, last.local)
        full = last.checker.full_part(reference)
        shifts = reference.shifts(absent, full.modes)
        for done, feature in enumerate(
            each for each in result.features if each_alone and each.id in last.local
        ):
            report(Progress(f"Solving with {feature.label} alone", done / len(absent)))
            pairs = zip(feature.shifts, reference.shifts_alone(feature.id, absent).tolist(), strict=True)
            alone[feature.id] = replace(
                feature, shifts=tuple(replace(each, true=true) for each, true in pairs)
            )
    rows = zip(result.modes, shifts.tolist(), full.converged.tolist(), strict=True)
    return replace(
        result,
        features=tuple(alone.get(each.id, each) for each in result.features),
        modes=tuple(replace(mode, true_shift=shift, true_frequency=true) for mode, shift, true in rows),
    )


def _own_frequency(influence: Influence, found: ModalRound) -> float | None:
    """The patch makes it too high, so it is the full part's nearest new mode if that has been solved."""
    if not (influence.may_lack_mode and influence.own_modes):
        return None
    check, modes = found.check, found.simplified.modes
    own = float(hertz(np.array(influence.own_modes[0].eigenvalue)))
    if check.route != "full part":
        return own if own < AMONG * modes.frequencies[-1] else None
    new = check.frequencies[np.equal(list(_resembled(check.mixes, modes)), 0)].tolist()
    return min((each for each in new if own < 2 * each), key=lambda each: abs(each - own), default=None)


def _answers(last: ModalRound) -> Iterator[tuple[str, Answer]]:
    # Each has its own correction for the mesh, which may turn the order of close ones.
    found, spreads = last.check.frequencies, last.check.spreads
    ends = np.sort([found, found * np.maximum(1 - spreads, 0), found * (1 + spreads)]).tolist()
    rows = zip(*ends, last.simplified.modes.frequencies.tolist(), strict=True)
    for number, (value, lower, upper, simplified) in enumerate(rows, 1):
        yield frequency_name(number), Answer(value, lower, upper, simplified, "Hz")


def _resembled(mixes: Floats, modes: Modes) -> Iterator[int]:
    """Among repeated modes, each resembles itself."""
    frequencies = hertz(modes.eigenvalues[: mixes.shape[1]])
    are_repeated = np.abs(frequencies[:, None] / frequencies - 1) < REPEATED
    for own, mix in enumerate(mixes):
        shares = are_repeated[: len(mix), : len(mix)] @ mix**2
        best = own if shares[own] >= ALIKE else int(shares.argmax())
        yield best + 1 if (mix**2).sum() >= ALIKE else 0
