"""A velocity holds the directions that it gives."""

from ....model.conditions.velocity import Velocity
from ..site import Site
from ..terms import Term


def terms(velocity: Velocity, site: Site) -> list[Term]:
    return site.holding(velocity.vector)
