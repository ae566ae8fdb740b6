"""A cylindrical displacement holds directions that turn with the place."""

from ....model.conditions.cylindrical import Cylindrical
from ..site import Site
from ..terms import Term


def terms(support: Cylindrical, site: Site) -> list[Term]:
    return [site.holding_along(site.line(support.point, support.axis).axes, support.vector)]
