"""A spring is a bed, whose stiffness is spread evenly over its faces."""

from ....model.conditions.base import ZERO
from ....model.conditions.spring import Spring
from ....model.errors import InputError
from ..site import Site
from ..terms import Bed, Term


def terms(spring: Spring, site: Site) -> list[Term]:
    normal, tangential = (float(each) / site.area for each in (spring.normal, spring.tangential))
    if min(normal, tangential) < 0:
        raise InputError(f"{site.label} has a negative stiffness. Give a positive one.")
    return [Bed(site.named_faces, site.vector(ZERO), site.scalar(normal), tangential)]
