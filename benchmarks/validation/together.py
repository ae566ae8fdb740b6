"""Whole runs on parts whose features crowd, and on real ones, against fine solves of the full part."""

import json
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.errors import DefeatureError
from DefeatureWorkbench.model.explaining import explain
from DefeatureWorkbench.model.job import Job, Settings
from tests.crowded_parts import KINDS, crowded_part

from ..parts import FIELD
from ..tables import markdown
from .cases import real_case, reference_case, reference_values, run
from .fine import Truth
from .page import figure, log, span

SEEDS = range(300, 360)
CASES = ("hinge_lever", "hinge_goal", "thin_hinge", "two_holes", "notched_bar", "pins", "small_fillet")
FAINT = 1e-3  # of the part's peak stress: lower ones are not counted
FALSE, LOW = 1.1, 0.85  # a converged run's true share over the tolerance, and a stress over the true one


@dataclass(frozen=True)
class Trial:
    """One `adapt`, held against the truth."""

    check: str  # of its last solve that lacked a feature
    values: list  # the total over the true error, in its first solve and in its last
    is_inside: bool  # both true errors lie within the bounds, give or take 5 %
    excess: float | None  # the true share over the tolerance, if it has converged
    stresses: list  # each feature's stress over the true one
    unstressed: int  # features that have a true stress, and were given none

    @property
    def is_false(self):
        return (self.excess or 0) > FALSE


def trial(part, problem, tolerance, finer=1.5):
    session, job = Session(), Job("adapt", part, problem, Settings(tolerance=tolerance))
    result, truth = session.run(job), Truth(session, job, finer)
    first, last = (
        {feature.id for feature in result.features if feature.state in states}
        for states in (("removed", "reinserted"), ("removed",))
    )
    pairs = [
        (result.iterations[at].error, truth.error(absent))
        for at, absent in ((0, first), (-1, last))
        if absent
    ]
    share = 0
    if last:
        share = (
            abs(truth.goal_change(last)) / result.goal_scale
            if problem.goal
            else pairs[-1][1] / result.energy_norm
        )
    known = truth.stresses()
    counted = [
        each for each in result.features if (known.get(each.id) or 0) > FAINT * (result.peak_stress or 0)
    ]
    return Trial(
        result.check or "",
        [error.value / true for error, true in pairs],
        all(error.lower / 1.05 <= true <= error.upper * 1.05 for error, true in pairs),
        share / tolerance if result.converged else None,
        [feature.peak_stress / known[feature.id] for feature in counted if feature.peak_stress],
        sum(not feature.peak_stress for feature in counted),
    )


def references():
    rows = []
    for name in CASES:
        case, known = reference_case(f"together/{name}"), reference_values(f"together/{name}")
        result = run("estimate", case, mesh_size=known.get("mesh_size"))
        error = result.error.scaled(100 / result.energy_norm)
        found = {
            "true_error": ("Error, %", f"{error.value:.3g} ({error.lower:.3g} to {error.upper:.3g})", 100),
            "peak_stress": (
                "Peak stress, MPa",
                figure(max(each.peak_stress or 0 for each in result.features)),
                1,
            ),
            "goal": ("Goal, mm", figure((result.goal or 0) + (result.goal_change or 0)), 1),
        }
        rows += [
            {
                "Case": name,
                "Figure": title,
                "Ours": ours,
                "Expected": figure(factor * known[key]),
                "Check": result.check,
            }
            for key, (title, ours, factor) in found.items()
            if key in known
        ]
    yield "The first estimate on [these cases](../tests/reference/README.md#features-that-act-together)."
    yield markdown(rows)
    session, job = Session(), Job("estimate", *reference_case("together/motor_bracket"))
    result = session.run(job)
    change = result.change_bounds.scaled(100)
    true = Truth(session, job, 1.5).change({each.id for each in result.features if each.state == "removed"})
    yield (
        f"On `motor_bracket`, whose gusset is a large feature, the deflection changes by "
        f"{change.value:.1f} % ({change.lower:.1f} to {change.upper:.1f} %) by the estimate, "
        f"and by {100 * true:.1f} % on the fine mesh."
    )


