"""A remote force is an even traction, and the moment of its arm."""

import numpy as np

from ....model.conditions.remote import Remote
from ..site import Site
from ..terms import Term


def terms(remote: Remote, site: Site) -> list[Term]:
    return [site.carrying(site.numbers(remote.vector), np.zeros(3), site.numbers(remote.point))]
