"""How a result was reached, for the reader who checks the method."""

from collections.abc import Iterator

from ..model.physics import PHYSICS
from ..model.result import Bounds, Result
from .figures import about, bounds, counted, number, percent, relative

_LARGE = 0.9  # a change
_IN_FULL = {
    measure.name: measure.in_full
    for physics in PHYSICS.values()
    for measure in (physics.energy_if_prescribed, physics.energy_if_loaded)
}


def workings(result: Result) -> list[str]:
    """A sentence each."""
    return [sentence for topic in (_check, change, _screened, mesh, _paper) for sentence in topic(result)]


def change(result: Result) -> Iterator[str]:
    if result.change and result.change_of:
        quantity = _IN_FULL.get(result.change_of, result.change_of)
        verdict = _compared(result.change, result.change_bounds)
        yield f"The full part's {quantity} is {verdict} the simplified part's."


def mesh(result: Result) -> Iterator[str]:
    if result.unknowns:
        sentence = f"The last solve had {counted(result.unknowns, 'unknown')}"
        if result.mesh_size:
            sentence += f", and cells of up to {number(result.mesh_size)} mm"
        if (mesh_error := relative(result, result.mesh_error)) is not None:
            sentence += f"; the mesh's own error in the energy norm is {about(mesh_error)}"
        yield f"{sentence}."


def _check(result: Result) -> Iterator[str]:
    if result.check == "patches":
        yield "The total was checked by local solves, in which the features act on one another."
    elif result.check == "full part":
        yield "The total was checked by a solve of the full part."
    if result.goal_scale and result.error and result.error.value and result.check != "failed":
        yield f"In the energy norm, the removed features' error is {bounds(result, result.error)}."


def _screened(result: Result) -> Iterator[str]:
    if screened := sum(feature.screened and feature.state == "removed" for feature in result.features):
        source = "rough" if result.check == "full part" else "the paper's estimate"
        yield f"For {counted(screened, 'feature')}, the figure is {source}, with no local solve."


def _paper(result: Result) -> Iterator[str]:
    if result.check == "failed" or not result.estimate:
        return
    if result.error is None:
        yield (
            "The paper's estimator ranks features of one kind well, but overestimates the error, typically "
            "2 to 9 times. The sharp criterion gives a closer figure, and the full part's answers."
        )
    else:
        yield f"The paper's estimator gives {percent(relative(result, result.estimate))} in the energy norm."
    if result.effectivity:
        yield f"The paper's estimate is {number(result.effectivity, 2)} times the true error."


def _compared(change: float, interval: Bounds | None) -> str:
    """Such as "about 12 % higher (11 to 13 %) than". Large changes read better as factors."""
    ends = (interval.lower, interval.upper) if interval else (change, change)
    if abs(change) >= _LARGE:
        low, high = (number(1 + end, 2) for end in ends)
        return f"about {number(1 + change, 2)} times{'' if low == high else f' ({low} to {high})'}"
    if not (amount := about(abs(change))).startswith("about"):
        return "practically the same as"
    if ends[0] < 0 < ends[1]:
        return f"between {percent(-ends[0])} lower and {percent(ends[1])} higher than"
    low, high = (number(100 * end, 2) for end in sorted(map(abs, ends)))
    return (
        f"{amount} {'higher' if change > 0 else 'lower'}{'' if low == high else f' ({low} to {high} %)'} than"
    )