def crowded():
    trials = each_in_a_process(_crowded_trial, SEEDS)
    yield (
        f"`adapt` on the seeds {SEEDS[0]} to {SEEDS[-1]} of `tests/crowded_parts.py`, which were not used in "
        "development, at tolerances of 2 to 20 %. The true error is from one mesh whose cells at the "
        "features are 1.5 times finer than `verify`'s. The true stresses are from a mesh of the full part "
        "alone, whose cells at each peak are halved twice more, if gmsh and memory allow. "
        "Both come from our own solver."
    )
    by_kind = {kind: [each for own, each in trials if own == kind] for kind in KINDS}
    rows = [{"Kind": kind, "Parts": len(own)} | _counts(own) for kind, own in by_kind.items()]
    log(rows)
    yield markdown([{"Parts": len(trials)} | _counts([each for _, each in trials])])
    yield (
        "A run is falsely converged if its true share is over 1.1 times the tolerance. Its bounds miss if "
        "the true error of its first or its last solve lies over 5 % outside them. Stresses count if they "
        "are finite, and above 0.1 % of the part's peak. Screened features are given none."
    )


def field():
    if not FIELD.is_dir():
        raise SystemExit(f"There are no parts from industry in {FIELD}.")
    entries = [
        each for each in json.loads((FIELD / "files.json").read_text()) if each["file"].startswith("parts/")
    ]
    loaded = [each for each in entries if "fix" in each]
    outcomes = each_in_a_process(_field_trial, loaded, "Its process crashed, or ran out of memory.")
    found = dict(zip((each["file"][6:] for each in loaded), outcomes, strict=True))
    trials = {name: each for name, each in found.items() if isinstance(each, Trial)}
    yield (
        f"The same on {len(loaded)} STEP parts from public repositories, at 5 %, with cells 1.25 times "
        "finer. Each is of steel, with one face fixed and an oblique force on another. They were used in "
        "development."
    )
    log([{"Part": name, "Check": each.check} | _counts([each]) for name, each in trials.items()])
    yield markdown([{"Parts": len(trials)} | _counts(list(trials.values()))])
    if failures := [f"- {name}: {each}" for name, each in found.items() if name not in trials]:
        yield "These have no truth to go by:"
        yield "\n".join(failures)


def _counts(trials):
    values, stresses = (
        [ratio for each in trials for ratio in getattr(each, name)] for name in ("values", "stresses")
    )
    return {
        "Converged": sum(each.excess is not None for each in trials),
        "Falsely": sum(each.is_false for each in trials),
        "Bounds miss": sum(not each.is_inside for each in trials),
        "Total over the truth": span(values),
        "Stresses": len(stresses),
        "Over 15 % too low": sum(ratio < LOW for ratio in stresses),
        "Stress over the truth": span(stresses),
        "Screened": sum(each.unstressed for each in trials),
    }


def _crowded_trial(seed):
    known = crowded_part(seed)
    found = trial(known.part, known.problem, known.tolerance)
    print(seed, known.kind, found, file=sys.stderr)
    return known.kind, found


def _field_trial(entry):
    """Or the first sentence of the error that ends it."""
    try:
        found = trial(*real_case(FIELD / entry["file"], entry), tolerance=0.05, finer=1.25)
    except (DefeatureError, MemoryError) as error:
        found = f"{str(explain(error)).split('. ')[0]}."
    print(entry["file"], found, file=sys.stderr)
    return found


def each_in_a_process(work, tasks, if_dead=None):
    """Which gives its memory back. One that dies gives `if_dead`, or else ends the run."""

    def alone(task):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            try:
                return process.submit(work, task).result()
            except BrokenProcessPool:
                if if_dead is None:
                    raise
                return if_dead

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(alone, tasks))
