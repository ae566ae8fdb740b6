"""A heat flux is a load on the solution's one component."""

from ....model.conditions.flux import Flux
from ..site import Site
from ..terms import Load, Term


def terms(flux: Flux, site: Site) -> list[Term]:
    return [Load(site.faces, site.scalar(flux.flux))]
