"""A sliding support holds each face along its normal."""

from dataclasses import replace

import numpy as np

from ....model.conditions.base import ZERO
from ....model.conditions.slide import Slide
from ....model.errors import InputError
from ..site import Site
from ..terms import Support, Term


def terms(slide: Slide, site: Site) -> list[Term]:
    return [_on(replace(site, faces=frozenset([face])), face) for face in sorted(site.named_faces)]


def _on(site: Site, face: int) -> Term:
    if (normal := site.boundary.surface(face).normal()) is None:
        raise InputError(
            f"{site.label} is on {site.boundary.name(face)}, which is not flat. "
            "Pick flat faces, or hold a cylinder with a hinge or a cylindrical displacement."
        )
    along = np.abs(site.frame.axes @ normal) > 1 - 1e-12
    if along.any():
        return Support(site.faces, site.vector(ZERO), tuple(along.tolist()))
    return site.holding_along(lambda points: np.broadcast_to(normal, (len(points), 3, 3)), (0.0, None, None))
