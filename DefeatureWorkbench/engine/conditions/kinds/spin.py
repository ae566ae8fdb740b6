"""Spin is the body force ρ ω² r."""

import math

from ....model.conditions.spin import Spin
from ..site import Site
from ..terms import Term


def terms(spin: Spin, site: Site) -> list[Term]:
    axis, omega = site.line(spin.point, spin.axis), float(spin.speed) * math.pi / 30
    pull = site.distribution((omega,), lambda points, _: omega**2 * axis.arms(points))
    return [site.in_solids(pull, per="density")]
