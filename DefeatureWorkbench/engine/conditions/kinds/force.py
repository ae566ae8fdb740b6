"""A force is an even traction over its faces in the full part."""

from ....model.conditions.force import Force
from ....model.errors import InputError
from ...geometry.origins import NEW
from ..site import Site
from ..terms import Load, Term


def terms(force: Force, site: Site) -> list[Term]:
    faces = site.faces - {NEW}  # a face that the full part lacks would add to the force
    if not faces:
        raise InputError(f"{force.label} is on the rest of the part, and no face is left. Name its faces.")
    return [Load(faces, site.vector(force.vector, scale=1 / site.area))]
