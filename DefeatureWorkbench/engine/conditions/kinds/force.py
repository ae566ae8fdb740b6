"""A force is an even traction over its faces in the full part."""

from ....model.conditions.force import Force
from ..site import Site
from ..terms import Term


def terms(force: Force, site: Site) -> list[Term]:
    return [site.spreading(site.vector(force.vector))]
