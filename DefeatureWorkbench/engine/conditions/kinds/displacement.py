"""A displacement holds the directions that it gives."""

from ....model.conditions.displacement import Displacement
from ..site import Site
from ..terms import Term


def terms(displacement: Displacement, site: Site) -> list[Term]:
    return site.holding(displacement.vector)
