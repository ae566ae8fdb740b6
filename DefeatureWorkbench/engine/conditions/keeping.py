"""The features that the physics does not let go, each with the reason."""

from collections.abc import Iterable, Iterator, Sequence

from ...model.job import Criterion
from ..geometry.domain import Body
from ..geometry.origins import NEW
from ..meshing.quadrature import FeatureQuadrature
from .loading import Loading
from .pads import near_pads
from .terms import Bed, RigidFaces, Support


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
            for support in loading.supports:
                if isinstance(support, RigidFaces) and support.faces & (walls | body.hosts):
                    reasons[body.feature.id] = f"It shapes the rigid faces of {support.label}."
    return reasons


def on_pads(features: Iterable[FeatureQuadrature], loadings: Sequence[Loading]) -> dict[int, str]:
    """The same for those that reach into the material which an edge or a vertex acts on."""
    return {
        feature.id: f"It lies at the edge or vertex that carries {pad.label}."
        for feature in features
        for pad in (pad for loading in loadings for pad in loading.pads)
        if near_pads(feature.points, [pad], 1, feature.cell_size / 2).any()
    }


def _reasons(
    walls: set[int], remaining: frozenset[int], loading: Loading, criterion: Criterion
) -> Iterator[str]:
    flows = loading.medium.law_type.incompressible
    carried = [support for support in loading.supports if support.faces & walls]
    left = [support for support in loading.supports if support.faces & remaining]
    held_elsewhere = any(support.clamps for support in left)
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
    has_way_out = left or any(film.faces & remaining for film in loading.films)
    for film in (film for film in loading.films if film.faces & walls):
        if isinstance(film, Bed) and not (held_elsewhere or film.faces & remaining):
            yield f"It carries {film.label}, which would be lost without it."
        if not has_way_out and not any(pad.held for pad in loading.pads):
            yield f"It carries {film.label}, and without it the heat would have no way out."


def _is_driven(loading: Loading, supports: Sequence[Support], remaining: frozenset[int]) -> bool:
    """Whether anything strains the part with just these supports and faces."""
    loads = [load for load in loading.loads if load.faces & remaining and not load.is_zero]
    data = [*(support.datum for support in supports), *(pad.datum for pad in loading.pads if pad.held)]
    levels = {() if datum.is_zero else tuple(entry or 0 for entry in datum.entries) for datum in data}
    varies = len(levels) > 1 or any(datum.varies for datum in data)
    elsewhere = loading.body_loads or loading.expansions or any(not pad.held for pad in loading.pads)
    return bool(elsewhere or loads or varies)
