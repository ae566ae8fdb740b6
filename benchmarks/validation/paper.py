"""The paper's experiments."""

from itertools import groupby

from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job, Settings

from ..tables import markdown
from . import cases
from .cases import matched, reference_case, reference_values, run
from .page import figure, log, plot, span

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
DIFFERENCES = """\
- **circles, squares.** The source must be −128 exp(−8(x + y)); the paper prints it without the sign. For the
  circles, our estimates agree with the reference's, and not quite with the printed ones.
- **apart.** The printed total of 1.58 contradicts the row's own effectivity of 1.73, which gives 2.58.
- **Positive features** have a flux that is singular at the ends of their base, so their estimates rise slowly
  as the mesh is refined. For δ < 0 that dominates, and only the true error can be compared. Those two rows
  agree with the paper only if the temperature is also given on the left and right sides.
- **cavity.** The lid's corners give the solution infinite energy, so its norm depends on the mesh. The
  paper's error adds the pressure's, which is mostly a shift of the mean. `verify` gives the two apart, and
  the table has the velocity's.
- **shapes.** Neither we nor the reference reproduce the printed estimates."""


def experiments():
    rows, features = [], []
    for name, (each, *printed) in PRINTED.items():
        values, result = reference_values(name), run("verify", reference_case(name), criterion="paper")
        pairs = matched(result, values)
        if name != "shapes":
            pairs.sort(key=lambda pair: -pair[1]["estimate"])
        features += [
            (name, feature.estimate, known["estimate"], theirs)
            for (feature, known), theirs in zip(pairs, each, strict=True)
        ]
        rows.append(_row(name, result, values, printed))
    for gap, printed in OVERLAPPING.items():
        result = run("verify", cases.overlapping_case(gap), criterion="paper")
        rows.append(_row(f"δ = {gap:g}", result, {}, printed))
    log(
        [dict(zip(("Case", "A feature's E", "Reference", "Printed"), each, strict=True)) for each in features]
    )
    yield (
        "E is the paper's estimator. `apart` is its distance experiment at δ = 0.2, and `close` at δ = "
        f"2e-4. Each feature's own E is {span((ours / known for _, ours, known, _ in features), 3)} of the "
        "reference's."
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
    is_same = ours == [set(each) for each in cases.PAPER_ORDER]
    yield (
        "`adapt --criterion paper --theta 0.95 --tolerance 0` puts them back in "
        + (
            "the paper's own order"
            if is_same
            else f"another order than the paper's: {' '.join(map(_as_set, ours))}"
        )
        + f", in {len(ours)} steps. The effectivity is {span(effectivities)}; see "
        "[the plot](images/holes27.png). "
        "The paper prints hole 26 as a second 16, and its table of centres is in units of 0.1."
    )


def order():
    yield (
        "The paper's own part is not published; ours resembles it. It finds the order holes, rounds, letters "
        "on all its meshes. This is ours, at θ = 0.99."
    )
    rows = []
    for size in (18, 9):
        result = run(
            "adapt", reference_case("bracket"), criterion="paper", theta=0.99, tolerance=0, mesh_size=size
        )
        groups = [
            result.features[number - 1].group for step in result.iterations for number in step.reinserted
        ]
        runs = ", ".join(f"{len(list(own))} {group}" for group, own in groupby(groups))
        rows.append({"Mesh size": f"{size} mm", "Order": runs})
    yield markdown(rows)


def _row(name, result, reference, printed):
    row = {"Case": name}
    for title, key, theirs in zip(("E", "True error"), ("estimate", "true_error"), printed, strict=True):
        row[title] = figure(getattr(result, key))
        row |= {f"{title}: reference": figure(reference.get(key)), f"{title}: printed": figure(theirs)}
    return row


def _as_set(numbers):
    return "{" + ",".join(map(str, sorted(numbers))) + "}"
