"""A uniform change of temperature is a free strain."""

from ....model.conditions.warming import Warming
from ..site import Site
from ..terms import Expansion, Term


def terms(warming: Warming, site: Site) -> list[Term]:
    expansions = site.constants("expansion")
    return [Expansion({region: each * float(warming.change) for region, each in expansions.items()})]
