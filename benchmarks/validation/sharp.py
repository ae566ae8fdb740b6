"""The sharp figures against full solves."""

import numpy as np

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job
from tests.random_parts import random_part

from ..parts import CORPUS, corpus_entry
from . import cases
from .cases import matched, reference_case, reference_values, run
from .fine import Truth
from .page import log, plot, ratios, span

CORPUS_PARTS = (
    "Page_063_Exercise3D-04_byHannu.fcstd",
    "Page_074_Exercise3D-15_byHannu.fcstd",
    "Page_084_Exercise3D-25_byHannu.fcstd",
    "page67_bysalp.fcstd",
    "ANC101.stp",
)
REFERENCES = (
    "circles",
    "squares",
    "apart",
    "close",
    "holes27",
    "angle",
    "bracket",
    "channel",
    "cavity",
    "shapes",
)
COUNTED = 0.01  # of the total: smaller features may be screened, and then show the paper's estimate


def references():
    rows, totals, counted = [], [], []
    for name in REFERENCES:
        values, result = reference_values(name), run("estimate", reference_case(name))
        pairs = [(feature.error, known["true_error_alone"]) for feature, known in matched(result, values)]
        counted += [(error, truth) for error, truth in pairs if truth > COUNTED * values["true_error"]]
        totals.append((result.error, result.estimate, values["true_error"]))
        rows.append({"Case": name, "Total (bounds)": ratios(result.error, values["true_error"])})
    log(rows)
    yield (
        f"On {len(totals)} cases, the total is {span(error.value / truth for error, _, truth in totals)} of "
        "the reference's true error, where the paper's estimator is "
        f"{span((paper / truth for _, paper, truth in totals if paper), 1)} of it. The {len(counted)} "
        f"features above 1 % of their total are at {span(error.value / truth for error, truth in counted)}, "
        f"and the bounds of {sum(_is_inside(*pair) for pair in counted)} hold the truth, give or take 5 %."
    )


def random_parts():
    parts = (random_part(seed) for seed in range(30))
    results = [run("verify", (known.part, known.problem), verify_each=True) for known in parts]
    yield (
        "Thirty seeded bars from `tests/random_parts.py`, of which about half have holes in the fixed face. "
        + _against_verify(results, "random")
    )


def corpus():
    if not CORPUS.is_dir():
        raise SystemExit(f"There is no corpus of real parts in {CORPUS}.")
    results = [run("verify", corpus_case(name), verify_each=True) for name in CORPUS_PARTS]
    yield (
        f"{len(results)} parts in steel, with one face fixed and an oblique force on another. "
        + _against_verify(results, "corpus")
    )


def answers():
    kirsch = [run("estimate", cases.kirsch_case(dimension)).features[0].peak_stress for dimension in (2, 3)]
    stresses = []
    for name in ("angle", "bracket"):
        session, job = Session(), Job("estimate", *reference_case(name))
        features, fine = session.run(job).features, Truth(session, job, finer=2).stresses()
        stresses += [
            each.peak_stress / fine[each.id] for each in features if each.peak_stress and not each.singular
        ]
    plain, full = map(cases.pressure_drop, cases.both_solutions(cases.duct_case()))
    result = run("verify", reference_case("bracket"), tolerance=0.05)
    back = sum(feature.state == "reinserted" for feature in result.features)
    yield (
        f"- Kirsch's hole, whose factor is 3, has {kirsch[0]:.3f} in 2D and {kirsch[1]:.3f} in 3D.\n"
        f"- The {len(stresses)} finite stresses of the angle's and the bracket's features are "
        f"{span(stresses)} of a fine solve's.\n"
        f"- A pin and a stub add {100 * run('estimate', cases.duct_case()).change:.1f} % to a duct's "
        f"pressure drop by the estimate, and {100 * (full / plain - 1):.1f} % by a full solve.\n"
        f"- At a tolerance of 5 %, the bracket gets {back} of its {len(result.features)} features back. The "
        f"error is then {100 * result.error.value / result.energy_norm:.2f} % by the patches, and "
        f"{100 * result.true_error / result.energy_norm:.2f} % by `verify`."
    )


def corpus_case(name):
    return cases.real_case(CORPUS / name, corpus_entry(name))


def _against_verify(results, name):
    counted = [
        (result, feature)
        for result in results
        for feature in result.features
        if (feature.true_error or 0) > COUNTED * result.true_error
    ]
    with plot(f"sharp-{name}", "True error over the energy norm", "Figure over the true error") as axes:
        shares = [feature.true_error / result.energy_norm for result, feature in counted]
        paper = [(feature.estimate or np.nan) / feature.true_error for _, feature in counted]
        axes.axhspan(0.8, 1.25, color="0.9")
        axes.loglog(shares, paper, "x", label="The paper's estimator")
        axes.loglog(shares, [f.error.value / f.true_error for _, f in counted], ".", label="Sharp error")
    misses = [
        (result, feature) for result, feature in counted if not _is_sharp(feature.error, feature.true_error)
    ]
    log(
        [
            {"Part": result.source, "Miss": feature.label, "Value": ratios(feature.error, feature.true_error)}
            for result, feature in misses
        ]
    )
    others = span(feature.error.value / feature.true_error for _, feature in misses)
    return (
        f"Of the {len(counted)} features above 1 % of their part's total, {len(counted) - len(misses)} have "
        "a value of 0.8 to 1.25 times what `verify` finds with that feature alone, and bounds that hold it, "
        f"give or take 5 %{f'; the others are at {others}' * bool(misses)}. The totals are "
        f"{span(result.error.value / result.true_error for result in results)} of the true error. See [the "
        f"plot](images/sharp-{name}.png)."
    )


def _is_inside(error, truth):
    return error.lower / 1.05 <= truth <= error.upper * 1.05


def _is_sharp(error, truth):
    return 0.8 <= error.value / truth <= 1.25 and _is_inside(error, truth)
