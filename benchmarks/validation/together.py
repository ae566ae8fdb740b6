"""Whole runs on parts whose features crowd, and on real ones, against a fine solve of the full part."""

from dataclasses import dataclass, replace

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job, Settings

from .fine import Truth


@dataclass(frozen=True)
class Trial:
    """An estimate and an adapt of one part, held against the truth."""

    check: str  # how the estimate was checked
    value: float  # the estimate's total, over the true error
    is_inside: bool  # the true error, of both runs, lies within their bounds give or take 5 %
    excess: float  # the largest true share of a converged run, over the tolerance
    stresses: dict  # each feature's stress in the two runs, over the true one


def trial(part, problem, tolerance, finer=1.5):
    session, job = Session(), Job("estimate", part, problem, Settings(tolerance=tolerance))
    results = [session.run(job), session.run(replace(job, task="adapt"))]
    truth = Truth(session, job, finer)
    errors, stresses = [truth.error(result) for result in results], truth.stresses()
    shares = [
        abs(truth.goal_change(result)) / result.goal_scale
        if error and problem.goal
        else error / result.energy_norm
        for result, error in zip(results, errors, strict=True)
    ]
    return Trial(
        results[0].check,
        results[0].error.value / errors[0] if errors[0] else 1,
        all(r.error.lower / 1.05 <= e <= r.error.upper * 1.05 for r, e in zip(results, errors, strict=True)),
        max((share / tolerance for r, share in zip(results, shares, strict=True) if r.converged), default=0),
        {
            (result.task, feature.label): feature.peak_stress / stresses[feature.id]
            for result in results
            for feature in result.features
            if feature.peak_stress and stresses.get(feature.id)
        },
    )
