"""What the user must know before trusting the last solve's figures."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ...model.job import Settings
from ...model.pins import pin_warnings
from ...model.problem import Material
from ...model.result import Feature, Result
from ...model.spelling import it_or_them, listed
from ..adapt.loop import Round
from ..adapt.verdict import VANISHING, Verdict
from ..analyses.solution import Solution
from ..analyses.static import SolvedCase
from ..conditions.nodal import constraints_on
from ..estimators.patches.changes import changed_quantity
from ..geometry.origins import NEW
from ..geometry.recognition.naming import words_for
from ..planning.plan import Plan
from .linearity import about_linearity
from .stress_warnings import about_stress, about_yield
from .summary import limited_answers
from .support_warnings import about_floating, about_pads

NOTABLE = 0.1  # of the total estimate
CREEPING = 10  # a Reynolds number
JUMP = 0.1  # of the solution's range


def about_plan(plan: Plan, features: Sequence[Feature]) -> Iterator[str]:
    """The warnings that need no solve: of the geometry, and of the pins."""
    yield from plan.layout.warnings
    for number, reason in plan.kept.items():
        if plan.pins.get(number) == "remove":
            yield f"{plan.features[number].label} is pinned as removed, but stays. {reason}"
    for each in features:
        if each.id in plan.nested and each.state != "removed" and plan.pins.get(each.id) == "remove":
            reason = each.reason or "Pin the feature that it is on as kept, and it goes."
            yield f"{each.label} is pinned as removed, but stays. {reason}"
    yield from pin_warnings(plan.settings.pins, features)


def about_size_limit(plan: Plan) -> Iterator[str]:
    """A bore that is held or loaded is what the part is for, and no feature to be."""
    terms = [term for each in plan.analysis.all_loadings for term in (*each.supports, *each.loads)]
    named = frozenset[int]().union(*(term.faces for term in terms if NEW not in term.faces))
    if misses := [miss for miss in plan.layout.near_misses if not miss.faces & named]:
        counts, share = Counter(miss.kind for miss in misses), max(miss.share for miss in misses)
        things = " and ".join(f"{count} {words_for(kind)[count > 1]}" for kind, count in counts.items())
        yield (
            f"The part keeps {things} of up to about {100 * share:.2g} % of its volume, just above the "
            f"size limit of {100 * plan.settings.size_limit:g} %. Raise the limit to make features of them."
        )


def about_round(plan: Plan, last: Round, result: Result) -> Iterator[str]:
    """The warnings of the last round alone, so that none blames a feature that has come back for an error.

    Those that void the answers come first, and advice last.
    """

    def of_each(warnings_of: Callable[[Verdict], Iterable[str]]) -> Iterator[str]:
        for verdict in last.verdicts:
            for sentence in warnings_of(verdict):
                yield verdict.case.solution.loading.about(sentence) if len(last.verdicts) > 1 else sentence

    yield from of_each(lambda verdict: about_linearity(verdict.case.solution))
    yield from of_each(lambda verdict: _about_model(verdict, plan.material))
    yield from of_each(lambda verdict: about_floating(verdict.case.solution))
    yield from _about_check(last, plan)
    yield from about_yield(result, list(plan.strengths))
    yield from _about_mesh(plan, last, result)
    yield from about_stress(last, result)
    yield from about_pads(plan.analysis.all_loadings)
    yield from of_each(lambda verdict: _about_pins(verdict, plan))
    for verdict in last.verdicts:
        yield from verdict.warnings
    yield from of_each(_about_changes)
    yield from of_each(_about_estimator)
    yield from _about_settings(plan.settings)


def _about_check(last: Round, plan: Plan) -> Iterator[str]:
    labels = [plan.features[number].label for number in sorted(last.doubted)]
    obstacle = next((each.joint.obstacle for each in last.verdicts if each.joint and each.joint.obstacle), "")
    if labels and plan.settings.criterion == "paper":
        yield (
            f"The paper's estimator misses a thin ligament, or loads that act together, at {listed(labels)}. "
            "The error may be many times its estimate. Use the sharp criterion, which measures that."
        )
    elif labels:
        yield (
            f"The total could not be checked at {listed(labels)}, so the error and the stresses may be "
            f"higher than shown. {obstacle} Pin {it_or_them(labels)} as kept to be sure."
        )
    elif obstacle:
        yield (
            "The local solves leave some doubt, which a solve of the full part was to settle. "
            f"{obstacle} Go by the bounds, and allow for higher stresses between close features."
        )


def _about_changes(verdict: Verdict) -> Iterator[str]:
    change, solution = verdict.joint and verdict.joint.change, verdict.case.solution
    if change and change.lower <= -1:
        quantity = changed_quantity(solution)
        yield f"The features change the {quantity} by too much to predict. Adapt, or pin them as kept."
    if verdict.goal_vanishes:
        yield (
            "The goal is as good as zero both with and without the features, so the tolerance is a share of "
            f"{100 * VANISHING:g} % of the solution's largest value."
        )


def _about_settings(settings: Settings) -> Iterator[str]:
    usual = Settings()
    if settings.criterion == "sharp" and (settings.theta, settings.marking) != (usual.theta, usual.marking):
        yield "Theta and the marking rule steer the criterion paper alone. Choose that criterion to use them."


def _about_mesh(plan: Plan, last: Round, result: Result) -> Iterator[str]:
    if not (result.suggested_mesh_size and result.mesh_error and result.energy_norm):
        return
    cure = f"Try a mesh size of {result.suggested_mesh_size:g} mm."
    if limited := limited_answers(plan, last):
        shares = (f"± {100 * share:.2g} % in the {name.replace('_', ' ')}" for name, share in limited.items())
        yield f"The mesh limits the answer: refined as far as it goes, it leaves {listed(shares)}. {cure}"
    else:
        percent = 100 * result.mesh_error / result.energy_norm
        yield (
            f"The mesh limits the answer: its own error is about {percent:.2g} %, more than the features' "
            f"and than the tolerance. {cure}"
        )


def _about_estimator(verdict: Verdict) -> Iterator[str]:
    labels, estimates = _labels(verdict), verdict.paper.each
    least = NOTABLE * verdict.paper.total
    if lopsided := [
        labels[number]
        for number, found in estimates.items()
        if found.value > least and found.mean > found.oscillation
    ]:
        yield (
            f"The mean term dominates the paper's estimate of {listed(lopsided)}: a net force, heat or flow "
            f"is missing there. Its effect reaches far, so keep {it_or_them(lopsided)} or load the "
            "simplified part to match."
        )
    if _is_vented(verdict.case):
        yield (
            "The velocity is given on every wall of the simplified flow. There the estimate can be below the "
            "error, which is mostly a shift of the pressure, and open holes trade fluid, so their errors do "
            "not add."
        )


def _about_model(verdict: Verdict, material: Material) -> Iterator[str]:
    solution = verdict.case.solution
    is_flow = solution.system.medium.law_type.incompressible
    if clash := _jump(solution) or (
        _jump(solution.heat) if solution.heat and solution.heat.is_strained else []
    ):
        cure = "give an inlet its speed along the normal" if is_flow else "keep them apart"
        also = " The pressure drop grows with it, past any interval." * is_flow
        yield (
            f"The values of {listed(clash)} jump where they meet, which takes infinite energy. So the energy "
            f"norm grows with a finer mesh, and all shares of it are too low.{also} If you can, {cure}."
        )
    if is_flow and (reynolds := _reynolds(solution, material.density or 0)) > CREEPING:
        yield (
            f"The Reynolds number is about {reynolds:.2g}, and Stokes flow holds up to about {CREEPING}. "
            "Inertia is left out, so the true pressure drop is higher. Use the figures only to rank features."
        )


def _about_pins(verdict: Verdict, plan: Plan) -> Iterator[str]:
    pinned = [label for number, label in _labels(verdict).items() if plan.pins.get(number) == "remove"]
    if pinned and (verdict.total_share > plan.tolerance or verdict.judged and verdict.judged.critical):
        yield f"The error is above the tolerance, and {listed(pinned)} may not come back. Unpin to allow it."


def _is_vented(case: SolvedCase) -> bool:
    """Whether an absent feature opens a closed flow."""
    walls = (material.wall for feature in case.absent for material in feature.materials)
    fixed = case.solution.loading.fixed
    return case.solution.equations.is_closed and not all(fixed(wall.origins).all() for wall in walls)


def _jump(solution: Solution) -> list[str]:
    """The labels of the supports that meet another with a different value."""
    mesh, values = solution.system.mesh, solution.field.values
    least = JUMP * np.abs(values - solution.level).max()
    alone = {each.label: constraints_on(mesh, [each], values.shape[1]) for each in solution.loading.supports}
    overruled = np.zeros(values.shape, dtype=bool)
    for own in alone.values():
        overruled |= np.abs(own.held(own.values - values)) > least
    return [label for label, own in alone.items() if own.held(overruled.astype(float)).any()]


def _reynolds(solution: Solution, density: float) -> float:
    """A flow's Reynolds number, by its largest speed and its hydraulic diameter."""
    mesh, viscosity = solution.system.mesh, solution.system.medium.coercivity
    diameter = 4 * mesh.weights.sum() / mesh.boundary[1].area
    return float(density * solution.field.largest * diameter / viscosity)


def _labels(verdict: Verdict) -> dict[int, str]:
    return {feature.id: feature.label for feature in verdict.case.absent}
