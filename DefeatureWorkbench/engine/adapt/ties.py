"""Copies of a feature whose figures differ by their meshes alone. They come back as one."""

import math
from collections.abc import Collection, Mapping

from ..geometry.shapes.brep import diagonal
from ..planning.plan import Plan

COPIES, IMAGES = 0.02, 0.15  # by how much the figures of two copies may differ, and those of mirror images
SAME_PLACE = 0.005  # of the part's size


def with_ties(marked: Collection[int], figures: Mapping[int, float], plan: Plan) -> set[int]:
    """These features, the copies that tie with them, and the mirror images of all those."""
    if not marked:
        return set()
    families = {number: plan.removable[number].body.family for number in figures}
    slack = SAME_PLACE * diagonal(plan.layout.full)
    # Whatever the symmetry, it keeps the distance from the centre of mass.
    radii = {number: math.dist(plan.features[number].centre, plan.centre) for number in figures}

    def ties(one: int, other: int, within: float) -> bool:
        return families[one] == families[other] and math.isclose(figures[one], figures[other], rel_tol=within)

    tied = {other for other in figures if other in marked or any(ties(one, other, COPIES) for one in marked)}
    return {
        other
        for other in figures
        if other in tied
        or any(ties(one, other, IMAGES) and abs(radii[one] - radii[other]) < slack for one in tied)
    }
