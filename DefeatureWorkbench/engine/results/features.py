"""Each feature's figures, gathered over the rounds and the load cases."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...model.result import Bounds, Feature
from ..adapt.answering import unsolved_stresses
from ..adapt.loop import Round
from ..adapt.verdict import Verdict
from ..estimators.patches.changes import changed_quantity, relative_change
from ..estimators.together.neighbours import Gap, linked

# When features count as acting together: the factor between a share among the others and that alone,
# and the least that this comes to for all of them, over the tolerance or over the total if that is less.
IF_CLOSE, IF_APART = (1.1, 0.25), (1.4, 0.5)


class Ledger:
    """Keeps errors as shares, since each round and each load case has a norm of its own."""

    def __init__(self) -> None:
        self._features: dict[int, Feature] = {}
        self._quantities: dict[int, str | None] = {}  # what each feature's change is of

    def record(self, found: Round) -> None:
        """A feature keeps the figures of its last absence, in the load case where it mattered most."""
        plan, between = found.checker.plan, found.checker.gaps
        partners = {verdict: dict(_partners(verdict, between, plan.tolerance)) for verdict in found.verdicts}
        for number in (feature.id for feature in found.worst.case.absent):
            verdict = max(
                found.verdicts, key=lambda each: max(each.shares[number], each.joint_shares[number])
            )
            others = partners[verdict].get(number, ())
            self._quantities[number] = changed_quantity(verdict.case.solution)
            self._features[number] = replace(
                _as_shares(self._features.get(number, plan.features[number]), verdict),
                acts_with=others,
                joint_share=verdict.joint_shares[number] if others else None,
            )

    def features(self, last: Round) -> dict[int, Feature]:
        """By id, with their stresses, and with each share turned into that of the worst case's scale."""
        plan, worst = last.checker.plan, last.worst
        norm, quantity = worst.case.solution.energy_norm, changed_quantity(worst.case.solution)
        walls, nested = {**plan.own_walls, **plan.walls}, defaultdict(list)
        for number, feature in plan.nested.items():
            nested[feature.parent].append(number)
        ceilings = [
            unsolved_stresses(each)
            for each in last.verdicts
            if plan.strengths and each.sharp and not last.doubted
        ]

        def final(feature: Feature) -> Feature:
            feature, face = _with_stress(feature, [feature.id, *nested[feature.id]], last)
            strength = plan.strength_at([face] if face else walls[feature.id])
            stress = feature.peak_stress or max((each.get(feature.id, 0) for each in ceilings), default=0)
            return replace(
                feature,
                estimate=feature.estimate and feature.estimate * norm,
                error=feature.error and feature.error.scaled(norm),
                goal_change=feature.goal_change and feature.goal_change * worst.scale,
                change=feature.change if self._quantities.get(feature.id) == quantity else None,
                safety_factor=strength / stress if strength and stress else None,
            )

        return {
            number: final(feature)
            for number, feature in {**plan.features, **plan.nested, **self._features}.items()
        }


def _with_stress(feature: Feature, walls: Sequence[int], last: Round) -> tuple[Feature, int]:
    """The highest on these features' walls in any load case, and the face that has it."""
    joints = [each.joint for each in last.verdicts if each.joint]
    if not (stresses := [joint.stresses[n] for joint in joints for n in walls if n in joint.stresses]):
        return feature, 0
    top, singular = max(stresses, key=lambda each: each.highest or 0), any(each.singular for each in stresses)
    return replace(
        feature, peak_stress=top.highest or None, averaged_over=top.averaged_over, singular=singular
    ), top.face


def _as_shares(feature: Feature, verdict: Verdict) -> Feature:
    solution, paper = verdict.case.solution, verdict.paper.each.get(feature.id)
    feature = replace(feature, estimate=paper.value / solution.energy_norm if paper else None)
    if verdict.sharp is None:
        return feature
    effect = verdict.sharp.each[feature.id]
    error, change, goal = effect.whole_error, relative_change(effect.potential, solution), effect.goal_change
    if len(verdict.shares) == 1 and verdict.joint and not verdict.doubted:  # the check knows it better
        error, change, goal = verdict.joint.error, verdict.joint.change, verdict.joint.goal_change
    if verdict.judged:
        goal = Bounds.around(verdict.judged.terms[feature.id], 0)
    return replace(
        feature,
        error=error.scaled(1 / solution.energy_norm),
        screened=effect.screened,
        change=change.value if change and _is_known(change) else None,
        goal_change=goal.value / verdict.scale if goal else None,
        singular=effect.singular,
    )


def _is_known(change: Bounds) -> bool:
    """Whether a feature's change is small, or else known to a quarter of itself."""
    return change.lower > -1 and change.upper - change.value <= max(0.05, abs(change.value) / 4)


def _partners(
    verdict: Verdict, between: Sequence[Gap], tolerance: float
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each feature that acts with others, and those others."""
    if verdict.sharp is None or verdict.judged:
        return
    alone, together, effects = verdict.shares, verdict.joint_shares, verdict.sharp.each
    measure = min(verdict.total_share, tolerance or math.inf)

    def moved(numbers: Iterable[int], factor: float, least: float) -> set[int]:
        """Those of them that the others change so much, unless that is all of no account."""
        found = {n for n in numbers if max(together[n], alone[n]) > factor * min(together[n], alone[n])}
        found = {n for n in found if together[n] > alone[n] or not effects[n].screened}
        return (
            found
            if sum(abs(together[n] ** 2 - alone[n] ** 2) for n in found) > (least * measure) ** 2
            else set()
        )

    close = [gap for gap in between if gap.is_close and {gap.wider.id, gap.other.id} <= alone.keys()]
    clusters = ({each.id for each in group} for group in linked([(gap.wider, gap.other) for gap in close]))
    groups = [cluster for cluster in clusters if moved(cluster, *IF_CLOSE)]
    # Those that no close neighbour explains act with one another, and with the largest.
    if apart := moved(set(alone).difference(*groups), *IF_APART):
        largest = max(alone.values())
        groups.append(apart | {number for number, share in alone.items() if share > 0.9 * largest})
    for number in alone:
        if others := set[int]().union(*(group for group in groups if number in group)) - {number}:
            yield number, tuple(sorted(others))
