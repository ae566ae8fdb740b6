"""A hinge holds each cylinder radially and axially."""

from ....model.conditions.hinge import Hinge
from ..site import Site
from ..terms import Term


def terms(hinge: Hinge, site: Site) -> list[Term]:
    return [bore.holding_along(axis.axes, (0.0, None, 0.0)) for bore, axis in site.bores()]
