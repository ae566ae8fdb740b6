"""What the user must know before trusting the natural frequencies."""

from collections.abc import Iterator

from ...model.result import Result
from ...model.spelling import it_or_them, listed
from ..adapt.modal_loop import ModalRound
from ..analyses.modal import Modes
from ..planning.plan import Plan
from .linearity import rounded
from .support_warnings import about_pads


def about_modes(result: Result, plan: Plan, last: ModalRound) -> Iterator[str]:
    """The warnings of a frequency analysis. Those that void the answers come first."""
    modes = last.simplified.modes
    yield from _about_check(last, plan)
    yield from _about_own_modes(result)
    if plan.frame.dimension == 2:
        yield "These modes lie in the part's plane. For those that bend it, which may be lower, use a solid."
    yield from _about_freedom(modes)
    if result.suggested_mesh_size:
        yield (
            "The mesh limits the answer: refined as far as it goes, it leaves "
            f"± {100 * last.check.source.mesh_shares.max():.2g} % in a frequency. "
            f"Try a mesh size of {result.suggested_mesh_size:g} mm, or fewer modes."
        )
    yield from about_pads([modes.equations.loading])
    pinned = [plan.features[number].label for number in sorted(plan.pinned_as_removed & last.alone.keys())]
    if pinned and last.gross[last.worst] > plan.tolerance:
        yield f"The error is above the tolerance, and {listed(pinned)} may not come back. Unpin to allow it."
    for number, cause in last.failures.items():
        yield f"No patch around {plan.features[number].label} can be solved, so it has no shifts. {cause}"
    yield from (warning for each in last.local.values() for warning in each.warnings)


def _about_check(last: ModalRound, plan: Plan) -> Iterator[str]:
    obstacle = last.check.obstacle
    if labels := [plan.features[number].label for number in sorted(last.check.doubted)]:
        yield (
            f"The frequencies could not be checked at {listed(labels)}, so they may be far off, and a mode "
            f"may be missing. {obstacle} Pin {it_or_them(labels)} as kept to be sure."
        )
    elif obstacle:
        yield f"The local solves leave wide intervals, which the full part was to narrow. {obstacle}"


def _about_own_modes(result: Result) -> Iterator[str]:
    if own := [each for each in result.features if each.own_frequency and each.state == "removed"]:
        lowest = rounded(min(each.own_frequency or 0 for each in own))
        says = "has a mode of its own near" if len(own) == 1 else "have modes of their own from about"
        yield (
            f"{listed(each.label for each in own)} {says} {lowest} Hz, which the simplified part lacks. "
            f"Adapt, or pin {it_or_them(own)} as kept."
        )


def _about_freedom(modes: Modes) -> Iterator[str]:
    """A part that has no support is meant to be free, but one that has some is seldom meant to be loose."""
    pieces = modes.equations.loose_pieces()
    if len(pieces) > 1:
        yield (
            f"The part is {len(pieces)} bodies that are not joined, so each vibrates by itself. "
            "To join those that touch, bond them (--bonded)."
        )
    elif pieces and len(pieces[0].modes) < len(pieces[0].modes.mix):
        ways = "one way" if len(modes.rigid) == 1 else f"{len(modes.rigid)} ways"
        yield f"The supports leave the part free to move in {ways}. That has no frequency, and is left out."
