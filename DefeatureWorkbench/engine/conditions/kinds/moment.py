"""A moment is a traction that grows with the arm."""

import numpy as np

from ....model.conditions.moment import Moment
from ..site import Site
from ..terms import Term


def terms(moment: Moment, site: Site) -> list[Term]:
    return [site.carrying(np.zeros(3), site.numbers(moment.vector))]
