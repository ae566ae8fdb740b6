"""A power is an even heat flux."""

from ....model.conditions.power import Power
from ..site import Site
from ..terms import Term


def terms(power: Power, site: Site) -> list[Term]:
    return [site.spreading(site.scalar(power.power))]
