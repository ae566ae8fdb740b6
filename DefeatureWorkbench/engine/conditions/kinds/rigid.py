"""A rigid body is faces that move as one, and a load with its force and moment on them."""

import numpy as np
from scipy import linalg

from ....model.conditions.rigid import Rigid
from ...arrays import Floats
from ...meshing.frame import completed
from ..site import Site
from ..terms import Datum, RigidFaces, Term


def terms(rigid: Rigid, site: Site) -> list[Term]:
    point, frame = site.numbers(rigid.point), site.frame
    given = np.array(
        [each is not None for own in (rigid.shift, rigid.turn) for each in site.vector(own).entries]
    )
    loads = ~given * np.concatenate([site.numbers(rigid.force), site.numbers(rigid.moment)])
    motion = np.concatenate([site.numbers(rigid.shift), np.radians(site.numbers(rigid.turn))])
    point = frame.to_space(frame.from_space(point))

    def moving(amounts: Floats) -> Datum:
        shift, turn = amounts[:3], amounts[3:]
        return site.distribution(
            tuple(amounts.tolist()), lambda points, _: shift + np.cross(turn, points - point)
        )

    # A planar part has only the motions in its plane.
    spins = np.eye(3) if frame.dimension == 3 else completed(frame.axes)[2:]
    possible = linalg.block_diag(frame.axes, spins)
    free = linalg.null_space(possible[:, given].T, 1e-9).T @ possible if given.any() else possible
    held = (True,) * frame.dimension
    body = RigidFaces(site.named_faces, moving(motion), held, free=tuple(map(moving, free)))
    return [body, site.carrying(loads[:3], loads[3:], point)] if loads.any() else [body]
