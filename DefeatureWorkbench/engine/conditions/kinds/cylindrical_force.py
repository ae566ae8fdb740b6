"""A cylindrical force is an even traction along directions that turn with the place."""

from ....model.conditions.cylindrical_force import CylindricalForce
from ..site import Site
from ..terms import Term


def terms(force: CylindricalForce, site: Site) -> list[Term]:
    axis, totals = site.line(force.point, force.axis), site.numbers(force.vector)
    return [site.spreading(site.distribution(force.vector, lambda points, _: totals @ axis.axes(points)))]
