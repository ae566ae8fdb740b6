"""What each absent feature does to one answer, when the tolerance refers to that."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...model.answers import AnswerName
from ...model.errors import InputError
from ...model.result import Bounds
from ..arrays import Floats
from ..estimators.answers.peak import peak_load
from ..estimators.stress.walls import stress_around, stress_load
from ..estimators.together.joint import FullPart, Measured
from ..meshing.quadrature import FeatureQuadrature
from ..planning.plan import Plan
from .verdict import Judged, Verdict


def judged_by(
    name: AnswerName, verdict: Verdict, full: FullPart, measured: Measured | None, plan: Plan
) -> Verdict:
    about, by_strength = verdict.case.solution.loading.about, name == "safety_factor"
    if measured is None or name not in verdict.answers:
        raise InputError(about(f"The part has no {name.replace('_', ' ')} to judge by. Judge by the energy."))
    if name in measured.probe.given and measured.probe.at is None:
        other = next(each for each in measured.probe.values if each != name)
        raise InputError(
            about(f"The {name.replace('_', ' ')} is given, so no feature changes it. Judge by {other}.")
        )
    found = (
        _by_stress(verdict, full, plan, by_strength)
        if by_strength or name == "stress"
        else _by_probe(name, verdict, full, measured)
    )
    absent = dict.fromkeys((each.id for each in verdict.case.absent), 0.0)
    return replace(verdict, judged=replace(found, terms=absent | dict(found.terms)))


def _by_probe(name: AnswerName, verdict: Verdict, full: FullPart, measured: Measured) -> Judged:
    probe, absent = measured.probe, verdict.case.absent
    size = abs(verdict.answers[name].value - probe.level) or 1.0
    change = Bounds.around(measured.change * size, measured.doubt * size)
    if not absent:
        return Judged(size, change, {})
    if probe.at is None:  # a flow's figures go with its energy
        squares = {number: share**2 for number, share in verdict.joint_shares.items()}
        total = sum(squares.values()) or 1
        return Judged(size, change, {number: change.value * own / total for number, own in squares.items()})
    terms = full.terms(partial(peak_load, point=probe.at))
    # The rest is a feature's doing if it has moved the peak, as a boss at a tip does.
    assert verdict.probe is not None and verdict.probe.at is not None
    if mover := _feature_at([probe.at, verdict.probe.at], absent):
        terms[mover] = terms.get(mover, 0) + change.value - sum(terms.values())
    return Judged(size, change, terms)


def _by_stress(verdict: Verdict, full: FullPart, plan: Plan, by_strength: bool) -> Judged:
    """A feature counts if it moves the stress at the hot spot, is itself one, or leaves a false one.

    By strength, each stress counts as the one that would take the weakest material as near to yield.
    """
    assert verdict.joint is not None
    answer, field, stresses = verdict.answers["stress"], verdict.case.solution.field, verdict.joint.stresses
    peak, most, weakest = answer.value, answer.upper, min(plan.strengths, default=0)
    if by_strength:
        answer = verdict.answers["safety_factor"]
        peak, most = weakest / answer.value, weakest / answer.lower
    assert answer.at is not None
    hot_spot = plan.frame.from_space(np.array(answer.at))
    shares = full.terms(partial(stress_load, point=hot_spot)) if verdict.case.absent else {}
    terms, critical, own_errors = {number: peak * share for number, share in shares.items()}, set(), [0.0]
    for feature in verdict.case.absent:
        found = (stresses[number] for number in feature.body.ids if number in stresses)
        own = max(found, key=lambda each: each.highest or 0, default=None)
        strength = plan.strength_at([own.face] if own else feature.body.walls)
        weight = weakest / strength if by_strength and strength else 1
        without, highest = weight * stress_around(feature, field), weight * (own.highest or 0 if own else 0)
        if own and highest and (highest >= (1 - plan.tolerance) * peak or weight * own.most > most):
            critical.add(feature.id)
            own_errors.append(highest - without)
        elif without > most:
            own_errors.append(peak - without)
        else:
            continue
        terms[feature.id], shares[feature.id] = own_errors[-1], 0
    # Several hot spots do not add up: the highest counts.
    change = max(own_errors, key=abs) + peak * sum(shares.values())
    return Judged(
        peak,
        Bounds.around(change, verdict.answers["stress"].spread * abs(change)),
        terms,
        frozenset(critical),
    )


def _feature_at(points: Sequence[Floats], features: Sequence[FeatureQuadrature]) -> int | None:
    """The nearest to any of the points, if one lies within its own width."""
    widths = {
        each.id: min(np.linalg.norm(each.points - point, axis=1).min() for point in points) / each.width
        for each in features
    }
    nearest = min(widths, key=widths.__getitem__)
    return nearest if widths[nearest] < 1 else None
