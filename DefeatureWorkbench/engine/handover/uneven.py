"""An uneven load as even ones on the pieces of its faces, with the same force and moment."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..analyses.cover import cover_of
from ..analyses.static import SolvedCase
from ..arrays import Floats
from ..conditions.loading import Loading
from ..fem.null_space import NullSpace
from ..geometry.domain import Imprinted
from .grids import loaded_faces, samples_on

FAINT = 1e-4  # of the largest piece's load


class Pieces(NamedTuple):
    """The faces that carry one load, each with its total."""

    faces: tuple[int, ...]
    totals: Floats  # (faces, c)
    deviation: Floats  # (answers,): by what shares they change because the loads are even


def in_pieces(
    loading: Loading,
    case: SolvedCase,
    on_footprints: Collection[int],
    imprinted: Imprinted,
    influences: Sequence[Floats],
) -> Pieces:
    """`loading` has that load alone. The pieces take over for all absent features but those on footprints."""
    system, frame = case.solution.system, loading.frame
    if not (faces := loaded_faces(imprinted, loading)):
        return Pieces((), np.zeros((0, system.medium.components)), np.zeros(len(influences)))
    skin = system.mesh.boundary[1]
    skin = skin[loading.traction(skin).any(axis=1)]
    near = (each for each in case.absent if loading.touches(each.body.walls | each.body.hosts))
    materials = (each for feature in near if feature.id not in on_footprints for each in feature.materials)
    covers = [cover_of(each, system, loading) for each in materials]
    points = np.concatenate([skin.points, *(each.samples.points for each in covers)])
    forces = np.concatenate([skin.forces(loading.traction(skin)), *(each.forces for each in covers)])

    samples = [samples_on(imprinted, face, frame) for face in faces]
    centres = frame.from_space(np.array([imprinted.moments(face).centre for face in faces]))
    totals = np.array([each.weights @ loading.traction(each) for each in samples])
    # A piece's load acts at its centroid, which loses some of the moment. The loaded ones make up for it.
    sizes = np.linalg.norm(totals, axis=1)
    totals[is_faint := sizes < FAINT * sizes.max()], sizes[is_faint] = 0, 0
    modes = NullSpace.around(np.concatenate([each.points for each in samples]), system.medium.components)
    lacking = modes.resultant(points, forces) - modes.resultant(centres, totals)
    totals += sizes[:, None] * modes.spread(centres, sizes, lacking, 1e-6)

    def works(points: Floats, forces: Floats) -> Floats:
        places = system.locator.places(points)
        return np.array([np.vdot(forces, places.values(each)) for each in influences])

    even = (np.outer(each.weights / each.area, total) for each, total in zip(samples, totals, strict=True))
    on_pieces = works(np.concatenate([each.points for each in samples]), np.concatenate(list(even)))
    return Pieces(tuple(faces), totals, on_pieces - works(points, forces))
