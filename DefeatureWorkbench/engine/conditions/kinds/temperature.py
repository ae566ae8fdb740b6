"""A temperature holds the solution's one component."""

from ....model.conditions.temperature import Temperature
from ..site import Site
from ..terms import Term


def terms(temperature: Temperature, site: Site) -> list[Term]:
    return site.prescribing(site.scalar(temperature.temperature), held=(True,))
