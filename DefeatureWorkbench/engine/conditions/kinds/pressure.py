"""A pressure is a load along the inward normal."""

from ....model.conditions.pressure import Pressure
from ..site import Site
from ..terms import Load, Term


def terms(pressure: Pressure, site: Site) -> list[Term]:
    return [Load(site.faces, site.inward(pressure.pressure))]
