"""A bearing load is a pressure p = max(0, -n · e), with e such that it has the force."""

import numpy as np

from ....model.conditions.bearing import Bearing
from ....model.errors import InputError
from ...arrays import Floats
from ..site import Site
from ..surfaces import TRUE
from ..terms import Load, Term

MOST_STEPS = 20


def terms(bearing: Bearing, site: Site) -> list[Term]:
    force, axes = site.numbers(bearing.vector), [axis.direction for _, axis in site.bores()]
    if np.abs(np.cross(axes, axes[0])).max() > TRUE:
        raise InputError(
            f"The cylinders of {site.label} are not parallel. Give each a bearing load of its own."
        )
    faces = [site.boundary.surface(face).quadrature() for face in sorted(site.named_faces)]
    normals = np.concatenate([each.normals for each in faces])
    areas = np.concatenate([each.weights for each in faces])
    thrust = (force @ axes[0]) * axes[0]
    peak = _peak(force - thrust, normals, areas * site.area / areas.sum())
    if peak is None:
        raise InputError(
            f"{site.label} does not press on its faces, and a pin cannot pull. "
            "Pick the whole bore, or turn the force."
        )
    along = thrust / site.area

    def traction(points: Floats, outward: Floats) -> Floats:
        return along + np.minimum(outward @ peak, 0)[:, None] * outward

    return [Load(site.named_faces, site.distribution(bearing.vector, traction))]


def _peak(force: Floats, normals: Floats, areas: Floats) -> Floats | None:
    """e. It leans away from the force where the faces are no whole cylinder. None if there is no such."""
    peak = force
    for _ in range(MOST_STEPS):
        pressed = areas * (normals @ peak < 0)
        response = (pressed * normals.T) @ normals
        if np.linalg.norm(response @ peak - force) <= 1e-6 * np.linalg.norm(force):
            return peak
        peak = np.linalg.pinv(response, 1e-3, hermitian=True) @ force
    return None
