"""What the user must know of supports and loads that are not solved quite as they are given."""

from collections.abc import Iterable, Iterator

from ...model.spelling import listed
from ..analyses.solution import Solution
from ..conditions.loading import Loading
from ..estimators.stress.walls import UNREAD
from .linearity import rounded


def about_floating(solution: Solution) -> Iterator[str]:
    if solution.loading.floats:
        count = sum(len(piece.modes) for piece in solution.equations.loose_pieces())
        ways = "one way" if count == 1 else f"{count} ways"
        yield (
            f"The supports leave the part free to move in {ways}, in which the loads do not drive it. The "
            "displacements leave that motion out, and another solver may add any amount of it."
        )


def about_pads(loadings: Iterable[Loading]) -> Iterator[str]:
    pads = [(pad, loading) for loading in loadings for pad in loading.pads]
    if not pads:
        return
    labels, radius = dict.fromkeys(pad.label for pad, _ in pads), pads[0][0].stations.radius
    verb = "acts" if len(labels) == 1 else "act"
    said = f"{listed(labels)} {verb} on the material within {rounded(radius)} mm"
    if any(loading.densities for _, loading in pads):
        yield (
            f"An edge or a vertex would sink in without end, so {said} of it. The modes that press on it "
            "depend on that size. To be sure of them, hold a face of the true size."
        )
    elif any(loading.medium.law_type.has_stress for _, loading in pads):
        yield (
            f"An edge or a vertex would sink in without end, so {said} of it. No stress is read within "
            f"{rounded(UNREAD * radius)} mm. To know it there, hold or load a face of the true size."
        )
    else:
        yield (
            f"No heat can pass an edge or a vertex, so {said} of it. The temperatures depend on that "
            "size. To be sure of them, use a face of the true size."
        )
