"""The free strain is the expansion times the temperature's rise above the stress-free one."""

from ....model.conditions.stress_free import StressFree
from ..site import Site
from ..terms import Expansion, Term


def terms(start: StressFree, site: Site) -> list[Term]:
    slopes = site.constants("expansion")
    return [Expansion({region: -each * float(start.temperature) for region, each in slopes.items()}, slopes)]
