"""An oblique displacement holds directions of its own."""

import numpy as np

from ....model.conditions.oblique import Oblique
from ....model.errors import InputError
from ..site import Site
from ..terms import Term


def terms(oblique: Oblique, site: Site) -> list[Term]:
    x = site.direction(oblique.x_axis)
    z = np.cross(x, site.direction(oblique.y_axis))
    if np.linalg.norm(z) < 1e-6:
        raise InputError(f"The two axes of {site.label} are parallel. Give two different directions.")
    z /= np.linalg.norm(z)
    axes = np.array([x, np.cross(z, x), z])
    return [site.holding_along(lambda points: np.broadcast_to(axes, (len(points), 3, 3)), oblique.vector)]
