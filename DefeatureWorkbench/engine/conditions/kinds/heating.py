"""Heat in solids is a source in their regions."""

from ....model.conditions.heating import Heating
from ..site import Site
from ..terms import Term


def terms(heating: Heating, site: Site) -> list[Term]:
    return [site.in_solids(site.scalar(heating.heating))]
