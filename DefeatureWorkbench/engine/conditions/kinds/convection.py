"""Convection is a film."""

from ....model.conditions.convection import Convection
from ..site import Site
from ..terms import Film, Term


def terms(convection: Convection, site: Site) -> list[Term]:
    return [Film(site.faces, site.scalar(convection.ambient), site.scalar(convection.coefficient))]
