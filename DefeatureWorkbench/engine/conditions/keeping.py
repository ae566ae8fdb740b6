"""The features that the physics does not let go, each with the reason."""

from collections.abc import Iterator, Sequence

from ...model.job import Criterion
from ..geometry.domain import Body
from ..geometry.origins import NEW
from .loading import Loading
from .terms import Support


def reasons_to_keep(
    bodies: Sequence[Body], remaining: frozenset[int], loadings: Sequence[Loading], criterion: Criterion
) -> dict[int, str]:
    """The reason for each of these features that must stay.

    `remaining` are the origins of the faces that are left when all these bodies are gone.
    """
    reasons = {}
    for body in bodies:
        walls = {origin for side in (body.negative, body.positive) if side for origin in side.origins} - {NEW}
        for loading in loadings:
            if reason := next(_reasons(walls, remaining - {NEW}, loading, criterion), None):
                reasons[body.feature.id] = reason
    return reasons


def _reasons(
    walls: set[int], remaining: frozenset[int], loading: Loading, criterion: Criterion
) -> Iterator[str]:
    flows = loading.medium.law_type.incompressible
    carried = [support for support in loading.supports if support.faces & walls]
    left = [support for support in loading.supports if support.faces & remaining]
    held_elsewhere = any(all(support.held) for support in left)
    for support in carried:
        if support not in left and not (support.is_zero and held_elsewhere):
            yield f"It carries {support.label}, which would be lost without it."
        if flows and not support.is_zero:
            yield f"It carries {support.label}, which drives the flow."
    if flows and carried and walls.difference(*(support.faces for support in carried)):
        yield "It holds an opening of the flow."
    if not _is_driven(loading, left, remaining):
        for load in loading.loads:
            if load.faces & walls and not load.is_zero:
                yield f"It carries {load.label}, and without it nothing would load the part."
    if carried and criterion == "paper":
        what = "It is a no-slip wall" if flows else f"It carries {carried[0].label}"
        yield f"{what}, which the paper's estimator does not cover. The sharp criterion does."
    if not left and not any(film.faces & remaining for film in loading.films):
        for film in loading.films:
            if film.faces & walls:
                yield f"It carries {film.label}, and without it the heat would have no way out."


def _is_driven(loading: Loading, supports: Sequence[Support], remaining: frozenset[int]) -> bool:
    """Whether anything strains the part with just these supports and faces."""
    loads = [load for load in loading.loads if load.faces & remaining and not load.is_zero]
    levels = {tuple(entry or 0 for entry in support.datum.entries) for support in supports}
    varies = len(levels) > 1 or any(support.datum.varies for support in supports)
    return bool(loading.body_loads or loads or varies)
