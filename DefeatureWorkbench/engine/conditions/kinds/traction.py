"""A traction is a load as it stands."""

from ....model.conditions.traction import Traction
from ..site import Site
from ..terms import Load, Term


def terms(traction: Traction, site: Site) -> list[Term]:
    return [Load(site.faces, site.vector(traction.vector))]
