"""The paper's experiments."""

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job, Settings

from ..tables import deviation, markdown
from . import cases
from .cases import matched, reference_case, reference_values, run
from .page import figure, plot

# Each feature's estimate in the reference's order, the total, and the true error.
PRINTED = {
    "circles": ((5.03e-2, 7.86e-6), 5.03e-2, 1.45e-2),
    "squares": ((6.29e-2, 7.73e-6), 6.29e-2, 1.64e-2),
    "apart": ((None, None), 1.58, 1.49),
    "close": ((None, None), 2.84, 1.68),
    "cavity": ((11.874, 6.7065e-2, 2.1130e-2), None, None),
    "shapes": ((2.1713e-2, 2.4578e-2, 1.5601e-2), None, None),
}
OVERLAPPING = {0: (2.84, 1.68), -1e-3: (27.0, 15.1), -9.9e-2: (24.5, 14.3)}
DIFFERENCES = """Where they differ:

- **circles, squares.** The source must be −128 exp(−8(x + y)); the paper prints it without the sign. For the
  circles, our estimates agree with the reference's, and not quite with the printed ones.
- **apart.** The printed total of 1.58 contradicts the row's own effectivity of 1.73, which gives 2.58.
- **Positive features** have a flux that is singular at the ends of their base, so their estimates rise slowly
  as the mesh is refined. For δ < 0 that dominates, and only the true error can be compared. Those two rows
  agree with the paper only if the temperature is also given on the left and right sides.
- **cavity.** The lid's corners give the solution infinite energy, so its norm depends on the mesh. The
  paper's error adds the pressure's, which is mostly a shift of the mean. We report the two apart.
- **shapes.** Neither we nor the reference reproduce the printed estimates."""


def experiments():
    rows = []
    for name, (each, total, truth) in PRINTED.items():
        values, result = reference_values(name), run("verify", reference_case(name), criterion="paper")
        pairs = matched(result, values)
        if name != "shapes":
            pairs.sort(key=lambda pair: -pair[1]["estimate"])
        for number, ((feature, known), printed) in enumerate(zip(pairs, each, strict=True), 1):
            rows.append(_row(name, f"E of feature {number}", feature.estimate, known["estimate"], printed))
        rows.append(_row(name, "E", result.estimate, values["estimate"], total))
        rows.append(_row(name, "True error", result.true_error, values["true_error"], truth))
        if pressure := result.true_pressure_error:
            rows.append(_row(name, "True error, pressure", pressure, values["true_pressure_error"], None))
    for gap, (total, truth) in OVERLAPPING.items():
        result = run("verify", cases.overlapping_case(gap), criterion="paper")
        rows.append(_row(f"δ = {gap:g}", "E", result.estimate, None, total))
        rows.append(_row(f"δ = {gap:g}", "True error", result.true_error, None, truth))
    yield (
        "E is the paper's estimator. `apart` is its distance experiment at δ = 0.2, and `close` at δ = 2e-4."
    )
    yield markdown(rows)
    yield DIFFERENCES


def holes27():
    session, case = Session(), reference_case("holes27")
    result = session.run(Job("adapt", *case, Settings("paper", tolerance=0, theta=0.95)))
    numbers, back, counts, checked = cases.paper_numbers(result), (), [], []
    for step in result.iterations[:-1]:
        counts.append(len(back))
        checked.append(session.run(Job("verify", *case, Settings("paper", reinserted=back))))
        back += step.reinserted
    with plot("holes27", "Holes put back", "Energy norm") as axes:
        axes.semilogy(counts, [each.estimate for each in checked], "o-", label="The paper's estimator")
        axes.semilogy(counts, [each.true_error for each in checked], "s-", label="True error")
    ours = [{numbers[hole] for hole in step.reinserted} for step in result.iterations[:-1]]
    effectivities = [each.effectivity for each in checked]
    yield "`adapt --criterion paper --theta 0.95 --tolerance 0` puts them back in this order:"
    orders = (("Ours", ours), ("The paper's", cases.PAPER_ORDER))
    yield markdown([{"": who, "Order": " ".join(map(_as_set, order))} for who, order in orders])
    yield (
        f"The effectivity stays between {min(effectivities):.2f} and {max(effectivities):.2f}. "
        "The paper prints hole 26 as a second 16, and its table of centres is in units of 0.1."
    )
    yield "![The estimator and the true error fall together](images/holes27.png)"


def order():
    steps = {}
    for size in (18, 9):
        result = run(
            "adapt", reference_case("bracket"), criterion="paper", theta=0.99, tolerance=0, mesh_size=size
        )
        ranked = [result.features[number - 1] for step in result.iterations for number in step.reinserted]
        steps[f"{size} mm, {result.iterations[0].unknowns:,} unknowns at first"] = ranked
    yield (
        "The paper's own part is not published; ours resembles it. It "
        "finds the order holes, rounds, letters on "
        "all its meshes. This is our order at θ = 0.99, with each feature's estimate when it came back. "
        "Mirror images tie, and so come in any order."
    )
    yield markdown(
        [
            {"": str(place)}
            | {mesh: f"{f.label}: {f.estimate:.3g}" for mesh, f in zip(steps, both, strict=True)}
            for place, both in enumerate(zip(*steps.values(), strict=True), 1)
        ]
    )


def _row(name, what, ours, reference, printed):
    gap = deviation(ours, reference) if reference else ""
    return {"Case": name, "Figure": what, "Ours": figure(ours), "Reference": figure(reference)} | {
        "Ours against it": gap,
        "Printed": figure(printed),
    }


def _as_set(numbers):
    return "{" + ",".join(map(str, sorted(numbers))) + "}"
