"""The sharp figures against full solves."""

import numpy as np

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job
from tests.random_parts import random_part

from ..parts import CORPUS, corpus_entry
from ..tables import deviation, markdown
from . import cases
from .cases import matched, reference_case, reference_values, run
from .fine import Truth
from .page import figure, plot, ratios

CORPUS_PARTS = (
    "Page_063_Exercise3D-04_byHannu.fcstd",
    "Page_074_Exercise3D-15_byHannu.fcstd",
    "Page_084_Exercise3D-25_byHannu.fcstd",
    "page67_bysalp.fcstd",
    "ANC101.stp",
)
COUNTED = 0.01  # of the total: smaller features may be screened, and then show the paper's estimate


def references():
    rows = []
    for name in (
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
    ):
        values, result = reference_values(name), run("estimate", reference_case(name))
        pairs = [(feature.error, known["true_error_alone"]) for feature, known in matched(result, values)]
        counted = [(error, truth) for error, truth in pairs if truth > COUNTED * values["true_error"]]
        each = [error.value / truth for error, truth in counted]
        rows.append(
            {
                "Case": name,
                "Total (bounds)": ratios(result.error, values["true_error"]),
                "Features": f"{min(each):.2f} to {max(each):.2f}",
                "Inside the bounds": f"{sum(_is_inside(*pair) for pair in counted)} of {len(counted)}",
                "The paper's estimator": f"{result.estimate / values['true_error']:.2f}"
                if result.estimate
                else "",
            }
        )
    yield (
        "Each figure is divided by the reference's true error. Features "
        "count if they are above 1 % of the total. "
        "The truth is inside the bounds if it is so give or take 5 %."
    )
    yield markdown(rows)


def random_parts():
    parts = (random_part(seed) for seed in range(30))
    results = [run("verify", (known.part, known.problem), verify_each=True) for known in parts]
    yield "Thirty seeded bars from `tests/random_parts.py`. About half have holes in the fixed face."
    yield from _against_verify(results, "random")


def corpus():
    if not CORPUS.is_dir():
        raise SystemExit(f"There is no corpus of real parts in {CORPUS}.")
    results = [run("verify", corpus_case(name), verify_each=True) for name in CORPUS_PARTS]
    yield f"Steel, one face fixed and an oblique force on another: {', '.join(CORPUS_PARTS)}."
    yield from _against_verify(results, "corpus")


def answers():
    rows = [
        _stress_row(
            f"Kirsch's hole, {dimension}D", run("estimate", cases.kirsch_case(dimension)).features[0], 3
        )
        for dimension in (2, 3)
    ]
    for name in ("angle", "bracket"):
        session, job = Session(), Job("estimate", *reference_case(name))
        features, fine = session.run(job).features, Truth(session, job, finer=2).stresses()
        rows += [
            _stress_row(f"{name}: {each.label}", each, fine[each.id])
            for each in features
            if each.peak_stress and not each.singular
        ]
    yield ("Peak von Mises stress in MPa, against Kirsch's solution or a fine solve of the full part.")
    yield markdown(rows)
    plain, full = map(cases.pressure_drop, cases.both_solutions(cases.duct_case()))
    yield (
        "A pin and a stub add "
        f"{100 * run('estimate', cases.duct_case()).change:.1f} % to a duct's pressure drop by "
        f"their patches, and {100 * (full / plain - 1):.1f} % by a full solve."
    )
    result = run("verify", reference_case("bracket"), tolerance=0.05)
    back = sum(feature.state == "reinserted" for feature in result.features)
    yield (
        f"At a tolerance of 5 %, the bracket gets {back} of its {len(result.features)} features back, in "
        f"{len(result.iterations)} solves. The error is then "
        f"{100 * result.error.value / result.energy_norm:.2f} % by "
        f"the patches, and {100 * result.true_error / result.energy_norm:.2f} % by `verify`."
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
    totals = [result.error.value / result.true_error for result in results]
    yield (
        f"Of the {len(counted)} features above 1 % of their part's total, "
        f"{len(counted) - len(misses)} have a value of "
        "0.8 to 1.25 times what `verify` finds with that feature alone, "
        "and bounds that hold it, give or take 5 %. "
        f"The totals are {min(totals):.2f} to {max(totals):.2f} times the true error."
    )
    yield f"![Each feature's figures over its true error](images/sharp-{name}.png)"
    if misses:
        yield markdown(
            [
                {"Part": result.source, "Miss": feature.label}
                | {"Share of the total": f"{100 * feature.true_error / result.true_error:.0f} %"}
                | {"Value (bounds)": ratios(feature.error, feature.true_error)}
                for result, feature in misses
            ]
        )


def _is_inside(error, truth):
    return error.lower / 1.05 <= truth <= error.upper * 1.05


def _is_sharp(error, truth):
    return 0.8 <= error.value / truth <= 1.25 and _is_inside(error, truth)


def _stress_row(name, feature, exact):
    ours = feature.peak_stress
    return {
        "Where": name,
        "From the patch": figure(ours),
        "Expected": figure(exact),
        "": deviation(ours, exact),
    }
